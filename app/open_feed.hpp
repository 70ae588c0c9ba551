#pragma once

#include "app/source_options.hpp"
#include "core/open/frame_feed.hpp"

namespace framescope::app {

/// Remarks that go to standard error.
const Remarks& printedRemarks();

/// The frames of any source, a device included, from the one that --frame names.
Result<FrameFeed> openFeed(const SourceArguments& arguments);

/// Says on standard error, by its number, if the frame is short, damaged or flagged by its driver.
void warnOfFlaws(const FrameView& view, std::int64_t index);

} // namespace framescope::app
