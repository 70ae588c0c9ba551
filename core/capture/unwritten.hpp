#pragma once

#include "core/frame/frame.hpp"

namespace framescope {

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
