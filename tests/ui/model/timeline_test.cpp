#include "core/open/open.hpp"
#include "tests/support/files.hpp"
#include "tests/ui/model/bare_document.hpp"
#include "ui/model/timeline.hpp"

#include <QSignalSpy>

namespace framescope::test {

class TimelineTest : public QObject {
    Q_OBJECT

    Scratch m_scratch;

    /// Three frames of one byte: a, b and c.
    [[nodiscard]] SourceRequest threeFrames() const {
        return requestAs(m_scratch.write("frames", "abc"), "GREY", {1, 1});
    }

    static QByteArray wantedBytes(const ui::Timeline& timeline) {
        const ui::FetchedFrame fetched = must(must(timeline.ticket()).fetch(tightLayout(formatNamed("GREY"), {1, 1})));
        return toByteArray(fetched.frame.bytes);
    }

private slots:
    void eachSeekMakesANewTicketAndNoneGoesPastTheEnd() {
        ui::Timeline timeline;
        QVERIFY(!timeline.ticket());
        timeline.setClip(must(openClip(threeFrames())));
        const std::int64_t first = must(timeline.ticket()).number;
        const QSignalSpy moved(&timeline, &ui::Timeline::moved);
        timeline.seek(1);
        QCOMPARE(moved.count(), 1);
        QCOMPARE_NE(must(timeline.ticket()).number, first);
        QCOMPARE(wantedBytes(timeline), "b");
        timeline.seek(99);
        QCOMPARE(wantedBytes(timeline), "c");
        timeline.clear();
        QVERIFY(!timeline.ticket());
    }

    void aMirroredTicketMovesTheTimelineOnce() {
        ui::Timeline leader;
        leader.setClip(must(openClip(threeFrames())));
        leader.seek(2);
        ui::Timeline follower;
        const QSignalSpy moved(&follower, &ui::Timeline::moved);
        follower.mirror(leader.ticket());
        follower.mirror(leader.ticket());
        QCOMPARE(moved.count(), 1);
        QCOMPARE(wantedBytes(follower), "c");
    }

    void playbackWrapsAroundAndAStepStopsIt() {
        BareDocument bare;
        bare.open(threeFrames());
        ui::Timeline& timeline = bare.document.timeline();
        timeline.seek(2);
        QList<std::int64_t> visited;
        const QObject context;
        connect(&timeline, &ui::Timeline::moved, &context, [&] { visited << timeline.index(); });
        timeline.setPlaying(true);
        waitUntil([&] { return visited.size() >= 2; });
        QCOMPARE(visited.first(2), QList<std::int64_t>({0, 1}));
        timeline.step(1);
        QVERIFY(!timeline.isPlaying());
    }
};

} // namespace framescope::test

REGISTER_SUITE(TimelineTest)
#include "timeline_test.moc"
