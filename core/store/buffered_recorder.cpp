#include "core/store/buffered_recorder.hpp"

#include "core/base/cancellation.hpp"

namespace framescope {
BufferedRecorder::BufferedRecorder(Recorder recorder, std::int64_t budgetBytes,
                                   std::function<void(const Progress&)> announce)
    : m_recorder(std::move(recorder)), m_path(m_recorder.path()), m_budget(budgetBytes),
      m_announce(std::move(announce)) {
    // The scope stops only a wait for a reader. Frames for a file are written to the end.
    m_thread = std::thread([this, isInScope = isInCancellationScope(), token = currentStopToken()] {
        std::optional<CancellationScope> scope;
        if (isInScope) {
            scope.emplace(token);
        }
        writeFrames();
    });
}

BufferedRecorder::~BufferedRecorder() {
    finish();
    m_thread.join();
}

Status BufferedRecorder::append(Frame frame) {
    std::unique_lock lock(m_mutex);
    const auto hasRoom = [&] {
        return m_progress.hasEnded || m_waiting.empty() || m_waitingBytes + frame.size() <= m_budget;
    };
    m_progress.hadToWait = m_progress.hadToWait || !hasRoom();
    m_changed.wait(lock, hasRoom);
    if (m_progress.failure) {
        return fail(*m_progress.failure);
    }
    m_waitingBytes += frame.size();
    m_waiting.push_back(std::move(frame));
    m_progress.waitingFrames = std::ssize(m_waiting);
    m_changed.notify_all();
    return {};
}

BufferedRecorder::Progress BufferedRecorder::finish(std::optional<std::chrono::milliseconds> patience) {
    std::unique_lock lock(m_mutex);
    m_isFinishing = true;
    m_changed.notify_all();
    const auto hasEnded = [&] { return m_progress.hasEnded; };
    if (patience) {
        m_changed.wait_for(lock, *patience, hasEnded);
    } else {
        m_changed.wait(lock, hasEnded);
    }
    return m_progress;
}

BufferedRecorder::Progress BufferedRecorder::progress() const {
    const std::scoped_lock lock(m_mutex);
    return m_progress;
}

std::optional<Frame> BufferedRecorder::nextFrame() {
    std::unique_lock lock(m_mutex);
    m_changed.wait(lock, [&] { return !m_waiting.empty() || m_isFinishing; });
    return m_waiting.empty() ? std::nullopt : std::optional(m_waiting.front());
}

void BufferedRecorder::writeFrames() {
    for (bool hasEnded = false; !hasEnded;) {
        const std::optional<Frame> frame = nextFrame();
        const Status written = frame ? m_recorder.append(*frame) : Status();
        hasEnded = !frame || !written;
        {
            const std::scoped_lock lock(m_mutex);
            if (frame && written) {
                m_waitingBytes -= frame->size();
                m_waiting.pop_front();
            } else if (!written) {
                m_progress.failure = written.error();
            }
            m_progress.frames = m_recorder.frameCount();
            m_progress.bytes = m_recorder.byteCount();
            m_progress.waitingFrames = std::ssize(m_waiting);
            m_progress.hasEnded = hasEnded;
            m_changed.notify_all();
        }
        if (m_announce) {
            m_announce(progress());
        }
    }
}

} // namespace framescope
