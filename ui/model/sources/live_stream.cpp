#include "ui/model/sources/live_stream.hpp"

#include "ui/model/call_later.hpp"
#include "ui/model/jobs.hpp"
#include "ui/model/strings.hpp"

namespace framescope::ui {

LiveSnapshot LiveStream::snapshot() const {
    const std::scoped_lock lock(m_mutex);
    return m_snapshot;
}

std::vector<Frame> LiveStream::history() const {
    const std::scoped_lock lock(m_mutex);
    return m_history.frames();
}

void LiveStream::keepHistory(bool keep) {
    const std::scoped_lock lock(m_mutex);
    m_keepsHistory = keep;
}

void LiveStream::startRecording(const Path& path, const Reading& reading) {
    post([this, path, reading] {
        if (m_recorder) {
            constexpr std::chrono::seconds patience{1};
            m_recorder->finish(patience);
            endRecording();
        }
        if (m_recorder) {
            report(Notice::error(tr("The last recording is still being written. Record again when it is done.")));
            return;
        }
        Result<Recorder> recorder = describeRecording(reading).and_then(
            [&](const Sidecar& sidecar) { return Recorder::create(path, sidecar); });
        if (!recorder) {
            report(Notice::error(recorder.error()));
            return;
        }
        m_recorder = std::make_unique<BufferedRecorder>(std::move(*recorder), spareMemory(),
                                                        [this](const auto& progress) { showProgress(progress); });
        const std::scoped_lock lock(m_mutex);
        m_snapshot.recording = {.path = path};
        announce();
    });
}

void LiveStream::stopRecording() {
    post([this] { endRecording(); });
}

/// On the recorder's thread.
void LiveStream::showProgress(const BufferedRecorder::Progress& progress) {
    if (progress.hasEnded) {
        post([this] { reportIfRecordingEnded(); });
    }
    const std::scoped_lock lock(m_mutex);
    if (std::optional<RecordingProgress>& shown = m_snapshot.recording) {
        shown = {.path = shown->path,
                 .frames = progress.frames,
                 .bytes = progress.bytes,
                 .waitingFrames = progress.waitingFrames};
        announce();
    }
}

void LiveStream::endRecording(const std::string& problem) {
    if (!m_recorder) {
        return;
    }
    if (!m_whyRecordingEnds) {
        m_whyRecordingEnds = problem;
    }
    // Most disks are done at once. A slow one must not hold up the stream, and reports when it is done.
    constexpr std::chrono::milliseconds patience{100};
    m_recorder->finish(patience);
    reportIfRecordingEnded();
}

void LiveStream::reportIfRecordingEnded() {
    if (!m_recorder || !m_recorder->progress().hasEnded) {
        return;
    }
    const BufferedRecorder::Progress progress = m_recorder->progress();
    QString outcome = tr("No frame was recorded.");
    if (progress.frames > 0) {
        outcome = tr("Recorded %1 to %2.")
                      .arg(toQt(counted(progress.frames, "frame")), toQt(inQuotes(m_recorder->path().string())));
    }
    const std::int64_t skipped = std::exchange(m_skippedInRecording, std::nullopt).value_or(0);
    if (skipped > 0) {
        outcome = sentences(
            {outcome,
             tr("It lacks %1 that the link had no time for; `framescope capture --count N` records frames in a row.")
                 .arg(toQt(counted(skipped, "frame")))});
    }
    m_recorder.reset();
    const std::string asked = std::exchange(m_whyRecordingEnds, std::nullopt).value_or("");
    const std::string problem = progress.failure ? progress.failure->message : asked;
    if (!problem.empty()) {
        report(Notice::error(sentences({tr("The recording stopped."), toQt(problem), outcome})));
    } else if (progress.hadToWait) {
        report(Notice::warning(sentences({outcome, toQt(BufferedRecorder::hadToWaitWarning)})));
    } else {
        report(skipped > 0 ? Notice::warning(outcome) : Notice::note(outcome));
    }
    const std::scoped_lock lock(m_mutex);
    m_snapshot.recording.reset();
    announce();
}

void LiveStream::startThread() {
    m_thread = std::thread([this] { loop(); });
}

void LiveStream::stopThread() {
    m_stop.request_stop();
    m_wake.signal();
    m_thread.join();
    // Frames that wait for the disk are still written. Nothing that is posted now would run, so a failure is told at
    // once.
    const std::optional<Error> failure = m_recorder ? m_recorder->finish().failure : std::nullopt;
    m_recorder.reset();
    if (failure && failure->code != ErrorCode::Cancelled) {
        emit reported(
            Notice::error(sentences({tr("The end of the recording could not be written."), toQt(failure->message)})));
    }
}

void LiveStream::post(std::function<void()> command) {
    const std::scoped_lock lock(m_mutex);
    m_commands.push_back(std::move(command));
    m_wake.signal();
}

void LiveStream::onGuiThread(std::function<void()> work) {
    callLater(this, std::move(work));
}

void LiveStream::runCommands() {
    std::vector<std::function<void()>> commands;
    {
        const std::scoped_lock lock(m_mutex);
        commands.swap(m_commands);
    }
    for (const std::function<void()>& command : commands) {
        command();
    }
}

void LiveStream::waitForCommand() const {
    constexpr int noDescriptor = -1;
    waitFor(noDescriptor, 0, &m_wake, noTimeout);
}

void LiveStream::loop() {
    // A recording into a pipe then gives up when its reader stalls, or when this stream is closed.
    const CancellationScope scope(m_stop.get_token());
    while (true) {
        // The wake is cleared before the stop flag and the commands are read, so that no signal is lost in between.
        m_wake.clear();
        if (m_stop.stop_requested()) {
            return;
        }
        const Status status = guarded([&]() -> Status {
            runCommands();
            step();
            return {};
        });
        if (!status) {
            report(Notice::error(status.error()));
            waitForCommand();
        }
    }
}

void LiveStream::editHealth(const std::function<void(HealthMeter&)>& edit) {
    edit(m_meter);
    const std::scoped_lock lock(m_mutex);
    m_snapshot.health = m_meter.health();
    announce();
}

void LiveStream::beginRun(const ReadOptions& delivered, const HealthMeter& meter) {
    if (delivered != snapshot().delivered) {
        endRecording("The format changed, and a recording holds one format.");
    }
    m_meter = meter;
    const std::scoped_lock lock(m_mutex);
    m_history.clear();
    m_snapshot = {.run = m_snapshot.run + 1, .delivered = delivered, .recording = m_snapshot.recording};
    announce();
}

void LiveStream::deliver(Frame frame, std::int64_t skipped) {
    m_meter.countSkipped(skipped);
    m_meter.count(frame);
    if (m_recorder && !m_whyRecordingEnds) {
        m_skippedInRecording = m_skippedInRecording ? *m_skippedInRecording + skipped : 0;
        if (!m_recorder->append(frame)) {
            endRecording();
        }
    }
    const std::scoped_lock lock(m_mutex);
    if (!m_keepsHistory) {
        m_history.clear();
    }
    m_history.add(frame);
    m_snapshot.frame = std::move(frame);
    m_snapshot.health = m_meter.health();
    announce();
}

void LiveStream::announce() {
    const bool wasAnnounced = m_isAnnounced.exchange(true);
    if (!wasAnnounced) {
        onGuiThread([this] {
            m_isAnnounced = false;
            emit advanced();
        });
    }
}

void LiveStream::report(const Notice& notice) {
    onGuiThread([this, notice] { emit reported(notice); });
}

} // namespace framescope::ui
