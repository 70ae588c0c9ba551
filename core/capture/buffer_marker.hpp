// A buffer that the hardware never filled looks like a frame: black if it is new, and an old picture if it is not.
// Filled with a marker before it is queued, it shows what was written.
#pragma once

#include "core/frame/frame.hpp"

namespace framescope {

/// It reads as text in a hex view, and shows as fine grey stripes in a picture.
inline constexpr std::string_view bufferMarker = "UNFILLED";

/// `position` is where these bytes start in their buffer.
void fillWithMarker(std::span<std::uint8_t> bytes, std::size_t position = 0);

struct Unwritten {
    std::int64_t bytes = 0;
    bool isWhole = false;
    std::string description; ///< Empty if every row was written.
};

/// Finds the marker in the rows of a frame. `marked` is what the frame would be if nothing had been written. Padding is
/// no part of the picture, so the marker there is replaced by the zeros of a new buffer. Without a reading, the whole
/// frame is one row.
Unwritten findUnwritten(std::span<std::uint8_t> frame, ByteSpan marked, const std::vector<std::int64_t>& bufferSizes,
                        const std::optional<Reading>& reading);

} // namespace framescope
