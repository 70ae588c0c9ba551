#pragma once

#include "core/capture/buffer_queue.hpp"
#include "core/capture/device_format.hpp"

namespace framescope {

/// What one wait on a stream brought. All empty if it was woken or timed out.
struct Delivery {
    std::optional<Frame> frame;
    DeviceEvents events;
    /// The driver gave a buffer back with its error flag and nothing in it, as some do while the sensor is silent.
    bool hadEmptyBuffer = false;
    /// Frames before this one that the link to another machine had no time for.
    std::int64_t skipped = 0;
    /// A frame is crossing that link, so the camera is not silent.
    bool isOnItsWay = false;
    /// Later frames have crossed it already.
    bool hasMore = false;
};

bool canMarkBuffers(const Device& device);

/// A running capture. It stops and frees its buffers when destroyed.
class Stream {
public:
    /// The device must outlive the stream.
    static Result<std::unique_ptr<Stream>> start(const Device& device, const DeviceFormat& format,
                                                 Marking marking = Marking::WhileInDoubt,
                                                 const Holding& holding = Holding::recent());

    /// A frame is a copy of the payload of each buffer. After an error the stream is of no more use.
    Result<Delivery> next(const Wake* wake, int timeoutMs);

private:
    Stream(const Device& device, const DeviceFormat& format);
    [[nodiscard]] Error errorOf(const QueueFailure& failure) const;
    Delivery deliver(FilledBuffer buffer);

    const Device* m_device;
    std::optional<Reading> m_reading; ///< Empty unless the frames have rows.
    std::unique_ptr<BufferQueue> m_queue;
    std::uint32_t m_skippedSinceFrame = 0;
};

} // namespace framescope
