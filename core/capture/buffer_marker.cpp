#include "core/capture/buffer_marker.hpp"

#include <algorithm>
#include <array>
#include <cstring>

namespace framescope {

void fillWithMarker(std::span<std::uint8_t> bytes, std::size_t position) {
    // Device memory can be slow to write byte by byte, and slower to read, so it is copied to from a block.
    constexpr std::size_t blockBytes = 4096;
    std::array<std::uint8_t, blockBytes> block{};
    for (std::size_t index = 0; index < block.size(); ++index) {
        block[index] = static_cast<std::uint8_t>(bufferMarker[(position + index) % bufferMarker.size()]);
    }
    for (std::size_t at = 0; at < bytes.size(); at += block.size()) {
        std::memcpy(&bytes[at], block.data(), std::min(block.size(), bytes.size() - at));
    }
}

} // namespace framescope
