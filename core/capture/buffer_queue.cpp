#include "core/capture/buffer_queue.hpp"

#include "core/capture/buffer_marker.hpp"

#include <linux/videodev2.h>
#include <poll.h>

#include <algorithm>
#include <array>
#include <cerrno>

namespace framescope {
namespace {

using Mapping = std::span<std::uint8_t>;

/// A v4l2_buffer seen the same way through the single- and the multi-planar API.
class BufferSlot {
public:
    BufferSlot(std::uint32_t type, std::uint32_t index)
        : buffer{.index = index, .type = type, .memory = V4L2_MEMORY_MMAP} {
        if (type == V4L2_BUF_TYPE_VIDEO_CAPTURE_MPLANE) {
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

CaptureInfo captureInfoOf(const v4l2_buffer& buffer) {
    const timeval& time = buffer.timestamp;
    const std::uint64_t nanoseconds =
        (static_cast<std::uint64_t>(time.tv_sec) * 1'000'000'000) + (static_cast<std::uint64_t>(time.tv_usec) * 1000);
    return {.sequence = buffer.sequence,
            .timestampNs = static_cast<std::int64_t>(nanoseconds),
            .flags = buffer.flags,
            .field = buffer.field};
}

FilledBuffer copyOfBuffer(BufferSlot& slot, std::span<const Mapping> mappings) {
    const std::span<const v4l2_plane> planes = slot.planes();
    FilledBuffer filled{.capture = captureInfoOf(slot.buffer)};
    std::size_t total = 0;
    for (std::size_t index = 0; index < std::min(planes.size(), mappings.size()); ++index) {
        // bytesused includes data_offset, and a faulty driver may put either past the mapping.
        const std::uint32_t used =
            std::min(planes[index].bytesused, static_cast<std::uint32_t>(mappings[index].size()));
        const std::uint32_t offset = std::min(planes[index].data_offset, used);
        filled.payloads.push_back({.offset = offset, .length = used - offset});
        total += used - offset;
    }
    filled.bytes.resize(total);
    std::uint8_t* next = filled.bytes.data();
    for (std::size_t index = 0; index < filled.payloads.size(); ++index) {
        const Payload payload = filled.payloads[index];
        next = std::copy_n(mappings[index].data() + payload.offset, payload.length, next);
    }
    return filled;
}

QueueItem withoutBuffer(std::string step, int problem, bool pollReportedError) {
    const bool mayPass = problem == EAGAIN || problem == EINTR || problem == EIO;
    // EIO alone may be a passing loss of signal. With POLLERR, the queue has stopped for good.
    if (mayPass && !pollReportedError) {
        return {};
    }
    return {.failure = QueueFailure{.step = std::move(step), .errorNumber = problem, .hasDriverStopped = mayPass}};
}

/// By mmap streaming, or else by read().
class LocalQueue final : public BufferQueue {
public:
    LocalQueue(DeviceIo& io, const QueueSetUp& setUp) : m_io(&io), m_setUp(setUp) {}

    ~LocalQueue() override {
        if (!m_hasBuffers) {
            return;
        }
        // After an unplug these ioctls fail, and the memory must be unmapped all the same.
        m_io->control(VIDIOC_STREAMOFF, &m_setUp.bufferType);
        for (const Buffer& buffer : m_buffers) {
            for (const Mapping mapping : buffer.planes) {
                m_io->unmap(mapping);
            }
        }
        v4l2_requestbuffers none{.count = 0, .type = m_setUp.bufferType, .memory = V4L2_MEMORY_MMAP};
        m_io->control(VIDIOC_REQBUFS, &none);
    }

    std::optional<QueueFailure> start() override {
        if (m_setUp.readBytes) {
            return std::nullopt;
        }
        constexpr std::uint32_t buffersWanted = 4;
        v4l2_requestbuffers request{.count = buffersWanted, .type = m_setUp.bufferType, .memory = V4L2_MEMORY_MMAP};
        if (auto failure = failureOf(VIDIOC_REQBUFS, "VIDIOC_REQBUFS", &request)) {
            return failure;
        }
        m_hasBuffers = true;
        if (request.count == 0) {
            return QueueFailure{"VIDIOC_REQBUFS", ENOMEM};
        }
        for (std::uint32_t index = 0; index < request.count; ++index) {
            if (auto failure = addBuffer(index)) {
                return failure;
            }
        }
        return failureOf(VIDIOC_STREAMON, "VIDIOC_STREAMON", &m_setUp.bufferType);
    }

    QueueItem next(const Wake* wake, int timeoutMs) override {
        if (m_failureAfterBuffer) {
            return {.failure = m_failureAfterBuffer};
        }
        const short ready = m_io->wait(POLLIN | POLLPRI, wake, timeoutMs);
        const DeviceEvents events = (ready & POLLPRI) != 0 ? takeEvents(*m_io) : DeviceEvents();
        // A source change often comes with a queue error, which the restart clears.
        if ((ready & ~POLLPRI) == 0 || events.sourceChanged) {
            return {.events = events};
        }
        const bool reportedError = (ready & (POLLERR | POLLHUP | POLLNVAL)) != 0;
        QueueItem item = m_setUp.readBytes ? readBuffer(*m_setUp.readBytes, reportedError) : dequeue(reportedError);
        item.events = events;
        return item;
    }

    void giveBack(bool isInDoubt) override {
        if (m_taken) {
            m_failureAfterBuffer = enqueue(*m_taken, isInDoubt);
            m_taken.reset();
        }
    }

private:
    struct Buffer {
        std::vector<Mapping> planes;
        bool isMarked = false;
    };

    std::optional<QueueFailure> failureOf(unsigned long request, std::string_view name, void* argument) {
        const int problem = m_io->control(request, argument);
        return problem == 0 ? std::nullopt : std::optional(QueueFailure{std::string(name), problem});
    }

    std::optional<QueueFailure> addBuffer(std::uint32_t index) {
        BufferSlot slot(m_setUp.bufferType, index);
        if (auto failure = failureOf(VIDIOC_QUERYBUF, "VIDIOC_QUERYBUF", &slot.buffer)) {
            return failure;
        }
        Buffer& buffer = m_buffers.emplace_back();
        for (const v4l2_plane& plane : slot.planes()) {
            const Mapping mapping = m_io->map(plane.length, plane.m.mem_offset);
            if (mapping.empty()) {
                return QueueFailure{"mmap", errno};
            }
            buffer.planes.push_back(mapping);
        }
        slot.buffer.index = index;
        return enqueue(slot, /*isInDoubt=*/true);
    }

    std::optional<QueueFailure> enqueue(BufferSlot& slot, bool isInDoubt) {
        Buffer& buffer = m_buffers[slot.buffer.index];
        const bool isWanted =
            m_setUp.marking == Marking::Always || (m_setUp.marking == Marking::WhileInDoubt && isInDoubt);
        const bool wasMarked = std::exchange(buffer.isMarked, isWanted);
        for (const Mapping plane : buffer.planes) {
            if (buffer.isMarked) {
                fillWithMarker(plane);
            } else if (wasMarked) {
                std::ranges::fill(plane, 0);
            }
        }
        return failureOf(VIDIOC_QBUF, "VIDIOC_QBUF", &slot.buffer);
    }

    QueueItem dequeue(bool pollReportedError) {
        auto slot = std::make_unique<BufferSlot>(m_setUp.bufferType, 0);
        if (const int problem = m_io->control(VIDIOC_DQBUF, &slot->buffer)) {
            return withoutBuffer("VIDIOC_DQBUF", problem, pollReportedError);
        }
        if (slot->buffer.index >= m_buffers.size()) {
            return {.failure = QueueFailure{"VIDIOC_DQBUF", ERANGE}};
        }
        const Buffer& buffer = m_buffers[slot->buffer.index];
        FilledBuffer filled = copyOfBuffer(*slot, buffer.planes);
        filled.wasMarked = buffer.isMarked;
        m_taken = std::move(slot);
        return {.buffer = std::move(filled)};
    }

    QueueItem readBuffer(std::int64_t length, bool pollReportedError) {
        Bytes bytes(static_cast<std::size_t>(length));
        const std::int64_t count = m_io->read(bytes);
        if (count == 0) {
            // The end of the file: no more frames will come.
            return withoutBuffer("read()", EIO, /*pollReportedError=*/true);
        }
        if (count < 0) {
            return withoutBuffer("read()", static_cast<int>(-count), pollReportedError);
        }
        bytes.resize(static_cast<std::size_t>(count));
        const Payload whole{.length = static_cast<std::uint32_t>(count)};
        return {.buffer = FilledBuffer{.bytes = std::move(bytes), .payloads = {whole}}};
    }

    DeviceIo* m_io;
    QueueSetUp m_setUp;
    bool m_hasBuffers = false;
    std::vector<Buffer> m_buffers;
    std::unique_ptr<BufferSlot> m_taken; ///< Between next() and giveBack().
    std::optional<QueueFailure> m_failureAfterBuffer;
};

} // namespace

std::unique_ptr<BufferQueue> bufferQueueOf(DeviceIo& io, const QueueSetUp& setUp) {
    std::unique_ptr<BufferQueue> remote = io.remoteQueue(setUp);
    return remote ? std::move(remote) : std::make_unique<LocalQueue>(io, setUp);
}

} // namespace framescope
