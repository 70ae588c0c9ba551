#include "core/capture/remote/remote_file.hpp"
#include "core/capture/report.hpp"
#include "tests/support/board_session.hpp"
#include "tests/support/files.hpp"
#include "tests/support/frames.hpp"
#include "tests/support/linked_board.hpp"

#include <QRandomGenerator>

#include <linux/videodev2.h>

namespace framescope::test {

/// Cameras and files through the helper's code. What the same board does without a link is the expected value.
class RemoteCameraTest : public QObject {
    Q_OBJECT

    static constexpr const char* piSensor = "imx219 10-0010";

    static boards::BoardPtr boardNamed(const QString& name) {
        const QMap<QString, std::function<boards::BoardPtr()>> makers = {
            {"Pi 5", [] { return boards::raspberryPi5(); }},
            {"IPU6", [] { return boards::ipu6Laptop(); }},
            {"i.MX8", [] { return boards::imx8Isi(); }},
            {"rkisp1", &boards::rkisp1},
            {"Jetson", &boards::jetson},
            {"HDMI", &boards::rk3588Hdmi},
            {"loopback", [] { return boards::oldLoopback(); }}};
        return makers[name]();
    }

    static CaptureRequest smallFrames() { return {.size = Size{640, 480}}; }

private slots:
    void aBoardBehavesAsItDoesWithoutALink_data() {
        QTest::addColumn<QString>("path");
        for (const char* name : {"Pi 5", "i.MX8", "rkisp1", "Jetson", "HDMI", "loopback"}) {
            QTest::newRow(name) << "/dev/video0";
        }
        QTest::newRow("IPU6") << "/dev/video8";
    }
    void aBoardBehavesAsItDoesWithoutALink() {
        QFETCH(const QString, path);
        const boards::BoardPtr near = boardNamed(QTest::currentDataTag());
        const boards::BoardPtr far = boardNamed(QTest::currentDataTag());
        const LinkedBoard linked(far);
        QVERIFY(CameraFinder(linked.machine()).find().cameras == CameraFinder(near).find().cameras);

        BoardSession direct(near, smallFrames(), path.toStdString());
        BoardSession remote(linked.machine(), smallFrames(), path.toStdString());
        remote.hold(Holding::burst(2));
        must(direct.start());
        must(remote.start());
        QCOMPARE(text(far->snapshot()), text(near->snapshot()));
        QCOMPARE(remote.changes(), direct.changes());
        QCOMPARE(text(remote.format().summary()), text(direct.format().summary()));
        QVERIFY(remote.camera()->controls() == direct.camera()->controls());
        for (int index = 0; index < 2; ++index) {
            const Frame expected = direct.frame();
            const Frame got = must(remote.awaitFrame().frame);
            QVERIFY(std::ranges::equal(got.bytes, expected.bytes));
            QVERIFY(got.capture == expected.capture);
        }
    }

    void aSensorsControlIsSetAndItsChangeIsTold() {
        const boards::BoardPtr board = boards::raspberryPi5();
        const LinkedBoard linked(board);
        BoardSession session(linked.machine(), smallFrames());
        must(session.start({"analogue_gain=77"}));
        QCOMPARE(board->controlInForce(piSensor, V4L2_CID_ANALOGUE_GAIN), 77);
        session.camera()->watchControls(session.camera()->controls());
        QCOMPARE(board->setControl(piSensor, V4L2_CID_ANALOGUE_GAIN, 99), 0);
        QVERIFY(QTest::qWaitFor([&] { return must(session.next(nullptr, 50)).events.controlsChanged; }, 30'000));
    }

    void skippedFramesAreCountedApartFromLostOnes() {
        constexpr unsigned dropped = 7;
        const boards::BoardPtr board = boards::raspberryPi5();
        const LinkedBoard linked(board);
        BoardSession session(linked.machine(), smallFrames());
        session.hold(Holding::newest());
        must(session.start());
        HealthMeter meter = session.newHealthMeter();
        const Frame first = must(session.awaitFrame().frame);
        meter.count(first);
        board->dropFrames(piSensor, dropped);
        // The camera is faster than any link, and the link waits once this side has enough that it has not taken.
        std::uint32_t last = 0;
        QVERIFY(QTest::qWaitFor(
            [&] {
                const Delivery delivery = session.awaitFrame();
                meter.countSkipped(delivery.skipped);
                meter.count(must(delivery.frame));
                last = must(must(delivery.frame).capture).sequence;
                return meter.health().skipped > 0 && meter.health().lost > 0;
            },
            60'000));
        const Health& health = meter.health();
        QCOMPARE(health.lost, dropped);
        QCOMPARE(health.frames + health.skipped + health.lost, last - must(first.capture).sequence + 1);
    }

    void unwrittenRowsAreFoundAcrossTheLink() {
        const boards::BoardPtr board = boards::raspberryPi5();
        board->setRowsWritten(piSensor, 100);
        const LinkedBoard linked(board);
        BoardSession session(linked.machine(), smallFrames());
        must(session.start());
        QVERIFY(must(session.awaitFrame().frame).unwrittenBytes > 0);
    }

    void aDriversRefusalAndTheKernelsLogArrive() {
        const boards::BoardPtr board = boards::raspberryPi5();
        board->setStartError(piSensor, EREMOTEIO);
        board->log("imx219 10-0010: no answer \x1b[2J");
        const LinkedBoard linked(board);
        BoardSession session(linked.machine(), smallFrames());
        const Status started = session.start();
        QVERIFY(mentions(errorOf(started), {"ssh://board/dev/video0"}));
        const QString report = text(reportOn(*session.camera(), {.failure = started.error()}).text());
        QVERIFY(mentions(report, {"no answer"}));
        QVERIFY(!report.contains('\x1b'));
    }

    void aCutLinkIsNamedAndFreesTheCamera() {
        const boards::BoardPtr board = boards::raspberryPi5();
        LinkedBoard linked(board);
        BoardSession session(linked.machine(), smallFrames());
        must(session.start());
        session.awaitFrame();
        linked.cut();
        QVERIFY(!board->isStreaming(piSensor));
        Result<Delivery> delivery;
        while (delivery) {
            delivery = session.next(nullptr, 100);
        }
        QCOMPARE(delivery.error().code, ErrorCode::Disconnected);
        QVERIFY(mentions(errorOf(delivery), {"The connection to", "ssh://board", "was lost"}));
    }

    void anyPartOfAFileArrivesAsItIs() {
        QRandomGenerator random(14);
        QByteArray content(3'000'004, '\0');
        random.fillRange(reinterpret_cast<quint32*>(content.data()), content.size() / 4);
        const Scratch scratch;
        const QString path = scratch.write("a $(b) 'c'.raw", content);
        const LinkedBoard linked(boards::oldLoopback());
        const File file = must(remote::openRemoteFile(linked.link(), path.toStdString(), "ssh://board/a"));
        QCOMPARE(file.size(), content.size());
        for (int trial = 0; trial < 40; ++trial) {
            const qint64 position = random.bounded(content.size());
            const qint64 count = std::min<qint64>(random.bounded(400'000), content.size() - position);
            QCOMPARE(toByteArray(must(file.read(position, count))), content.mid(position, count));
        }
        QCOMPARE(toByteArray(must(file.read(0, file.size()))), content);
    }

    void aFileThatCannotBeReadSaysWhy() {
        const Scratch scratch;
        LinkedBoard linked(boards::oldLoopback());
        const auto open = [&](const QString& path) {
            return remote::openRemoteFile(linked.link(), path.toStdString(), "ssh://board/a");
        };
        QVERIFY(mentions(errorOf(open(scratch.path("none"))), {"ssh://board/a"}));
        QVERIFY(mentions(errorOf(open(scratch.fifo())), {"is a pipe or a device"}));

        const QString path = scratch.write("a", QByteArray(500'000, 'x'));
        const File shrunk = must(open(path));
        const File orphaned = must(open(path));
        writeFile(path, "short");
        QVERIFY(mentions(errorOf(shrunk.read(400'000, 10)), {"has changed its length"}));
        linked.cut();
        QVERIFY(mentions(errorOf(orphaned.read(0, 1)), {"was lost"}));
    }
};

} // namespace framescope::test

REGISTER_SUITE(RemoteCameraTest)
#include "remote_camera_test.moc"
