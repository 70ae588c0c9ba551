#include "ui/model/document.hpp"

#include "ui/model/call_later.hpp"
#include "ui/model/sources/live_stream.hpp"
#include "ui/model/strings.hpp"

namespace framescope::ui {

namespace {

struct Rendered {
    Result<PicturePtr> picture;
    /// Where only this frame is at fault, how many the source has, so that the user can step past it.
    std::optional<std::int64_t> countOfUnreadable;
};

Rendered renderOrExplain(const PictureRequest& request, const PicturePtr& previous) {
    Result<PicturePtr> picture = renderPicture(request, previous);
    if (picture || picture.error().code != ErrorCode::Corrupt) {
        return {.picture = std::move(picture)};
    }
    const Result<FetchedFrame> fetched = request.ticket.fetch(request.reading.layout);
    if (!fetched) {
        return {.picture = std::move(picture)};
    }
    return {.picture = fail(unreadableFrame(fetched->index, picture.error())), .countOfUnreadable = fetched->count};
}

} // namespace

Document::Document(const DisplayModel& display, const Viewport& viewport)
    : m_display(&display), m_viewport(&viewport), m_source(m_timeline, m_reading) {
    m_timeline.setDisplayBusy([this] { return isBusy(); });
    connect(&m_timeline, &Timeline::moved, this, &Document::schedule);
    connect(&m_reading, &ReadingModel::changed, this, &Document::schedule);
    connect(m_display, &DisplayModel::changed, this, &Document::schedule);
    connect(m_viewport, &Viewport::changed, this, [this] {
        if (m_picture && (isBusy() || !pictureCoversView())) {
            schedule();
        }
    });
    connect(&m_source, &SourceModel::closing, this, [this] {
        m_jobs.abandon();
        show(nullptr);
    });
    connect(&m_source, &SourceModel::changed, this, &Document::changed);
    connect(&m_reading, &ReadingModel::changed, this, &Document::changed);
    connect(&m_timeline, &Timeline::changed, this, &Document::changed);
}

/// Changes that come together, like a new frame and its new format, make one job.
void Document::schedule() {
    if (!m_isScheduled) {
        m_isScheduled = true;
        callLater(this, [this] { render(); });
    }
}

bool Document::pictureCoversView() const {
    return covers(*m_picture, visibleRegion(), m_viewport->mipLevel());
}

std::optional<Region> Document::visibleRegion() const {
    if (!m_picture || m_viewport->isFitted()) {
        return std::nullopt;
    }
    return m_viewport->visibleRegion(m_picture->shown.size());
}

void Document::render() {
    m_isScheduled = false;
    const std::optional<FrameTicket> ticket = m_timeline.ticket();
    const std::optional<Reading>& reading = m_reading.reading();
    if (!ticket || !reading) {
        m_jobs.abandon();
        show(nullptr);
        return;
    }
    // The viewport learns its size from the first picture, which would otherwise be decoded whole and then again.
    const Size size = reading->layout.size;
    const bool isFirstPicture = !m_picture && size.pixels() > 0;
    const int mipLevel = isFirstPicture ? m_viewport->mipLevelFor(size) : m_viewport->mipLevel();
    const PictureRequest request{.ticket = *ticket,
                                 .reading = *reading,
                                 .convertTo = m_reading.convertTo(),
                                 .display = m_display->settings(),
                                 .visible = visibleRegion(),
                                 .mipLevel = mipLevel};
    m_jobs.replace([request, previous = m_picture] { return Result<Rendered>(renderOrExplain(request, previous)); },
                   [this](const Result<Rendered>& rendered) {
                       if (rendered && rendered->countOfUnreadable) {
                           m_timeline.noteUnreadable(*rendered->countOfUnreadable);
                       }
                       show(rendered.and_then([](const Rendered& outcome) { return outcome.picture; }));
                   });
}

void Document::show(const Result<PicturePtr>& picture) {
    m_problem = picture ? std::nullopt : std::optional(picture.error());
    m_picture = picture.value_or(nullptr);
    if (m_picture) {
        m_timeline.noteShown(*m_picture);
    }
    emit pictureChanged();
    emit changed();
    if (m_picture && !isBusy() && !pictureCoversView()) {
        schedule();
    }
}

Result<Probe> Document::probe(QPoint pixel) const {
    if (!m_picture) {
        return fail(ErrorCode::NotFound, "There is no picture to inspect.");
    }
    return probePixel(m_picture->shown, m_picture->display, pixel.x(), pixel.y());
}

bool Document::isRunning() const {
    const LiveStream* live = source().live();
    return m_timeline.isPlaying() && (live != nullptr ? live->isRunning() : m_timeline.count() > 1);
}

QList<Notice> Document::frameNotices() const {
    QList<Notice> notices;
    if (m_problem) {
        notices << Notice::error(*m_problem);
    }
    if (m_picture) {
        appendNotices(notices, Notice::Level::Warning, m_picture->flaws);
    }
    if (m_picture && !isBusy() && m_timeline.isPastTheEnd()) {
        notices << Notice::note(tr("Frame %1 is past the end, so the last one, frame %2, is shown.")
                                    .arg(m_timeline.wantedIndex())
                                    .arg(m_timeline.index()));
    }
    return notices;
}

QList<Notice> Document::notices() const {
    QList<Notice> notices = source().notices();
    if (const std::optional<Error>& problem = m_reading.problem()) {
        const QString standIn =
            m_picture ? tr("The picture still shows the last layout that was possible.") : QString();
        notices << Notice::error(sentences({toQt(problem->message), standIn}));
    }
    if (!isRunning()) {
        notices += frameNotices();
    }
    return notices;
}

} // namespace framescope::ui
