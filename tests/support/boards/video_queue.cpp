// A video node's buffers, as videobuf2 keeps them. A frame is made when it is asked for, so no test waits for one.
#include "tests/support/boards/video_node.hpp"

#include <poll.h>

#include <cmath>

namespace framescope::test::boards {
namespace {

constexpr unsigned pageBytes = 4096;

unsigned offsetOf(unsigned buffer, unsigned plane) {
    return ((buffer * VIDEO_MAX_PLANES) + plane) * pageBytes;
}

} // namespace

Entity* VideoNode::findSource() {
    const Link* link = kernel->linkInto({this, 0});
    while (link != nullptr) {
        auto* entity = dynamic_cast<Subdevice*>(link->source.entity);
        if (entity == nullptr || !entity->isSink(0)) {
            return entity;
        }
        const std::optional<unsigned> input = entity->inputOf(link->source.index);
        link = input ? kernel->linkInto({entity, *input}) : nullptr;
    }
    return nullptr;
}

bool VideoNode::isFlowing() const {
    return m_source != nullptr && m_source->isRunning && m_source->isSending() && hasCompany() && isFed();
}

short VideoNode::readiness(short events) const {
    if ((events & POLLIN) == 0) {
        return 0;
    }
    if (!m_isStreaming) {
        return POLLERR;
    }
    return canDequeue() ? POLLIN : 0;
}

PlaneMemory VideoNode::memoryAt(std::int64_t offset) const {
    const std::size_t index = offset / pageBytes / VIDEO_MAX_PLANES;
    const std::size_t plane = offset / pageBytes % VIDEO_MAX_PLANES;
    const bool exists = index < m_buffers.size() && plane < m_buffers[index].planes.size();
    return exists ? m_buffers[index].planes[plane] : nullptr;
}

int VideoNode::requestBuffers(const File& file, v4l2_requestbuffers& request) {
    if (request.memory != V4L2_MEMORY_MMAP) {
        return EINVAL;
    }
    if (m_isStreaming) {
        return EBUSY;
    }
    m_queue.clear();
    m_buffers.clear();
    m_owner = request.count != 0 ? &file : nullptr;
    if (request.count != 0) {
        request.count = std::clamp(request.count, kind.fewestBuffers, kind.mostBuffers);
    }
    request.capabilities = V4L2_BUF_CAP_SUPPORTS_MMAP | V4L2_BUF_CAP_SUPPORTS_ORPHANED_BUFS;
    m_buffers.resize(request.count);
    for (Buffer& buffer : m_buffers) {
        for (const unsigned bytes : stored.planeBytes) {
            buffer.planes.push_back(std::make_shared<std::vector<std::uint8_t>>(bytes));
        }
    }
    return 0;
}

int VideoNode::queryBuffer(v4l2_buffer& buffer) const {
    if (buffer.type != type || buffer.index >= m_buffers.size()) {
        return EINVAL;
    }
    const Buffer& own = m_buffers[buffer.index];
    const auto planeCount = static_cast<unsigned>(own.planes.size());
    if (isMultiPlanar() && (buffer.m.planes == nullptr || buffer.length < planeCount)) {
        return EINVAL;
    }
    buffer.memory = V4L2_MEMORY_MMAP;
    buffer.field = V4L2_FIELD_NONE;
    buffer.flags = V4L2_BUF_FLAG_TIMESTAMP_MONOTONIC | (own.isQueued ? V4L2_BUF_FLAG_QUEUED : 0);
    if (!isMultiPlanar()) {
        buffer.length = static_cast<unsigned>(own.planes[0]->size());
        buffer.bytesused = buffer.length;
        buffer.m.offset = offsetOf(buffer.index, 0);
        return 0;
    }
    buffer.length = planeCount;
    for (unsigned plane = 0; plane < planeCount; ++plane) {
        const auto bytes = static_cast<unsigned>(own.planes[plane]->size());
        buffer.m.planes[plane] = {bytes, bytes, {.mem_offset = offsetOf(buffer.index, plane)}};
    }
    return 0;
}

int VideoNode::queueBuffer(v4l2_buffer& buffer) {
    if (buffer.memory != V4L2_MEMORY_MMAP || queryBuffer(buffer) != 0 || m_buffers[buffer.index].isQueued) {
        return EINVAL;
    }
    m_buffers[buffer.index].isQueued = true;
    m_queue.push_back(buffer.index);
    buffer.flags |= V4L2_BUF_FLAG_QUEUED;
    return 0;
}

void VideoNode::fill(v4l2_buffer& buffer) {
    const unsigned lost = std::exchange(m_source->framesToDrop, 0);
    m_time += std::chrono::nanoseconds(std::llround(1e9 * (lost + 1) / m_source->frameRate()));
    kernel->now = std::max(kernel->now, m_time);
    m_sequence += numbersLostFrames ? lost : 0;
    const std::int64_t microseconds = m_time.count() / 1000;
    buffer.timestamp = {microseconds / 1'000'000, microseconds % 1'000'000};
    if (!isImage()) {
        return;
    }
    const PixelFormat& layout = layoutOf(stored.fourcc);
    const std::vector<PlaneMemory>& planes = m_buffers[buffer.index].planes;
    const unsigned rows = std::min(m_source->rowsWritten.value_or(stored.height), stored.height);
    paintRows(*planes.front(), layout, stored, 0, rows, m_sequence);
    const std::size_t chromaStart = layout.hasChromaBuffer ? 0 : std::size_t{stored.stride} * stored.height;
    const std::span chroma = std::span(*planes.back()).subspan(std::min(chromaStart, planes.back()->size()));
    paintRows(chroma, layout, stored, stored.height, layout.chromaRows(rows), m_sequence);
}

int VideoNode::dequeueBuffer(v4l2_buffer& buffer) {
    if (!m_isStreaming) {
        return EINVAL;
    }
    if (!canDequeue()) {
        return EAGAIN;
    }
    buffer.index = m_queue.front();
    if (const int problem = queryBuffer(buffer)) {
        return problem;
    }
    m_queue.pop_front();
    m_buffers[buffer.index].isQueued = false;
    buffer.flags = V4L2_BUF_FLAG_TIMESTAMP_MONOTONIC | V4L2_BUF_FLAG_MAPPED;
    if (isFlowing()) {
        fill(buffer);
    } else {
        timedOut();
        m_time = kernel->now;
        buffer.flags |= V4L2_BUF_FLAG_ERROR;
        buffer.timestamp = {};
    }
    buffer.sequence = m_sequence++;
    return 0;
}

int VideoNode::streamOn() {
    if (m_isStreaming || !hasBuffers()) {
        return m_isStreaming ? 0 : EINVAL;
    }
    if (const int problem = prepare()) {
        pipeline.clear();
        return problem;
    }
    m_isStreaming = true;
    m_source = findSource();
    m_sequence = 0;
    m_time = kernel->now;
    if (m_source == nullptr || m_source->isRunning || !hasCompany()) {
        return 0;
    }
    if (const int problem = m_source->startError) {
        kernel->log(fmt::format("{}: Error writing reg 0x0100: -{}", m_source->name, problem));
        m_isStreaming = false;
        m_source = nullptr;
        pipeline.clear();
        return problem;
    }
    m_source->isRunning = true;
    m_source->start();
    return 0;
}

void VideoNode::streamOff() {
    m_isStreaming = false;
    pipeline.clear();
    m_queue.clear();
    for (Buffer& buffer : m_buffers) {
        buffer.isQueued = false;
    }
    Entity* source = std::exchange(m_source, nullptr);
    const bool isShared = std::ranges::any_of(kernel->entities, [&](const auto& entity) {
        const auto* node = dynamic_cast<const VideoNode*>(entity.get());
        return node != nullptr && node->m_source == source;
    });
    if (source != nullptr && source->isRunning && !isShared) {
        source->isRunning = false;
        source->stop();
    }
}

void VideoNode::release(const File& file) {
    if (m_owner == &file) {
        streamOff();
        m_buffers.clear();
        m_owner = nullptr;
    }
}

int VideoNode::streamFor(const File& file) {
    v4l2_requestbuffers request{.count = 1, .type = type, .memory = V4L2_MEMORY_MMAP};
    if (const int problem = queueIoctl(file, VIDIOC_REQBUFS, &request)) {
        return problem;
    }
    const int problem = streamOn();
    if (problem != 0) {
        release(file);
    }
    return problem;
}

int VideoNode::queueIoctl(const File& file, unsigned long request, void* argument) {
    if (request == VIDIOC_QUERYBUF) {
        return queryBuffer(as<v4l2_buffer>(argument));
    }
    const bool isSwitch = request == VIDIOC_STREAMON || request == VIDIOC_STREAMOFF;
    // In a request for buffers, as in a buffer, the type is the second word.
    if (static_cast<const unsigned*>(argument)[isSwitch ? 0 : 1] != type) {
        return EINVAL;
    }
    if (m_owner != nullptr && m_owner != &file) {
        return EBUSY;
    }
    switch (request) {
    case VIDIOC_REQBUFS: return requestBuffers(file, as<v4l2_requestbuffers>(argument));
    case VIDIOC_QBUF: return queueBuffer(as<v4l2_buffer>(argument));
    case VIDIOC_DQBUF: return dequeueBuffer(as<v4l2_buffer>(argument));
    case VIDIOC_STREAMON: return streamOn();
    default: streamOff(); return 0;
    }
}

} // namespace framescope::test::boards
