#pragma once

#include "core/base/bytes.hpp"
#include "core/frame/capture_info.hpp"
#include "core/frame/reading.hpp"

#include <algorithm>
#include <functional>
#include <optional>
#include <string>

namespace framescope {

/// From a byte's position in a frame that was put in order, to its position in the file.
using PositionMap = std::function<std::int64_t(std::int64_t)>;

/// Bytes that never change. Copies share them.
struct Frame {
    std::shared_ptr<const Bytes> storage;
    ByteSpan bytes;
    std::int64_t position = 0;             ///< Of the first byte in its file or stream.
    std::vector<std::int64_t> bufferSizes; ///< Where a driver delivered several buffers, the length of each.
    std::optional<CaptureInfo> capture;
    bool isDecoded = false;  ///< The bytes came out of a picture's decoder, and are not what the source stores.
    bool isUnpacked = false; ///< They are the frame's true bytes, but the file holds them as text or compressed.
    /// Each buffer but the last ends in this many bytes that belong to its container.
    std::int64_t bufferTrailer = 0;
    /// Set if the file holds the same bytes in another order, as a column-major array does.
    std::shared_ptr<const PositionMap> filePositions;
    /// Set if the frame is laid out unlike the first of its file, as a later page of a TIFF may be.
    std::shared_ptr<const Layout> ownLayout;
    /// What its container or its capture shows to be wrong with it. A frame with damage and no bytes could not be read.
    std::string damage;
    /// Of a buffer that was marked before it was queued: how much of the marker came back.
    std::int64_t unwrittenBytes = 0;

    static Frame unreadable(std::string cause) { return {.damage = std::move(cause)}; }
    static Frame holding(Bytes bytes, std::int64_t position = 0) {
        auto storage = std::make_shared<const Bytes>(std::move(bytes));
        return {.storage = storage, .bytes = *storage, .position = position};
    }

    [[nodiscard]] std::int64_t size() const { return std::ssize(bytes); }

    [[nodiscard]] bool isUnreadable() const { return bytes.empty() && !damage.empty(); }

    /// The same frame without its first bytes.
    [[nodiscard]] Frame skipping(std::int64_t count) const {
        Frame rest = *this;
        count = std::min(count, size());
        rest.bytes = bytes.subspan(count);
        rest.position += count;
        if (!bufferSizes.empty() && count < bufferSizes.front()) {
            rest.bufferSizes.front() -= count;
        } else if (count != 0) {
            rest.bufferSizes.clear();
        }
        return rest;
    }
};

} // namespace framescope
