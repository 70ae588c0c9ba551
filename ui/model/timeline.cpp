#include "ui/model/timeline.hpp"

namespace framescope::ui {

Timeline::Timeline() {
    m_clock.setTimerType(Qt::PreciseTimer);
    connect(&m_clock, &QTimer::timeout, this, &Timeline::tick);
    setRate(m_rate);
}

void Timeline::clear() {
    if (m_live != nullptr) {
        disconnect(m_live, nullptr, this, nullptr);
        m_live = nullptr;
    }
    m_clock.stop();
    m_mirrored.reset();
    m_clip.reset();
    m_frozen.clear();
    m_snapshot = {};
    m_lastLiveShown.reset();
    m_wantedIndex = 0;
    m_skipped = 0;
    m_count = 1;
    move();
}

void Timeline::setClip(std::shared_ptr<const Clip> clip) {
    m_clip = std::move(clip);
    move();
}

void Timeline::setLive(LiveStream* live, Offset offset) {
    m_live = live;
    m_offset = offset;
    connect(live, &LiveStream::advanced, this, &Timeline::takeSnapshot);
    move();
}

void Timeline::mirror(std::optional<FrameTicket> ticket) {
    if (!ticket || !m_mirrored || ticket->number != m_mirrored->number) {
        m_mirrored = std::move(ticket);
        move();
    }
}

std::optional<FrameTicket> Timeline::ticket() const {
    if (m_mirrored) {
        return m_mirrored;
    }
    if (m_clip) {
        const auto readFromClip = [clip = m_clip,
                                   wanted = m_wantedIndex](const Layout& layout) -> Result<FetchedFrame> {
            FS_TRY(frames, clip->frameCount(layout));
            const std::int64_t nearest = std::min(wanted, frames - 1);
            FS_TRY(frame, clip->read(nearest, layout));
            return FetchedFrame{.frame = std::move(frame), .index = nearest, .count = frames};
        };
        return FrameTicket{.number = m_ticketNumber, .fetch = readFromClip};
    }
    const bool isFrozen = !m_frozen.empty();
    const std::optional<Frame> frame = isFrozen ? m_frozen[index()] : m_snapshot.frame;
    if (!frame) {
        return std::nullopt;
    }
    const FetchedFrame whole{.frame = *frame, .index = isFrozen ? index() : m_snapshot.health.frames, .count = count()};
    const auto skipOffset = [whole, offset = m_offset](const Layout& layout) -> Result<FetchedFrame> {
        FetchedFrame fetched = whole;
        if (offset == Offset::WithinEachFrame) {
            FS_TRY(rest, withinFrame(whole.frame, layout));
            fetched.frame = std::move(rest);
        }
        return fetched;
    };
    return FrameTicket{.number = m_ticketNumber, .fetch = skipOffset};
}

void Timeline::noteShown(const Picture& picture) {
    if (!isLive()) {
        m_count = picture.fetched.count;
        if (m_isLate && isPlaying()) {
            tick();
        }
    } else if (isPlaying() && picture.request.ticket.number >= m_firstLiveTicket) {
        const std::int64_t number = picture.fetched.index;
        m_skipped += std::max<std::int64_t>(0, number - m_lastLiveShown.value_or(number) - 1);
        m_lastLiveShown = number;
    }
    emit changed();
}

void Timeline::noteUnreadable(std::int64_t count) {
    if (!isLive()) {
        m_count = count;
        emit changed();
    }
}

void Timeline::takeSnapshot() {
    const LiveSnapshot before = m_snapshot;
    m_snapshot = m_live->snapshot();
    const bool isNewRun = m_snapshot.run != before.run;
    if (isNewRun) {
        m_frozen.clear();
        m_live->keepHistory(true);
        m_skipped = 0;
        m_lastLiveShown = 0;
        ++m_ticketNumber;
        m_firstLiveTicket = m_ticketNumber;
        emit runBegan(m_snapshot.delivered);
    }
    if (isPlaying() && (isNewRun || m_snapshot.health.frames != before.health.frames)) {
        move();
    } else {
        emit changed();
    }
}

void Timeline::setPlaying(bool playing) {
    if (playing == isPlaying()) {
        return;
    }
    if (!isLive()) {
        m_isLate = false;
        if (playing) {
            m_clock.start();
        } else {
            m_clock.stop();
        }
        emit changed();
        return;
    }
    m_frozen = playing ? std::vector<Frame>() : m_live->history();
    m_live->keepHistory(m_frozen.empty());
    m_wantedIndex = count() - 1;
    m_lastLiveShown.reset();
    m_firstLiveTicket = m_ticketNumber + 1;
    move();
}

void Timeline::setRate(double framesPerSecond) {
    m_rate = std::clamp(framesPerSecond, slowestRate, fastestRate);
    m_clock.setInterval(static_cast<int>(1000 / m_rate));
    emit changed();
}

void Timeline::seek(std::int64_t index) {
    setPlaying(false);
    m_wantedIndex = std::max<std::int64_t>(index, 0);
    move();
}

void Timeline::step(std::int64_t frames) {
    setPlaying(false);
    seek(std::min(index() + frames, count() - 1));
}

void Timeline::tick() {
    // A frame that is a little late goes on at once, rather than wait out a whole period.
    m_isLate = m_isDisplayBusy && m_isDisplayBusy();
    if (m_isLate) {
        return;
    }
    // The timer counts whole milliseconds, so each interval makes up for those before.
    const Clock::time_point now = Clock::now();
    const auto period = std::chrono::round<Clock::duration>(std::chrono::duration<double>(1 / m_rate));
    const bool hasFallenBehind = now - m_due > 2 * period;
    if (hasFallenBehind) {
        m_due = now + period;
    } else {
        m_due = std::min(m_due + period, now + (2 * period));
    }
    m_clock.start(std::max(std::chrono::milliseconds(1), std::chrono::round<std::chrono::milliseconds>(m_due - now)));
    if (count() > 1) {
        m_wantedIndex = (index() + 1) % count();
        move();
    }
}

void Timeline::move() {
    ++m_ticketNumber;
    emit moved();
    emit changed();
}

} // namespace framescope::ui
