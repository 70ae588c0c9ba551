#include "ui/model/live_source.hpp"

#include "ui/model/jobs.hpp"
#include "ui/model/strings.hpp"

namespace framescope::ui {

LiveSnapshot LiveSource::snapshot() const {
    const std::scoped_lock lock(m_mutex);
    return m_snapshot;
}

std::vector<Frame> LiveSource::history() const {
    const std::scoped_lock lock(m_mutex);
    return m_history.frames();
}

void LiveSource::keepHistory(bool keep) {
    const std::scoped_lock lock(m_mutex);
    m_keepsHistory = keep;
}

void LiveSource::startRecording(const Path& path, const Reading& reading) {
    post([this, path, reading] {
        endRecording();
        Result<Recorder> recorder = describeRecording(reading).and_then(
            [&](const Sidecar& sidecar) { return Recorder::create(path, sidecar); });
        if (!recorder) {
            report(recorder.error().message, true);
            return;
        }
        m_recorder.emplace(std::move(*recorder));
        const std::scoped_lock lock(m_mutex);
        m_snapshot.recording = {.path = path};
        announce();
    });
}

void LiveSource::stopRecording() {
    post([this] { endRecording(); });
}

void LiveSource::endRecording(const std::string& problem) {
    if (!m_recorder) {
        return;
    }
    const std::string outcome = m_recorder->frameCount() == 0
                                    ? "No frame was recorded."
                                    : fmt::format("Recorded {} to {}.", counted(m_recorder->frameCount(), "frame"),
                                                  inQuotes(m_recorder->path().string()));
    m_recorder.reset();
    report(problem.empty() ? outcome : fmt::format("The recording stopped. {} {}", problem, outcome), !problem.empty());
    const std::scoped_lock lock(m_mutex);
    m_snapshot.recording.reset();
    announce();
}

void LiveSource::startThread() {
    m_thread = std::thread([this] { loop(); });
}

void LiveSource::stopThread() {
    m_stop.request_stop();
    m_wake.signal();
    m_thread.join();
}

void LiveSource::post(std::function<void()> command) {
    const std::scoped_lock lock(m_mutex);
    m_commands.push_back(std::move(command));
    m_wake.signal();
}

void LiveSource::onGuiThread(std::function<void()> work) {
    QMetaObject::invokeMethod(this, std::move(work), Qt::QueuedConnection);
}

void LiveSource::loop() {
    // A recording into a pipe then gives up when its reader stalls, or when this source is closed.
    const CancellationScope scope(m_stop.get_token());
    // Cleared before the flag and the commands are read, so that no signal is lost in between.
    for (m_wake.clear(); !m_stop.stop_requested(); m_wake.clear()) {
        std::vector<std::function<void()>> commands;
        {
            const std::scoped_lock lock(m_mutex);
            commands.swap(m_commands);
        }
        const Status status = guarded([&]() -> Status {
            for (const std::function<void()>& command : commands) {
                command();
            }
            step();
            return {};
        });
        if (!status) {
            report(status.error().message, true);
            waitFor(-1, 0, &m_wake, noTimeout);
        }
    }
}

void LiveSource::beginRun(const ReadOptions& delivered) {
    if (delivered != snapshot().delivered) {
        endRecording("The format changed, and a recording holds one format.");
    }
    m_meter = HealthMeter(delivered);
    const std::scoped_lock lock(m_mutex);
    m_history.clear();
    m_snapshot = {.run = m_snapshot.run + 1, .delivered = delivered, .recording = m_snapshot.recording};
    announce();
}

void LiveSource::deliver(Frame frame) {
    m_meter.count(frame);
    if (const Status recorded = m_recorder ? m_recorder->append(frame) : Status(); !recorded) {
        endRecording(recorded.error().message);
    }
    const std::scoped_lock lock(m_mutex);
    if (m_recorder) {
        m_snapshot.recording = {m_recorder->path(), m_recorder->frameCount(), m_recorder->byteCount()};
    }
    if (!m_keepsHistory) {
        m_history.clear();
    }
    m_history.add(frame);
    m_snapshot.frame = std::move(frame);
    m_snapshot.health = m_meter.health();
    announce();
}

void LiveSource::announce() {
    if (!m_isAnnounced.exchange(true)) {
        onGuiThread([this] {
            m_isAnnounced = false;
            emit advanced();
        });
    }
}

void LiveSource::report(const std::string& message, bool isError) {
    onGuiThread([this, text = toQt(message), isError] { emit reported(text, isError); });
}

} // namespace framescope::ui
