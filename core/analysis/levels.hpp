#pragma once

#include "core/codec/display.hpp"
#include "core/frame/frame_view.hpp"

namespace framescope {

/// Black and white points around the frame's values, leaving out metadata rows, and the few values at each end that
/// hot and dead pixels make.
Levels fittedLevels(const FrameView& view);

/// The real depth of data that sits at the bottom of a 16-bit luma or Bayer sample, where it would look black.
std::optional<int> shallowerDepthOf(const FrameView& view);

} // namespace framescope
