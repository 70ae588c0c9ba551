#pragma once

#include "core/input/clip.hpp"
#include "ui/model/picture.hpp"
#include "ui/model/sources/live_stream.hpp"

#include <QTimer>

namespace framescope::ui {

/// Which frame of a source is wanted: a clip's by number, a live source's newest, or one from its frozen history.
class Timeline : public QObject {
    Q_OBJECT

public:
    static constexpr double usualRate = 30; ///< Frames a second, for a source that states no rate.
    static constexpr double slowestRate = 0.1;
    static constexpr double fastestRate = 1000;

    Timeline();

    /// The frame number and the playback stay as they are, as they should on a reload.
    void setClip(std::shared_ptr<const Clip> clip);
    /// Where a layout's offset counts from. A pipe's reader has skipped it, and a camera's frames each have it.
    enum class Offset : std::uint8_t { AlreadySkipped, WithinEachFrame };
    /// The stream must live until clear().
    void setLive(LiveStream* live, Offset offset);
    /// Shows a frame of another timeline, in place of any of its own.
    void mirror(std::optional<FrameTicket> ticket);
    void clear();

    /// Empty while there is no frame to show.
    [[nodiscard]] std::optional<FrameTicket> ticket() const;
    /// Tells what the picture of a ticket turned out to be.
    void noteShown(const Picture& picture);
    /// Tells how many frames there are, when the one asked for gave no picture.
    void noteUnreadable(std::int64_t count);
    /// Playback waits while this is true.
    void setDisplayBusy(std::function<bool()> isBusy) { m_isDisplayBusy = std::move(isBusy); }

    [[nodiscard]] bool isLive() const { return m_live != nullptr; }
    [[nodiscard]] bool isPlaying() const { return isLive() ? m_frozen.empty() : m_clock.isActive(); }
    [[nodiscard]] std::int64_t index() const { return std::min(m_wantedIndex, count() - 1); }
    [[nodiscard]] std::int64_t wantedIndex() const { return m_wantedIndex; }
    [[nodiscard]] bool isPastTheEnd() const { return m_clip && m_wantedIndex >= count(); }
    [[nodiscard]] std::int64_t count() const {
        return isLive() ? std::max<std::int64_t>(1, std::ssize(m_frozen)) : m_count;
    }
    [[nodiscard]] double rate() const { return m_rate; }
    [[nodiscard]] const LiveSnapshot& liveSnapshot() const { return m_snapshot; }
    /// Frames that came while the display was busy. They are not lost: history and recording have them.
    [[nodiscard]] std::int64_t skippedFrames() const { return m_skipped; }

    void setPlaying(bool playing);
    void setRate(double framesPerSecond);
    /// These stop playback, or freeze a live source.
    void seek(std::int64_t index);
    void step(std::int64_t frames);

signals:
    /// The ticket has changed.
    void moved();
    void changed();
    /// A live source has started again, perhaps in another format. Comes before the first of its frames.
    void runBegan(const framescope::ReadOptions& delivered);

private:
    void takeSnapshot();
    void tick();
    void move();

    std::optional<FrameTicket> m_mirrored;
    std::shared_ptr<const Clip> m_clip;
    std::int64_t m_wantedIndex = 0; ///< Not clamped, so that a half-typed layout does not lose the place.
    std::int64_t m_count = 1;
    std::int64_t m_ticketNumber = 0;
    double m_rate = usualRate;
    using Clock = std::chrono::steady_clock;

    QTimer m_clock;
    Clock::time_point m_due;
    bool m_isLate = false;
    std::function<bool()> m_isDisplayBusy;

    LiveStream* m_live = nullptr;
    Offset m_offset = Offset::AlreadySkipped;
    LiveSnapshot m_snapshot;
    std::vector<Frame> m_frozen;
    std::int64_t m_skipped = 0;
    std::optional<std::int64_t> m_lastLiveShown;
    std::int64_t m_firstLiveTicket = 0;
};

} // namespace framescope::ui
