#pragma once

#include <cstdint>

namespace framescope {

/// What a driver said about a buffer.
struct CaptureInfo {
    static constexpr std::uint32_t errorFlag = 0x40; // V4L2_BUF_FLAG_ERROR

    std::uint32_t sequence = 0;
    std::int64_t timestampNs = 0;
    std::uint32_t flags = 0;
    std::uint32_t field = 0;
    /// Frames just before this one that the driver delivered, but that a link to another machine had no time for.
    std::uint32_t skippedBefore = 0;

    [[nodiscard]] bool hasError() const { return (flags & errorFlag) != 0; }
    bool operator==(const CaptureInfo&) const = default;
};

} // namespace framescope
