#include "core/capture/remote/board/served_node.hpp"

#include "core/base/memory.hpp"
#include "core/capture/remote/ioctl_argument.hpp"

#include <linux/videodev2.h>
#include <poll.h>

namespace framescope::remote {

Result<std::vector<IoctlCall>> ServedNode::make(std::vector<IoctlCall> calls, Batch batch) const {
    std::vector<IoctlArgument> arguments;
    std::vector<Ioctl> ioctls;
    for (const IoctlCall& call : calls) {
        std::optional<IoctlArgument> argument = IoctlArgument::from(call.number, call.argument);
        if (!argument || (batch == Batch::ControlChain && argument->request() != VIDIOC_QUERY_EXT_CTRL)) {
            return breach("an ioctl's argument does not fit it");
        }
        ioctls.push_back({argument->request(), argument->argument()});
        arguments.push_back(std::move(*argument));
    }
    calls.resize(m_io->controlAll(ioctls, batch));
    for (std::size_t index = 0; index < calls.size(); ++index) {
        calls[index].argument = arguments[index].bytes();
        calls[index].problem = ioctls[index].problem;
    }
    return calls;
}

void ServedNode::watch() {
    if (!m_isWatching.exchange(true)) {
        m_watcher = std::jthread([this](const std::stop_token& stop) { awaitEvent(stop); });
    }
}

void ServedNode::stopWatching() {
    m_watcher = {};
    m_isWatching = false;
}

void ServedNode::awaitEvent(const std::stop_token& stop) {
    constexpr int noDescriptor = -1;
    constexpr int pauseMs = 200;
    const Wake wake;
    const std::stop_callback onStop(stop, [&] { wake.signal(); });
    while (!stop.stop_requested()) {
        const short ready = m_io->wait(POLLPRI, &wake, noTimeout);
        if ((ready & (POLLPRI | POLLHUP)) != 0) {
            m_isWatching = false;
            m_outbox->post(Kind::Ready, m_id, encoded(ready));
            return;
        }
        // Some drivers report an error whenever they are not streaming.
        waitFor(noDescriptor, 0, &wake, pauseMs);
    }
}

ServedStream::ServedStream(std::shared_ptr<DeviceIo> io, QueueSetUp setUp, Id id, Outbox& outbox)
    : m_io(std::move(io)), m_queue(bufferQueueOf(*m_io, setUp)), m_id(id), m_outbox(&outbox) {
    // A budget that the board does not have would get the helper killed, and every frame lost.
    const std::int64_t spare = spareMemory();
    const std::int64_t utmost = spare + (spare / 2);
    setUp.holding.mostBytes = std::min(setUp.holding.mostBytes.value_or(spare), utmost);
    outbox.open(id, setUp.holding);
}

std::optional<QueueFailure> ServedStream::start() {
    std::optional<QueueFailure> failure = m_queue->start();
    if (!failure) {
        m_thread = std::jthread([this](const std::stop_token& stop) { forwardBuffers(stop); });
    }
    return failure;
}

void ServedStream::forward(QueueItem item) {
    // A control's change overtakes the frames. A change of the source keeps its place among them.
    if (item.events.controlsChanged) {
        m_outbox->post(Kind::Ready, m_id, encoded(short{POLLPRI}));
    }
    item.events.controlsChanged = false;
    if (item.buffer) {
        m_queue->giveBack(m_isInDoubt || (item.buffer->capture && item.buffer->capture->hasError()));
        Bytes bytes = std::move(item.buffer->bytes);
        m_outbox->addFrame(m_id, {.head = encoded(item), .body = std::move(bytes)});
    } else if (item.failure || item.events.sourceChanged) {
        m_outbox->add(m_id, {.head = encoded(item)});
    }
}

void ServedStream::forwardBuffers(const std::stop_token& stop) {
    const Wake wake;
    const std::stop_callback onStop(stop, [&] { wake.signal(); });
    // After a change of the source, the program starts a new stream.
    for (bool hasEnded = false; !hasEnded && !stop.stop_requested();) {
        QueueItem item;
        try {
            item = m_queue->next(&wake, noTimeout);
        } catch (const std::bad_alloc&) {
            item.failure = {.step = "copying a frame", .errorNumber = ENOMEM};
        }
        hasEnded = item.failure || item.events.sourceChanged;
        forward(std::move(item));
    }
}

} // namespace framescope::remote
