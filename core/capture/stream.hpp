#pragma once

#include "core/capture/device_format.hpp"

namespace framescope {

/// What one wait on a stream brought. All empty if it was woken or timed out.
struct Delivery {
    std::optional<Frame> frame;
    DeviceEvents events;
    /// The driver gave a buffer back with its error flag and nothing in it, as some do while the sensor is silent.
    bool hadEmptyBuffer = false;
};

/// Which buffers are filled with a marker before they are queued.
enum class Marking : std::uint8_t {
    WhileInDoubt, ///< Each for its first frame, and again after one that was flagged or not wholly written.
    Always,
};

bool canMarkBuffers(const Device& device);

/// A running capture, by mmap streaming or else by read(). It stops and frees its buffers when destroyed.
class Stream {
public:
    /// The device must outlive the stream.
    static Result<std::unique_ptr<Stream>> start(const Device& device, const DeviceFormat& format,
                                                 Marking marking = Marking::WhileInDoubt);

    Stream(const Stream&) = delete;
    Stream& operator=(const Stream&) = delete;
    ~Stream();

    /// A frame is a copy of the payload of each buffer. After an error the stream is of no more use.
    Result<Delivery> next(const Wake* wake, int timeoutMs);

private:
    using Mapping = std::span<std::uint8_t>;

    struct Buffer {
        std::vector<Mapping> planes;
        bool isMarked = false;
    };

    Stream(const Device& device, const DeviceFormat& format, Marking marking);
    Status startStreaming();
    void prepare(Buffer& buffer, bool isInDoubt) const;
    Result<Delivery> dequeue(bool pollReportedError);
    [[nodiscard]] Result<Delivery> readFrame(bool pollReportedError) const;
    [[nodiscard]] Result<Delivery> withoutFrame(std::string_view step, int problem, bool pollReportedError) const;

    const Device* m_device;
    std::int64_t m_frameBytes;
    std::optional<Reading> m_reading; ///< Empty unless the frames have rows.
    Marking m_marking;
    bool m_hasBuffers = false;
    std::vector<Buffer> m_buffers;
    std::optional<Error> m_failureAfterFrame;
};

} // namespace framescope
