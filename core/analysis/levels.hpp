#pragma once

#include "core/codec/display.hpp"
#include "core/frame/frame_view.hpp"

namespace framescope {

/// Black and white points around the frame's values, leaving out metadata rows, and the few values at each end that
/// hot and dead pixels make.
Levels fittedLevels(const FrameView& view);

/// The least depth that sensors come in and that holds this value: 8, 10, 12 and so on.
int sensorDepthFor(int value);

/// The real depth of data that sits at the bottom of a 16-bit luma or Bayer sample, where it would look black.
std::optional<int> shallowerDepthOf(const FrameView& view);

} // namespace framescope
