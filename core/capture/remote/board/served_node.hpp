#pragma once

#include "core/capture/remote/board/outbox.hpp"

#include <atomic>

namespace framescope::remote {

/// A device node that the program has opened on the board.
class ServedNode {
public:
    /// The outbox must outlive it.
    ServedNode(std::shared_ptr<DeviceIo> io, Id id, Outbox& outbox)
        : m_io(std::move(io)), m_id(id), m_outbox(&outbox) {}

    [[nodiscard]] const std::shared_ptr<DeviceIo>& io() const { return m_io; }

    /// Returns those that were made, as the driver left them.
    [[nodiscard]] Result<std::vector<IoctlCall>> make(std::vector<IoctlCall> calls, Batch batch) const;
    /// Sends one Ready once the node has an event, or is gone.
    void watch();
    /// A stream takes the node's events itself.
    void stopWatching();

private:
    void awaitEvent(const std::stop_token& stop);

    std::shared_ptr<DeviceIo> m_io;
    Id m_id;
    Outbox* m_outbox;
    std::atomic<bool> m_isWatching = false;
    std::jthread m_watcher;
};

/// A node's stream. It takes buffers at the camera's pace, whatever the link does.
class ServedStream {
public:
    /// The outbox must outlive it.
    ServedStream(std::shared_ptr<DeviceIo> io, QueueSetUp setUp, Id id, Outbox& outbox);

    std::optional<QueueFailure> start();
    void setDoubt(bool isInDoubt) { m_isInDoubt = isInDoubt; }

private:
    void forwardBuffers(const std::stop_token& stop);
    void forward(QueueItem item);

    std::shared_ptr<DeviceIo> m_io;
    std::unique_ptr<BufferQueue> m_queue;
    Id m_id;
    Outbox* m_outbox;
    /// Only the program can tell, and it may be far behind. So buffers are in doubt until it says otherwise.
    std::atomic<bool> m_isInDoubt = true;
    std::jthread m_thread;
};

} // namespace framescope::remote
