#include "ui/model/sources/clip_source.hpp"

#include "ui/model/sources/source_notices.hpp"
#include "ui/model/strings.hpp"

namespace framescope::ui {

ClipSource::ClipSource(SourceRequest request, const std::optional<FallbackReading>& fallback, Timeline& timeline,
                       ReadingModel& reading)
    : Source(std::move(request)), m_timeline(&timeline), m_reading(&reading), m_fallback(fallback) {
    constexpr int quietOpeningMs = 700;
    m_quietOpening.setSingleShot(true);
    m_quietOpening.setInterval(quietOpeningMs);
    connect(&m_quietOpening, &QTimer::timeout, this, [this] {
        if (isOpening()) {
            emit changed();
        }
    });
    reload();
}

void ClipSource::reload() {
    m_quietOpening.start();
    // A file that is rewritten keeps its reading, so it is guessed only until it has had bytes.
    const Guessing guessing = m_opened.length == 0 ? Guessing::Allowed : Guessing::Skipped;
    const auto open = [wanted = request(), fallback = m_fallback, guessing] {
        return openAndChooseReading(wanted, fallback, guessing);
    };
    m_jobs.replace(open, [this](const Result<OpenedClip>& opened) {
        if (opened) {
            adopt(*opened);
        } else {
            // A file that has gone keeps its picture, since its bytes are still open.
            m_problem = opened.error();
        }
        emit changed();
    });
}

bool ClipSource::stopOpening() {
    if (!isOpening() || m_opened.clip) {
        return false;
    }
    m_jobs.abandon();
    m_problem = Error{.code = ErrorCode::Cancelled,
                      .message = tr("Opening was stopped. File > Reload tries again.").toStdString()};
    emit changed();
    return true;
}

void ClipSource::adopt(const OpenedClip& opened) {
    const ClipInfo& info = opened.clip->info();
    const bool isFirst = !m_opened.clip;
    const bool statesAnotherLayout = !isFirst && m_opened.clip->info().stated != info.stated;
    const bool wasEmptyAndUnedited = m_opened.length == 0 && !m_reading->canUndo();
    m_problem.reset();
    m_opened = opened;
    if (isFirst || statesAnotherLayout || wasEmptyAndUnedited) {
        setInitial(opened.initial);
        m_reading->reset(opened.initial.reading);
    }
    m_timeline->setClip(opened.clip);
    if (isFirst) {
        m_timeline->setRate(info.framesPerSecond.value_or(Timeline::usualRate));
        m_timeline->setPlaying(playsWhenOpened());
    }
}

QString ClipSource::description() const {
    return m_opened.clip ? toQt(m_opened.clip->info().origin) : QString();
}

QList<Notice> ClipSource::notices() const {
    QList<Notice> notices;
    if (m_problem) {
        notices << Notice::onFailure(*m_problem);
    }
    if (m_opened.clip) {
        notices += noticesOnClip();
    } else if (isOpening() && !m_quietOpening.isActive()) {
        notices << Notice::note(tr("Opening %1. Press Esc to stop.").arg(title()));
    }
    return notices;
}

QList<Notice> ClipSource::noticesOnClip() const {
    const ClipInfo& info = m_opened.clip->info();
    QList<Notice> notices;
    if (info.sidecarProblem) {
        notices << Notice::error(*info.sidecarProblem);
    }
    appendNotices(notices, Notice::Level::Warning, info.warnings);
    appendNotices(notices, Notice::Level::Warning, m_opened.omissions);
    if (m_reading->isAsOpened()) {
        notices += m_opened.layoutNotices;
    }
    appendNotices(notices, Notice::Level::Note, info.notes);
    if (!info.nameDoubt.empty() && layoutOrigin() != LayoutOrigin::Remembered) {
        notices << Notice::note(toQt(trimmed(info.nameDoubt)));
    }
    return notices + noticesOnOrigin(request(), initial(), *m_reading);
}

void ClipSource::completeCommand(CommandSubject& subject) const {
    if (!m_opened.clip) {
        return;
    }
    const Clip& frames = *m_opened.clip;
    const bool isInFirstFile = subject.frameIndex < frames.framesInFirstFile(subject.reading.layout).value_or(0);
    subject.isPlainFile = isInFirstFile && !frames.info().isUnpacked && !subject.frame.ownLayout;
    subject.stated = frames.info().stated;
}

} // namespace framescope::ui
