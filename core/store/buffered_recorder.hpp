#pragma once

#include "core/base/memory.hpp"
#include "core/store/recorder.hpp"

#include <condition_variable>
#include <deque>
#include <functional>
#include <mutex>
#include <thread>

namespace framescope {

/// A Recorder on a thread of its own. Frames wait in memory while the disk is slow, so that the camera need not.
class BufferedRecorder {
public:
    static constexpr std::string_view hadToWaitWarning =
        "Writing fell behind until the memory was full. The source then had to wait, which may have lost frames.";

    struct Progress {
        std::int64_t frames = 0; ///< Written.
        std::int64_t bytes = 0;
        std::int64_t waitingFrames = 0;
        bool hadToWait = false; ///< The budget ran out, and a caller was held up.
        bool hasEnded = false;  ///< Nothing more will be written.
        std::optional<Error> failure;
    };

    /// `announce` is called on the writing thread whenever the progress has changed. If it is made in a cancellation
    /// scope, it gives up on a reader that stalls.
    explicit BufferedRecorder(Recorder recorder, std::int64_t budgetBytes = spareMemory(),
                              std::function<void(const Progress&)> announce = {});
    BufferedRecorder(const BufferedRecorder&) = delete;
    BufferedRecorder& operator=(const BufferedRecorder&) = delete;
    /// Waits until every frame is written.
    ~BufferedRecorder();

    /// Waits only while the budget is spent. Fails once a frame could not be written.
    Status append(Frame frame);
    /// No more frames will come. Waits for the rest to be written, but no longer than `patience` if that is given.
    Progress finish(std::optional<std::chrono::milliseconds> patience = std::nullopt);

    [[nodiscard]] const Path& path() const { return m_path; }
    [[nodiscard]] Progress progress() const;

private:
    void writeFrames();
    /// Empty at the end.
    std::optional<Frame> nextFrame();

    Recorder m_recorder; ///< The writing thread's.
    Path m_path;
    std::int64_t m_budget;
    std::function<void(const Progress&)> m_announce;

    mutable std::mutex m_mutex;
    std::condition_variable m_changed;
    std::deque<Frame> m_waiting;
    std::int64_t m_waitingBytes = 0;
    bool m_isFinishing = false;
    Progress m_progress;
    std::thread m_thread;
};

} // namespace framescope
