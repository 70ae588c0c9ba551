#pragma once

#include "core/base/bytes.hpp"

#include <algorithm>
#include <optional>

namespace framescope {

/// What a driver said about a buffer.
struct CaptureInfo {
    static constexpr std::uint32_t errorFlag = 0x40; // V4L2_BUF_FLAG_ERROR

    std::uint32_t sequence = 0;
    std::int64_t timestampNs = 0;
    std::uint32_t flags = 0;
    std::uint32_t field = 0;

    [[nodiscard]] bool hasError() const { return (flags & errorFlag) != 0; }
    bool operator==(const CaptureInfo&) const = default;
};

/// Bytes that never change. Copies share them.
struct Frame {
    std::shared_ptr<const Bytes> storage;
    ByteSpan bytes;
    std::int64_t position = 0;             ///< Of the first byte in its file or stream.
    std::vector<std::int64_t> bufferSizes; ///< Where a driver delivered several buffers, the length of each.
    std::optional<CaptureInfo> capture;
    bool isDecoded = false; ///< The bytes came out of a decompressor, and are not what the source stores.

    static Frame holding(Bytes bytes, std::int64_t position = 0) {
        auto storage = std::make_shared<const Bytes>(std::move(bytes));
        return {.storage = storage, .bytes = *storage, .position = position};
    }

    [[nodiscard]] std::int64_t size() const { return std::ssize(bytes); }

    /// The same frame without its first bytes.
    [[nodiscard]] Frame skipping(std::int64_t count) const {
        Frame rest = *this;
        count = std::min(count, size());
        rest.bytes = bytes.subspan(count);
        rest.position += count;
        if (count != 0) {
            rest.bufferSizes.clear();
        }
        return rest;
    }
};

} // namespace framescope
