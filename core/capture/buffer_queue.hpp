// A node's buffers, as the driver hands them over. This knows nothing of formats, so that the helper on a board can
// run it too. Stream makes frames of what it brings.
#pragma once

#include "core/base/bytes.hpp"
#include "core/capture/device_events.hpp"
#include "core/frame/capture_info.hpp"

#include <optional>

namespace framescope {

/// Which buffers are filled with a marker before they are queued.
enum class Marking : std::uint8_t {
    WhileInDoubt, ///< Each for its first frame, and again after one that was flagged or not wholly written.
    Always,
    Never,
};

/// Which frames another machine keeps while the link is too slow for them. It means nothing for a local camera.
struct Holding {
    std::int64_t mostFrames = 1;
    std::optional<std::int64_t> mostBytes; ///< Otherwise what that machine can spare.
    bool keepsOldest = false;              ///< When it is full, the new frame is skipped, and not the oldest.

    /// For a preview, which must not fall behind.
    static Holding newest() { return {}; }
    /// Enough to ride out a hiccup of the link.
    static Holding recent(std::optional<std::int64_t> budget = std::nullopt) {
        constexpr std::int64_t frames = 16;
        return {.mostFrames = frames, .mostBytes = budget};
    }
    /// So that this many frames in a row arrive, however slow the link is.
    static Holding burst(std::int64_t frames, std::optional<std::int64_t> budget = std::nullopt) {
        return {.mostFrames = frames, .mostBytes = budget, .keepsOldest = true};
    }
};

struct QueueSetUp {
    std::uint32_t bufferType = 0;
    /// Set for a node that has only read(): the length of a frame.
    std::optional<std::int64_t> readBytes;
    Marking marking = Marking::Never;
    Holding holding;
};

/// The part of a plane's buffer that holds the picture.
struct Payload {
    std::uint32_t offset = 0;
    std::uint32_t length = 0;
};

struct FilledBuffer {
    Bytes bytes; ///< The payloads, one after another.
    std::vector<Payload> payloads;
    std::optional<CaptureInfo> capture; ///< read() tells none.
    bool wasMarked = false;
};

struct QueueFailure {
    std::string step; ///< An ioctl's name, or another call's.
    int errorNumber = 0;
    bool hasDriverStopped = false; ///< The errno says little: the driver has given up its queue.
};

/// What one wait brought. All empty if it was woken or timed out.
struct QueueItem {
    std::optional<FilledBuffer> buffer;
    DeviceEvents events;
    std::optional<QueueFailure> failure; ///< The queue is then of no more use.
    std::uint32_t skipped = 0;           ///< Buffers before this one that the link had no time for.
    bool isOnItsWay = false;             ///< A buffer is crossing the link, so the camera is not silent.
    bool hasMore = false;                ///< Later ones have crossed it already.
};

/// It stops the stream and frees its buffers when destroyed.
class BufferQueue {
public:
    BufferQueue() = default;
    BufferQueue(const BufferQueue&) = delete;
    BufferQueue& operator=(const BufferQueue&) = delete;
    virtual ~BufferQueue() = default;

    virtual std::optional<QueueFailure> start() = 0;
    virtual QueueItem next(const Wake* wake, int timeoutMs) = 0;
    /// Called after each buffer that next() brought, to queue it again. A failure comes with the next item.
    virtual void giveBack(bool isInDoubt) = 0;
};

/// The node must outlive it.
std::unique_ptr<BufferQueue> bufferQueueOf(DeviceIo& io, const QueueSetUp& setUp);

} // namespace framescope
