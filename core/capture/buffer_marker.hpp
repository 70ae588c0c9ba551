// A buffer that the hardware never filled looks like a frame: black if it is new, and an old picture if it is not.
// Filled with a marker before it is queued, it shows what was written.
#pragma once

#include "core/base/bytes.hpp"

namespace framescope {

/// It reads as text in a hex view, and shows as fine grey stripes in a picture.
inline constexpr std::string_view bufferMarker = "UNFILLED";

/// `position` is where these bytes start in their buffer.
void fillWithMarker(std::span<std::uint8_t> bytes, std::size_t position = 0);

} // namespace framescope
