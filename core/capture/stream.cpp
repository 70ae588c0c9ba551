#include "core/capture/stream.hpp"

#include "core/capture/buffer_marker.hpp"
#include "core/capture/health.hpp"

#include <linux/videodev2.h>
#include <poll.h>

#include <cstring>

namespace framescope {
namespace {

/// A v4l2_buffer seen the same way through the single- and the multi-planar API.
class BufferSlot {
public:
    BufferSlot(const Device& device, std::uint32_t index)
        : buffer{.index = index, .type = device.bufferType(), .memory = V4L2_MEMORY_MMAP} {
        if (device.info().isMultiPlanar) {
            buffer.m.planes = m_planes.data();
            buffer.length = VIDEO_MAX_PLANES;
        }
    }
    BufferSlot(const BufferSlot&) = delete;
    BufferSlot& operator=(const BufferSlot&) = delete;
    ~BufferSlot() = default;

    [[nodiscard]] std::span<const v4l2_plane> planes() {
        if (buffer.type == V4L2_BUF_TYPE_VIDEO_CAPTURE_MPLANE) {
            return std::span(m_planes).first(std::min<std::size_t>(buffer.length, m_planes.size()));
        }
        m_planes[0] = {.bytesused = buffer.bytesused, .length = buffer.length, .m = {.mem_offset = buffer.m.offset}};
        return std::span(m_planes).first(1);
    }

    v4l2_buffer buffer;

private:
    std::array<v4l2_plane, VIDEO_MAX_PLANES> m_planes{};
};

/// The part of a plane's buffer that holds the picture.
struct Payload {
    ByteSpan bytes;
    std::size_t offset = 0;
};

std::vector<Payload> payloadsOf(BufferSlot& slot, std::span<const std::span<std::uint8_t>> mappings) {
    const std::span<const v4l2_plane> planes = slot.planes();
    std::vector<Payload> payloads;
    for (std::size_t index = 0; index < std::min(planes.size(), mappings.size()); ++index) {
        // bytesused includes data_offset, and a faulty driver may put either past the mapping.
        const ByteSpan used =
            mappings[index].first(std::min<std::size_t>(planes[index].bytesused, mappings[index].size()));
        const std::size_t offset = std::min<std::size_t>(planes[index].data_offset, used.size());
        payloads.push_back({used.subspan(offset), offset});
    }
    return payloads;
}

/// The payloads one after another, each written by `fill`.
template <class Fill>
Bytes joinedPayloads(const std::vector<Payload>& payloads, Fill fill) {
    std::size_t total = 0;
    for (const Payload& payload : payloads) {
        total += payload.bytes.size();
    }
    Bytes bytes(total);
    std::span<std::uint8_t> rest = bytes;
    for (const Payload& payload : payloads) {
        fill(payload, rest.first(payload.bytes.size()));
        rest = rest.subspan(payload.bytes.size());
    }
    return bytes;
}

std::vector<std::int64_t> bufferSizesOf(const std::vector<Payload>& payloads) {
    std::vector<std::int64_t> sizes;
    if (payloads.size() > 1) {
        std::ranges::transform(payloads, std::back_inserter(sizes),
                               [](const Payload& payload) { return std::ssize(payload.bytes); });
    }
    return sizes;
}

CaptureInfo captureInfoOf(const v4l2_buffer& buffer) {
    const timeval& time = buffer.timestamp;
    const std::uint64_t nanoseconds =
        (static_cast<std::uint64_t>(time.tv_sec) * 1'000'000'000) + (static_cast<std::uint64_t>(time.tv_usec) * 1000);
    return {.sequence = buffer.sequence,
            .timestampNs = static_cast<std::int64_t>(nanoseconds),
            .flags = buffer.flags,
            .field = buffer.field};
}

} // namespace

Stream::Stream(const Device& device, const DeviceFormat& format, Marking marking)
    : m_device(&device), m_frameBytes(format.frameBytes), m_reading(readingWithRows(format.options())),
      m_marking(marking) {}

Result<std::unique_ptr<Stream>> Stream::start(const Device& device, const DeviceFormat& format, Marking marking) {
    std::unique_ptr<Stream> stream(new Stream(device, format, marking));
    if (device.info().canStream) {
        FS_CHECK(stream->startStreaming());
    }
    return stream;
}

void Stream::prepare(Buffer& buffer, bool isInDoubt) const {
    // Without rows, padding cannot be told from picture, so such a format is marked only on request.
    const bool isWanted = m_marking == Marking::Always || (isInDoubt && m_reading);
    const bool wasMarked = std::exchange(buffer.isMarked, isWanted && canMarkBuffers(*m_device));
    for (const Mapping plane : buffer.planes) {
        if (buffer.isMarked) {
            fillWithMarker(plane);
        } else if (wasMarked) {
            std::ranges::fill(plane, 0);
        }
    }
}

bool canMarkBuffers(const Device& device) {
    // A loopback's buffers already hold its writer's frames.
    return device.info().canStream && !device.habits().isLoopback;
}

Status Stream::startStreaming() {
    constexpr std::uint32_t buffersWanted = 4;
    v4l2_requestbuffers request{.count = buffersWanted, .type = m_device->bufferType(), .memory = V4L2_MEMORY_MMAP};
    FS_CHECK(m_device->require(VIDIOC_REQBUFS, "VIDIOC_REQBUFS", request));
    m_hasBuffers = true;
    if (request.count == 0) {
        return fail(m_device->error("VIDIOC_REQBUFS", ENOMEM));
    }
    for (std::uint32_t index = 0; index < request.count; ++index) {
        BufferSlot slot(*m_device, index);
        FS_CHECK(m_device->require(VIDIOC_QUERYBUF, "VIDIOC_QUERYBUF", slot.buffer));
        Buffer& buffer = m_buffers.emplace_back();
        for (const v4l2_plane& plane : slot.planes()) {
            const Mapping mapping = m_device->io().map(plane.length, plane.m.mem_offset);
            if (mapping.empty()) {
                return fail(m_device->error("mmap", errno));
            }
            buffer.planes.push_back(mapping);
        }
        prepare(buffer, /*isInDoubt=*/true);
        FS_CHECK(m_device->require(VIDIOC_QBUF, "VIDIOC_QBUF", slot.buffer));
    }
    std::uint32_t type = m_device->bufferType();
    return m_device->require(VIDIOC_STREAMON, "VIDIOC_STREAMON", type);
}

Stream::~Stream() {
    if (!m_hasBuffers) {
        return;
    }
    // After an unplug these ioctls fail, and the memory must be unmapped all the same.
    std::uint32_t type = m_device->bufferType();
    m_device->ask(VIDIOC_STREAMOFF, type);
    for (const Buffer& buffer : m_buffers) {
        for (const Mapping mapping : buffer.planes) {
            m_device->io().unmap(mapping);
        }
    }
    v4l2_requestbuffers none{.count = 0, .type = type, .memory = V4L2_MEMORY_MMAP};
    m_device->ask(VIDIOC_REQBUFS, none);
}

Result<Delivery> Stream::withoutFrame(std::string_view step, int problem, bool pollReportedError) const {
    if (problem != EAGAIN && problem != EINTR && problem != EIO) {
        return fail(m_device->error(step, problem));
    }
    // EIO alone may be a passing loss of signal. With POLLERR, the queue has stopped for good.
    if (pollReportedError) {
        return fail(ErrorCode::Io,
                    "The driver of {} reported a fatal streaming error and stopped. Start again; "
                    "the kernel log (`dmesg`) may say why.",
                    inQuotes(m_device->info().path));
    }
    return Delivery{};
}

Result<Delivery> Stream::dequeue(bool pollReportedError) {
    BufferSlot slot(*m_device, 0);
    if (const int problem = m_device->ask(VIDIOC_DQBUF, slot.buffer)) {
        return withoutFrame("VIDIOC_DQBUF", problem, pollReportedError);
    }
    if (slot.buffer.index >= m_buffers.size()) {
        return fail(m_device->error("VIDIOC_DQBUF", ERANGE));
    }
    Buffer& buffer = m_buffers[slot.buffer.index];
    const std::vector<Payload> payloads = payloadsOf(slot, buffer.planes);
    Bytes bytes = joinedPayloads(payloads, [](const Payload& payload, std::span<std::uint8_t> out) {
        std::ranges::copy(payload.bytes, out.begin());
    });
    Unwritten unwritten;
    if (buffer.isMarked) {
        const Bytes marked = joinedPayloads(
            payloads, [](const Payload& payload, std::span<std::uint8_t> out) { fillWithMarker(out, payload.offset); });
        unwritten = findUnwritten(bytes, marked, bufferSizesOf(payloads), m_reading);
    }
    Frame frame = Frame::holding(std::move(bytes));
    frame.bufferSizes = bufferSizesOf(payloads);
    frame.capture = captureInfoOf(slot.buffer);
    frame.damage = unwritten.description;
    frame.unwrittenBytes = unwritten.bytes;

    const bool isFlagged = frame.capture->hasError();
    prepare(buffer, isFlagged || unwritten.bytes > 0);
    const Status queued = m_device->require(VIDIOC_QBUF, "VIDIOC_QBUF", slot.buffer);
    if (!queued) {
        m_failureAfterFrame = queued.error();
    }
    if (isFlagged && (unwritten.isWhole || frame.bytes.empty())) {
        return Delivery{.hadEmptyBuffer = true};
    }
    return Delivery{.frame = std::move(frame)};
}

Result<Delivery> Stream::readFrame(bool pollReportedError) const {
    Bytes bytes(m_frameBytes);
    const std::int64_t count = m_device->io().read(bytes);
    if (count == 0) {
        // The end of the file: no more frames will come.
        return withoutFrame("read()", EIO, /*pollReportedError=*/true);
    }
    if (count < 0) {
        return withoutFrame("read()", static_cast<int>(-count), pollReportedError);
    }
    bytes.resize(count);
    return Delivery{.frame = Frame::holding(std::move(bytes))};
}

Result<Delivery> Stream::next(const Wake* wake, int timeoutMs) {
    if (m_failureAfterFrame) {
        return fail(*m_failureAfterFrame);
    }
    const short ready = m_device->io().wait(POLLIN | POLLPRI, wake, timeoutMs);
    const DeviceEvents events = (ready & POLLPRI) != 0 ? takeEvents(*m_device) : DeviceEvents();
    // A source change often comes with a queue error, which the restart clears.
    if ((ready & ~POLLPRI) == 0 || events.sourceChanged) {
        return Delivery{.events = events};
    }
    const bool reportedError = (ready & (POLLERR | POLLHUP | POLLNVAL)) != 0;
    FS_TRY(delivery, m_hasBuffers ? dequeue(reportedError) : readFrame(reportedError));
    delivery.events = events;
    return std::move(delivery);
}

} // namespace framescope
