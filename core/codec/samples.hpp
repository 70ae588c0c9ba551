#pragma once

// The exact reader: one bit at a time, straight from the table.

#include "core/frame/frame_view.hpp"

namespace framescope {

/// The value of a sample in its group's bytes, or nothing if any of its bits lies past their end.
std::optional<int> valueInGroup(const Sample& sample, ByteSpan group);

/// The value of a stored component at a pixel, or nothing if the frame ends before it.
std::optional<int> readSample(const FrameView& view, Component component, int x, int y);

} // namespace framescope
