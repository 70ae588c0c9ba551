#pragma once

#include "core/capture/health.hpp"
#include "core/capture/history.hpp"
#include "core/store/buffered_recorder.hpp"
#include "ui/model/notice.hpp"

#include <QObject>

#include <atomic>
#include <functional>
#include <mutex>
#include <stop_token>
#include <thread>

namespace framescope::ui {

struct RecordingProgress {
    Path path;
    std::int64_t frames = 0;
    std::int64_t bytes = 0;
    std::int64_t waitingFrames = 0; ///< In memory, until the disk takes them.
};

struct LiveSnapshot {
    std::optional<Frame> frame;
    int run = 0;           ///< Counts the starts of the stream.
    ReadOptions delivered; ///< What the source says of this run's frames.
    Health health;
    std::optional<RecordingProgress> recording;
};

/// Delivers the frames of a camera or a pipe on a thread of its own. The GUI thread takes the newest when it is ready
/// for one, so a slow display skips frames and nothing queues up. Recording sees every frame.
class LiveStream : public QObject {
    Q_OBJECT

public:
    [[nodiscard]] LiveSnapshot snapshot() const;
    [[nodiscard]] std::vector<Frame> history() const;
    /// While the GUI holds a frozen history, a second one would double the memory.
    void keepHistory(bool keep);

    /// `reading` is how the user reads the frames now.
    void startRecording(const Path& path, const Reading& reading);
    void stopRecording();

    [[nodiscard]] virtual bool isRunning() const = 0;

signals:
    /// The snapshot has changed. Not sent again until it has been handled.
    void advanced();
    void stateChanged();
    void reported(const framescope::ui::Notice& notice);

protected:
    /// A derived class starts the thread last in its constructor, and stops it first in its destructor.
    void startThread();
    void stopThread();

    /// These two can be called from any thread. A posted command runs on the stream's thread, between two steps.
    void post(std::function<void()> command);
    void onGuiThread(std::function<void()> work);

    /// The rest run on the stream's thread. A step waits for something to happen, or for wake().
    virtual void step() = 0;
    [[nodiscard]] virtual Result<Sidecar> describeRecording(const Reading& reading) const = 0;
    [[nodiscard]] const Wake& wake() const { return m_wake; }
    void beginRun(const ReadOptions& delivered) { beginRun(delivered, HealthMeter(delivered)); }
    void beginRun(const ReadOptions& delivered, const HealthMeter& meter);
    /// For what the frames themselves do not tell.
    void editHealth(const std::function<void(HealthMeter&)>& edit);
    /// `skipped` counts the frames before it that a link had no time for.
    void deliver(Frame frame, std::int64_t skipped = 0);
    /// Ends the recording, if there is one, and reports on it once it is written. `problem` is why it cannot go on.
    void endRecording(const std::string& problem = {});
    void report(const Notice& notice);
    /// Sleeps until a command is posted.
    void waitForCommand() const;

private:
    void loop();
    void runCommands();
    void announce();
    void showProgress(const BufferedRecorder::Progress& progress);
    void reportIfRecordingEnded();

    mutable std::mutex m_mutex;
    LiveSnapshot m_snapshot;
    FrameHistory m_history;
    bool m_keepsHistory = true;
    std::vector<std::function<void()>> m_commands;

    HealthMeter m_meter;
    std::unique_ptr<BufferedRecorder> m_recorder;
    /// Set, even if to nothing, once the recording takes no more frames and only writes those that wait.
    std::optional<std::string> m_whyRecordingEnds;
    /// Between the frames of the recording. Empty until it has one.
    std::optional<std::int64_t> m_skippedInRecording;
    std::atomic<bool> m_isAnnounced = false;
    std::stop_source m_stop;
    Wake m_wake;
    std::thread m_thread;
};

} // namespace framescope::ui
