#include "tests/support/files.hpp"
#include "tests/ui/model/bare_document.hpp"
#include "ui/model/notice_board.hpp"

#include <QSignalSpy>

namespace framescope::test {

class NoticeBoardTest : public QObject {
    Q_OBJECT

    struct Models {
        BareDocument a;
        ui::ComparisonModel comparison{a.document, a.display, a.viewport};
        ui::Exporter exporter{[] { return std::vector<SourceRequest>(); }};
        ui::NoticeBoard board{comparison, exporter};
    };

private slots:
    void aReportReplacesTheLastAndOnlyItCanBeWithdrawn() {
        Models models;
        const QSignalSpy changed(&models.board, &ui::NoticeBoard::changed);
        models.board.report(ui::Notice::note("First."));
        models.board.reportOutcome(fail(ErrorCode::Io, "Second."), "It worked.");
        QVERIFY(models.board.notices() == QList{ui::Notice::error("Second.")});
        models.board.withdraw(ui::Notice::note("First."));
        QCOMPARE(changed.count(), 2);
        models.board.withdraw(ui::Notice::error("Second."));
        QVERIFY(models.board.notices().isEmpty());
    }

    void theOutcomeOfASaveIsReported() {
        const Scratch scratch;
        Models models;
        models.exporter.saveBytes("abc", scratch.path("out"));
        waitUntil([&] { return !models.exporter.isBusy(); });
        QVERIFY(mentions(textOfNotices(models.board.notices()), {"Saved", "out"}));
    }

    void aComparisonSaysWhichSideANoticeIsAbout() {
        const Scratch scratch;
        Models models;
        models.a.open(requestAs(scratch.write("short", "abc"), "GREY", {2, 2}));
        QCOMPARE(textOfNotices(models.board.notices()), models.a.notices());
        models.comparison.compareWith({.source = scratch.path("missing").toStdString()});
        waitUntil([&] { return !models.comparison.isBusy(); });
        const QList<ui::Notice> notices = models.board.notices();
        QCOMPARE(notices.size(), 2);
        QVERIFY(notices.first().text.startsWith("A: "));
        QVERIFY(notices.last().text.startsWith("B: "));
    }
};

} // namespace framescope::test

REGISTER_SUITE(NoticeBoardTest)
#include "notice_board_test.moc"
