#include "ui/model/sources/pipe_source.hpp"

#include "core/analysis/assume.hpp"
#include "ui/model/sources/opened_clip.hpp"
#include "ui/model/sources/source_notices.hpp"
#include "ui/model/strings.hpp"

namespace framescope::ui {

PipeSource::PipeSource(const SourceRequest& request, Timeline& timeline, ReadingModel& reading)
    : Source(request), m_reading(&reading) {
    Result<PipeReader> reader = PipeReader::open(request.source);
    if (!reader) {
        m_problem = reader.error();
        return;
    }
    m_stream = std::make_unique<PipeStream>(std::move(*reader), request);
    connect(m_stream.get(), &PipeStream::stateChanged, this, &Source::changed);
    connect(m_stream.get(), &PipeStream::reported, this, &Source::reported);
    connect(m_stream.get(), &PipeStream::recognised, this, [this] {
        m_isRecognised = true;
        chooseReading();
        emit changed();
    });
    connect(m_stream.get(), &PipeStream::sampled, this, &PipeSource::guessFromSample);
    connect(m_stream.get(), &PipeStream::spooled, this,
            [this](const SourceRequest& whole) { emit becameFile(withUsersReading(whole)); });
    connect(m_reading, &ReadingModel::changed, this, [this] {
        if (const std::optional<Reading>& valid = m_reading->reading()) {
            m_stream->setLayout(valid->layout);
        }
    });
    timeline.setLive(m_stream.get(), Timeline::Offset::AlreadySkipped);
    chooseReading();
}

/// Runs before any byte has come, and again once a header may have been read.
void PipeSource::chooseReading() {
    const LayoutChoice choice = chooseLayout(request(), m_stream->info());
    const Reading reading = assumeReading(choice.options, 0);
    // What the user has edited while waiting stays, unless the pipe has said something new.
    const bool isNew = reading != initial().reading;
    setInitial({.reading = reading, .origin = choice.origin});
    if (isNew) {
        m_reading->resetKeepingConversion(reading);
    }
}

SourceRequest PipeSource::withUsersReading(SourceRequest buffered) const {
    const std::optional<Reading>& chosen = m_reading->reading();
    if (chosen && m_reading->canUndo()) {
        buffered.options = ReadOptions::stating(*chosen);
    }
    return buffered;
}

void PipeSource::guessFromSample(const SourceRequest& sample) {
    const auto guess = [wanted = withUsersReading(sample)] {
        return openAndChooseReading(wanted, std::nullopt, Guessing::Allowed);
    };
    m_jobs.replace(guess, [this](const Result<OpenedClip>& opened) {
        if (opened) {
            setInitial(opened->initial);
            m_reading->reset(opened->initial.reading);
        }
        m_stream->startCutting();
        emit changed();
    });
}

QString PipeSource::title() const {
    return titleOfPath(request().source);
}

QString PipeSource::description() const {
    return tr("A live pipe. The layout decides where each frame ends.");
}

QList<Notice> PipeSource::noticesOnProgress() const {
    if (const std::optional<Error>& problem = m_stream->problem()) {
        return {Notice::error(*problem)};
    }
    if (!m_stream->isRunning()) {
        return {Notice::note(tr("The pipe has ended. Step back to see its last frames."))};
    }
    switch (m_stream->phase()) {
    case PipeStream::Phase::Sampling:
        return {Notice::note(tr("Waiting for the start of the pipe, to guess its layout."))};
    case PipeStream::Phase::Spooling:
        return {
            Notice::note(tr("The pipe starts like text, gzip data, a picture or a NumPy array, so it is shown once it "
                            "has ended. If it is raw frames, add --raw."))};
    case PipeStream::Phase::Cutting: break;
    }
    return {};
}

QList<Notice> PipeSource::notices() const {
    if (m_problem) {
        return {Notice::error(*m_problem)};
    }
    QList<Notice> notices;
    appendNotices(notices, Notice::Level::Warning, m_stream->info().warnings);
    if (!m_stream->lastOmission().empty()) {
        notices << Notice::warning(toQt(m_stream->lastOmission()));
    }
    notices += noticesOnProgress();
    if (!m_isRecognised || m_stream->phase() != PipeStream::Phase::Cutting) {
        return notices;
    }
    if (m_reading->isAsOpened()) {
        notices += noticesOnOptions(request(), m_stream->info(), initial().reading);
    }
    return notices + noticesOnOrigin(request(), initial(), *m_reading);
}

void PipeSource::completeCommand(CommandSubject& subject) const {
    subject.isPlainFile = m_stream && !m_stream->info().marksFrames;
}

} // namespace framescope::ui
