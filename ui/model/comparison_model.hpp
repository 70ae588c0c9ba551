#pragma once

#include "core/analysis/comparison.hpp"
#include "ui/model/document.hpp"
#include "ui/model/jobs.hpp"

#include <deque>

namespace framescope::ui {

/// A second document, B, kept on the same frame as A, and how the two differ.
class ComparisonModel : public QObject {
    Q_OBJECT

public:
    enum class Mode : std::uint8_t { SideBySide, Wipe, Flip, Difference };
    static constexpr int automaticGain = 0;

    /// The arguments must outlive this.
    ComparisonModel(Document& a, const DisplayModel& display, const Viewport& viewport);

    [[nodiscard]] bool isOn() const { return m_link != Link::Off; }
    [[nodiscard]] Document& a() { return *m_a; }
    [[nodiscard]] Document& b() { return m_b; }
    /// Its picture is the amplified difference.
    [[nodiscard]] Document& difference() { return m_difference; }
    /// Whether B reads A's own bytes.
    [[nodiscard]] bool sharesSource() const { return m_link == Link::SameBytes; }

    /// A source that says nothing of its layout is read as A is.
    void compareWith(const SourceRequest& request);
    void compareWithOtherReading();
    void compareWithConversion(const Format& format);
    void freezeReference();
    void close();

    struct Settings {
        Mode mode = Mode::SideBySide;
        double wipe = 0.5; ///< The share of the view, from the left, that shows A.
        bool isFlipped = false;
        int gain = automaticGain;
        bool displayedColours = false;
    };
    [[nodiscard]] const Settings& settings() const { return m_settings; }
    void edit(const std::function<void(Settings&)>& change);

    /// Empty until the first comparison has finished.
    [[nodiscard]] const std::optional<Result<FrameComparison>>& result() const { return m_result; }
    /// What the difference is multiplied by.
    [[nodiscard]] double gainInUse() const;
    [[nodiscard]] std::optional<QPoint> nextDifference(QPoint from, int direction) const;
    [[nodiscard]] bool isBusy() const { return m_b.isBusy() || m_difference.isBusy() || !m_jobs.isIdle(); }

signals:
    void changed();

private:
    /// How B's frame follows from A's.
    enum class Link : std::uint8_t {
        Off,
        SameBytes,   ///< B reads the very frame that A shows.
        SameIndex,   ///< B shows the frame of the same number.
        Independent, ///< One of them is live or frozen.
    };

    void start(Link link);
    void followA();
    void followB();
    [[nodiscard]] bool belongsWith(const Picture& pictureA, const Picture& pictureB) const;
    void compare();
    void showDifference();
    [[nodiscard]] const FrameView* map() const;
    [[nodiscard]] int whiteOfDifference() const;

    Document* m_a;
    Document m_b;
    DisplayModel m_differenceDisplay;
    Document m_difference;
    Link m_link = Link::Off;
    Settings m_settings;
    std::deque<PicturePtr> m_recentA; ///< Newest first. B lags A, and must be compared with the frame that it followed.
    PicturePtr m_lastB;
    std::optional<Result<FrameComparison>> m_result;
    Jobs m_jobs;
};

} // namespace framescope::ui
