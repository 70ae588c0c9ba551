// How the window remembers readings from one source to the next.
#pragma once

#include "ui/model/document.hpp"
#include "ui/model/settings.hpp"

namespace framescope::ui {

/// Stores how the user reads the document's file, if it is a raw file and the reading is their choice.
void rememberReading(Document& document, Settings& settings);

/// The reading to carry from one pasted dump to the next, which is likely from the same camera.
std::optional<Reading> readingForNextPaste(Document& document, const SourceRequest& next);

/// Lists a file as recent, and gives the reading stored for it. Other sources have none.
std::optional<Reading> noteRecentFile(const SourceRequest& request, Settings& settings);

/// Once a camera or a file on another machine has been opened.
void rememberMachineOf(const Source& source, Settings& settings);

} // namespace framescope::ui
