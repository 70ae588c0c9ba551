#pragma once

#include "ui/model/reading_model.hpp"
#include "ui/model/sources/source.hpp"

namespace framescope::ui {

/// The options that the source cannot obey, or that have nothing to act on. The window goes on where a subcommand
/// would refuse, since the user can change the reading there.
QList<Notice> noticesOnOptions(const SourceRequest& request, const ClipInfo& info, const Reading& reading);

/// Says that the layout is a guess or an assumption, until the user changes it.
QList<Notice> noticesOnOrigin(const SourceRequest& request, const InitialReading& initial, const ReadingModel& reading);

} // namespace framescope::ui
