#include "core/capture/report.hpp"
#include "tests/support/board_session.hpp"
#include "tests/support/frames.hpp"

#include <linux/media-bus-format.h>
#include <linux/videodev2.h>

namespace framescope::test {

/// Where drivers that the rig lacks differ from vivid, and what is said when no picture comes.
class RealDriversTest : public QObject {
    Q_OBJECT

    static constexpr const char* jetsonSensor = "imx219 9-0010";
    static constexpr const char* piSensor = "imx219 10-0010";
    static constexpr Size vga{640, 480};

    static QStringList camerasOf(const boards::BoardPtr& board) {
        QStringList cameras;
        for (const CameraEntry& camera : CameraFinder(board).find().cameras) {
            cameras << QString("%1: %2 of %3")
                           .arg(text(camera.name), text(camera.nodes.front().path))
                           .arg(camera.nodes.size());
        }
        return cameras;
    }

private slots:
    void packedSamplesUnderAnUnpackedNameAreRead() {
        const boards::BoardPtr board = boards::rockchipCif();
        for (const auto& [code, fourcc, name] :
             {std::tuple{MEDIA_BUS_FMT_SRGGB10_1X10, V4L2_PIX_FMT_SRGGB10, "SRGGB10_LSB"},
              {MEDIA_BUS_FMT_SRGGB12_1X12, V4L2_PIX_FMT_SRGGB12, "SRGGB12_LSB"}}) {
            QCOMPARE(board->setPadFormat("m00_b_imx327 3-001a", 0, {static_cast<unsigned>(code), 1920, 1080}), 0);
            BoardSession session(board, {.fourcc = fourcc, .size = Size{1920, 1080}});
            must(session.start());
            QVERIFY(mentions(session.remarks(), {"too short", "assumed", name}));
            QVERIFY(session.deliversTheScene());
            QCOMPARE(session.describe({}).options.format, &formatNamed(name));
        }
    }

    void aJetsonsExposureIsInForceOrIsNotRecorded() {
        const boards::BoardPtr board = boards::jetson();
        BoardSession untouched(board);
        must(untouched.start());
        QVERIFY(!untouched.describe({}).controls.contains("exposure"));
        QVERIFY(mentions(untouched.remarks(), {"override_enable=0"}));
        untouched.close();

        BoardSession session(board);
        must(session.start({"exposure=9000"}));
        const Sidecar sidecar = session.describe({});
        QCOMPARE(board->controlInForce(jetsonSensor, boards::tegraExposure), 9000);
        QCOMPARE(sidecar.controls.at("exposure"), ControlValue(9000));
        QCOMPARE(sidecar.controls.at("frame_rate"),
                 ControlValue(board->controlInForce(jetsonSensor, boards::tegraFrameRate)));
        QCOMPARE_GT(board->frameRate(jetsonSensor), 20);
    }

    void aJetsonsLossesAreFoundByTheTimestamps() {
        const boards::BoardPtr board = boards::jetson();
        BoardSession session(board, {.size = Size{1280, 720}});
        must(session.start());
        HealthMeter meter = session.newHealthMeter();
        for (int frame = 0; frame < 12; ++frame) {
            if (frame == 4) {
                board->dropFrames(jetsonSensor, 3);
            }
            meter.count(session.frame());
        }
        QCOMPARE(text(meter.health().faults()), "3 lost by the timestamps");
    }

    void aJetsonsErrorBuffersAreNoFrames() {
        const boards::BoardPtr board = boards::jetson();
        BoardSession session(board, {.size = Size{1280, 720}});
        board->setSilent(jetsonSensor, true);
        must(session.start());
        const Delivery delivery = must(session.next(nullptr, 0));
        QVERIFY(!delivery.frame && delivery.hadEmptyBuffer);
        board->setSilent(jetsonSensor, false);
        for (int frame = 0; frame < 10; ++frame) {
            must(session.next(nullptr, 0));
        }
        QVERIFY(session.frame().damage.empty());
        // Now the buffers hold old pictures, until they have been round once.
        board->setSilent(jetsonSensor, true);
        for (int frame = 0; frame < 10; ++frame) {
            must(session.next(nullptr, 0));
        }
        QVERIFY(must(session.next(nullptr, 0)).hadEmptyBuffer);
    }

    void aFormatThatLooksRightIsSetAllTheSame() {
        BoardSession session(boards::rk3588Hdmi());
        must(session.start());
        QCOMPARE(session.format().size, (Size{1280, 720}));
        QCOMPARE(session.frame().size(), 2 * 1280 * 720);
        QVERIFY(session.deliversTheScene());
    }

    void anOldLoopbackIsACamera() {
        for (const bool hasExclusiveCaps : {false, true}) {
            BoardSession session(boards::oldLoopback(hasExclusiveCaps));
            must(session.start());
            QVERIFY(session.deliversTheScene());
        }
    }

    void camerasAreListedWithoutOpeningAVideoNode() {
        const boards::BoardPtr laptop = boards::ipu6Laptop();
        QCOMPARE(camerasOf(laptop),
                 QStringList({"ov01a10 17-0036: /dev/video8 of 8", "ov2740 18-0036: /dev/video16 of 8"}));
        QCOMPARE(laptop->takeOpenedPaths(), std::vector<std::string>{"/dev/media0"});
        QCOMPARE(camerasOf(boards::raspberryPi5()), QStringList{"imx219 10-0010: /dev/video0 of 3"});
        QCOMPARE(camerasOf(boards::rkisp1()), QStringList{"imx219 1-0010: /dev/video0 of 2"});
        QCOMPARE(camerasOf(boards::imx8Isi()),
                 QStringList({"ov5640 1-003c: /dev/video0 of 1", "ov5640 2-003c: /dev/video1 of 1"}));
    }

    void aNodeWithoutAGraphIsOpenedOnce() {
        const boards::BoardPtr board = boards::rk3588Hdmi();
        CameraFinder finder(board);
        const CameraEntries first = finder.find();
        QCOMPARE(first.cameras.size(), 1U);
        QCOMPARE(finder.find(), first);
        QCOMPARE(board->takeOpenedPaths(), std::vector<std::string>{"/dev/video0"});
    }

    void aBoardWhoseSensorFailedToProbeSaysSo() {
        const boards::BoardPtr board = boards::raspberryPi5(boards::SensorProbe::Fails);
        QVERIFY(mentions(text(CameraFinder(board).find().problems.at(0).message),
                         {"rp1-cfe", "no sensor", "framescope pipeline /dev/media0"}));
        const PipelineReview review = must(reviewPipelineAt(board, "/dev/media0", {}));
        QCOMPARE(review.problems.at(0).kind, "no-sensor");
        QVERIFY(mentions(text(joined(review.notes, " ")), {"imx219", "chip id"}));
    }

    void rowsThatWereNotWrittenAreShown() {
        const boards::BoardPtr board = boards::raspberryPi5();
        BoardSession session(board, {.fourcc = V4L2_PIX_FMT_SRGGB8, .size = vga});
        board->setRowsWritten(piSensor, 100);
        must(session.start());
        // Marking goes on for as long as it finds something.
        for (int count = 0; count < 10; ++count) {
            const Frame frame = session.frame();
            QCOMPARE(frame.unwrittenBytes, 380 * 640);
            QVERIFY(mentions(text(frame.damage), {"rows 100 to 479", "UNFILLED"}));
            QCOMPARE(toByteArray(frame.bytes.last(8)), "UNFILLED");
        }
    }

    void laterFramesAreCheckedOnRequest() {
        for (const bool marksAll : {false, true}) {
            const boards::BoardPtr board = boards::raspberryPi5();
            BoardSession session(board, {.fourcc = V4L2_PIX_FMT_SRGGB8, .size = vga}, "/dev/video0",
                                 {.marksAllBuffers = marksAll});
            must(session.start());
            for (int count = 0; count < 10; ++count) {
                QCOMPARE(session.frame().unwrittenBytes, 0);
            }
            board->setRowsWritten(piSensor, 479);
            for (int count = 0; count < 10; ++count) {
                static_cast<void>(session.frame());
            }
            QCOMPARE(session.frame().unwrittenBytes, marksAll ? 640 : 0);
        }
    }

    void theMarkerNeverShowsInPadding() {
        BoardSession session(boards::raspberryPi5(),
                             {.fourcc = V4L2_PIX_FMT_SRGGB8, .size = vga, .strides = PlaneValues{704}});
        must(session.start());
        for (int count = 0; count < 10; ++count) {
            const Frame frame = session.frame();
            QCOMPARE(frame.unwrittenBytes, 0);
            QCOMPARE(toByteArray(frame.bytes.subspan(640, 64)), QByteArray(64, 0));
            QCOMPARE(toByteArray(frame.bytes.last(64)), QByteArray(64, 0));
        }
    }

    void aSilentSensorGetsAWholeReport() {
        const boards::BoardPtr board = boards::raspberryPi5();
        BoardSession session(board, {.size = vga});
        board->setSilent(piSensor, true);
        must(session.start());
        QVERIFY(!must(session.next(nullptr, 0)).frame);
        board->log("usb 1-1: new device");
        board->log("imx219 10-0010: i2c write failed <b>\x1b[2J");
        const CameraReport report = reportOn(*session.camera(), {.silentSeconds = 3});
        const QString all = text(report.text());
        QVERIFY(mentions(all, {"Route from 'imx219 10-0010' to 'rp1-cfe-csi2_ch0'", "SRGGB10_1X10 640x480",
                               "Link frequency: 456000000 Hz", "no fault is flagged", "Status log",
                               "imx219 10-0010:exposure=1600", "i2c write failed <b>\\x1b",
                               "no frame has come for 3 seconds"}));
        QVERIFY(!all.contains("usb 1-1"));
        QVERIFY(mentions(text(report.causes.at(0)), {"I2C", "i2c write failed"}));
        QVERIFY(mentions(text(report.causes.at(1)), {"lanes"}));

        board->setLogReadable(false);
        QVERIFY(mentions(text(reportOn(*session.camera(), {}).text()), {"Kernel log"}));
        QVERIFY(reportOn(*session.camera(), {}).causes.empty());
    }

    void aNodeThatIsWaitedForIsTheFirstCause() {
        const boards::BoardPtr board = boards::raspberryPi5();
        must(BoardSession(board, {.size = vga}).start());
        QCOMPARE(board->setLink("csi2", 5, "rp1-cfe-embedded", 0, true), 0);
        BoardSession session(board, {}, "/dev/video0", {.keepsPipeline = true});
        must(session.start());
        QVERIFY(!must(session.next(nullptr, 0)).frame);
        QVERIFY(mentions(text(reportOn(*session.camera(), {.silentSeconds = 3}).causes.at(0)),
                         {"until 'rp1-cfe-embedded' streams too"}));
    }
};

} // namespace framescope::test

REGISTER_SUITE(RealDriversTest)
#include "real_drivers_test.moc"
