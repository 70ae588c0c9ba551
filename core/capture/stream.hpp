#pragma once

#include "core/capture/device_format.hpp"

namespace framescope {

/// What one wait on a stream brought. All empty if it was woken or timed out.
struct Delivery {
    std::optional<Frame> frame;
    DeviceEvents events;
};

/// A running capture, by mmap streaming or else by read(). It stops and frees its buffers when destroyed.
class Stream {
public:
    /// The device must outlive the stream.
    static Result<std::unique_ptr<Stream>> start(const Device& device, const DeviceFormat& format);

    Stream(const Stream&) = delete;
    Stream& operator=(const Stream&) = delete;
    ~Stream();

    /// A frame is a copy of the payload of each buffer. After an error the stream is of no more use.
    Result<Delivery> next(const Wake* wake, int timeoutMs);

private:
    using Mapping = std::span<std::uint8_t>;

    Stream(const Device& device, std::int64_t frameBytes) : m_device(&device), m_frameBytes(frameBytes) {}
    Status startStreaming();
    Result<std::optional<Frame>> dequeue(bool pollReportedError);
    [[nodiscard]] Result<std::optional<Frame>> readFrame(bool pollReportedError) const;
    [[nodiscard]] Result<std::optional<Frame>> withoutFrame(std::string_view step, int problem,
                                                            bool pollReportedError) const;

    const Device* m_device;
    std::int64_t m_frameBytes;
    bool m_hasBuffers = false;
    std::vector<std::vector<Mapping>> m_buffers;
    std::optional<Error> m_failureAfterFrame;
};

} // namespace framescope
