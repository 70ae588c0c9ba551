#include "tests/support/board_session.hpp"

#include <linux/media-bus-format.h>
#include <linux/videodev2.h>

namespace framescope::test {

/// Starting cameras on boards that the rig has no driver for. vimc's share is in tests/device.
class PipelineStartTest : public QObject {
    Q_OBJECT

    static constexpr const char* imx219 = "imx219 10-0010";
    static constexpr Size vga{640, 480};

    static QStringList formatsOf(const Camera& camera) {
        QStringList names;
        for (const FormatOffer& offer : camera.formats()) {
            names << text(offer.name());
        }
        names.sort();
        return names;
    }

private slots:
    void aFreshBoardGivesAPicture_data() {
        QTest::addColumn<boards::BoardPtr>("board");
        QTest::addColumn<QString>("path");
        QTest::addColumn<QString>("size");
        using boards::StreamsApi;
        QTest::newRow("Raspberry Pi 5") << boards::raspberryPi5() << "/dev/video0" << "3280x2464";
        QTest::newRow("IPU6") << boards::ipu6Laptop() << "/dev/video8" << "1280x800";
        QTest::newRow("IPU6, a node that needs a route") << boards::ipu6Laptop() << "/dev/video19" << "1932x1092";
        QTest::newRow("IPU6 without streams") << boards::ipu6Laptop(StreamsApi::Off) << "/dev/video16" << "1932x1092";
        QTest::newRow("i.MX8") << boards::imx8Isi() << "/dev/video1" << "640x480";
        QTest::newRow("i.MX8 without streams") << boards::imx8Isi(StreamsApi::Off) << "/dev/video1" << "640x480";
        QTest::newRow("rkisp1") << boards::rkisp1() << "/dev/video0" << "3280x2464";
    }
    void aFreshBoardGivesAPicture() {
        QFETCH(const boards::BoardPtr, board);
        QFETCH(const QString, path);
        QFETCH(const QString, size);
        BoardSession session(board, {}, path.toStdString());
        must(session.start());
        QCOMPARE(text(toText(session.format().size)), size);
        QVERIFY(session.deliversTheScene());
        QVERIFY(!session.changes().isEmpty());

        // It stays set up, and is then left alone.
        session.stop();
        const std::string valid = board->snapshot();
        must(session.start());
        QCOMPARE(session.changes(), "");
        session.stop();
        QCOMPARE(board->snapshot(), valid);
    }

    void everyOfferCanBeCaptured_data() { aFreshBoardGivesAPicture_data(); }
    void everyOfferCanBeCaptured() {
        QFETCH(const boards::BoardPtr, board);
        QFETCH(const QString, path);
        BoardSession session(board, {}, path.toStdString());
        session.prepareOffers();
        must(session.open());
        const std::vector<FormatOffer> offers = session.camera()->formats();
        QVERIFY(!offers.empty());
        for (const FormatOffer& offer : offers) {
            const Size smallest = std::ranges::min(session.camera()->sizes(offer.fourcc).sizes, {}, &Size::pixels);
            session.change({.fourcc = offer.fourcc, .size = smallest});
            must(session.start());
            QCOMPARE(session.remarks(), "");
            QVERIFY2(session.deliversTheScene(), offer.name().c_str());
            // The offers are the same while it streams.
            QCOMPARE(session.camera()->formats(), offers);
        }
    }

    void onlyTheSensorsModesAreOffered() {
        BoardSession session(boards::raspberryPi5());
        must(session.open());
        QCOMPARE(formatsOf(*session.camera()), QStringList({"SRGGB10P", "SRGGB8"}));
        const std::vector<Size> modes = {{3280, 2464}, {1920, 1080}, {1640, 1232}, vga};
        QCOMPARE(session.camera()->sizes(V4L2_PIX_FMT_SRGGB8).sizes, modes);
        // This ISP lets its output be given any Bayer order, and passes the sensor's.
        BoardSession throughIsp(boards::rkisp1());
        must(throughIsp.open());
        QCOMPARE(formatsOf(*throughIsp.camera()).filter("SBGGR"), QStringList());
        session.change({.fourcc = V4L2_PIX_FMT_YUYV});
        QVERIFY(mentions(errorOf(session.start()), {"does not offer the format YUYV", imx219, "SRGGB10P"}));
        session.change({.size = Size{1900, 1000}});
        must(session.start());
        QCOMPARE(session.remarks(), "Asked for the size 1900x1000; the driver granted 1920x1080.");
    }

    void aScalerMakesASizeThatTheSensorLacks() {
        const boards::BoardPtr nxp = boards::imx8Isi();
        BoardSession composing(nxp, {.size = Size{800, 600}});
        must(composing.start());
        QCOMPARE(composing.format().size, (Size{800, 600}));
        QCOMPARE(nxp->padFormat("ov5640 1-003c", 0).width, 1280U);

        const boards::BoardPtr rockchip = boards::rkisp1();
        BoardSession resizing(rockchip, {.fourcc = V4L2_PIX_FMT_NV12, .size = Size{1280, 720}});
        must(resizing.start());
        QCOMPARE(resizing.remarks(), "");
        // This driver would keep its first crop of 800x600, and show a corner.
        const boards::WireFormat mode = rockchip->padFormat("imx219 1-0010", 0);
        QCOMPARE(rockchip->crop("rkisp1_isp", 0), (boards::PadArea{0, 0, mode.width, mode.height}));
        QCOMPARE(rockchip->crop("rkisp1_resizer_mainpath", 0), (boards::PadArea{0, 0, mode.width, mode.height}));
    }

    void bayerDataIsNeverAskedToBeScaled() {
        const boards::BoardPtr board = boards::rkisp1();
        BoardSession session(board, {.fourcc = V4L2_PIX_FMT_NV12, .size = Size{1280, 720}});
        must(session.start());
        session.change({.fourcc = V4L2_PIX_FMT_SRGGB10});
        must(session.start());
        const boards::WireFormat mode = board->padFormat("imx219 1-0010", 0);
        QCOMPARE(session.format().size.width, static_cast<int>(mode.width));
        QVERIFY(mentions(session.remarks(), {"Asked for the size 1280x720"}));
    }

    void aSiblingThatCanRunTooStaysLinked() {
        const boards::BoardPtr board = boards::rkisp1();
        QCOMPARE(board->setLink("rkisp1_isp", 2, "rkisp1_resizer_selfpath", 0, false), 0);
        must(BoardSession(board, {.fourcc = V4L2_PIX_FMT_NV12, .size = vga}, "/dev/video1").start());
        QVERIFY(board->isLinked("rkisp1_isp", 2, "rkisp1_resizer_mainpath"));
    }

    void aNodeThatDrivesItsSensorIsRestoredAndNotReset() {
        const boards::BoardPtr board = boards::legacyUnicam();
        must(BoardSession(board, {.size = vga, .framesPerSecond = 10}).start());
        QCOMPARE_LT(std::abs(board->frameRate(imx219) - 10), 0.01);
        const QString found = text(board->snapshot());
        must(BoardSession(board).start());
        board->setStartError(imx219, EREMOTEIO);
        QVERIFY(!BoardSession(board, {.size = Size{1920, 1080}}).start());
        QCOMPARE(text(board->snapshot()).split('\n'), found.split('\n'));
    }

    void whatLibcameraLeftOnIsSwitchedOff() {
        const boards::BoardPtr board = boards::raspberryPi5();
        QCOMPARE(board->setLink("csi2", 4, "pisp-fe", 0, true), 0);
        QCOMPARE(board->setLink("csi2", 5, "rp1-cfe-embedded", 0, true), 0);
        QCOMPARE(board->setLink("pisp-fe", 2, "rp1-cfe-fe_image0", 0, true), 0);
        BoardSession session(board, {.size = vga});
        must(session.start());
        QVERIFY(session.deliversTheScene());
        QVERIFY(mentions(session.changes(), {"'csi2':5 -> 'rp1-cfe-embedded':0 to off"}));
    }

    void aSinkLeftAtFieldAnyIsFoundAndMended() {
        const boards::BoardPtr board = boards::raspberryPi5();
        BoardSession session(board, {.size = vga});
        must(session.start());
        session.stop();
        QCOMPARE(board->setPadFormat("csi2", 0, {MEDIA_BUS_FMT_SRGGB10_1X10, 640, 480, V4L2_FIELD_ANY}), 0);
        const PipelineReview review = must(reviewPipelineAt(board, "/dev/video0", {}));
        QCOMPARE(review.problems.at(0).fields, std::vector<std::string>{"field"});
        must(session.start());
        QVERIFY(session.deliversTheScene());
    }

    void aSensorIsChosenByName() {
        const boards::BoardPtr board = boards::imx8Isi(boards::StreamsApi::On, boards::SensorPorts::Shared);
        for (const char* sensor : {"ov5640 2", "ov5640 1-003c"}) {
            BoardSession session(board, {}, "/dev/video0", {.sensor = sensor});
            must(session.start());
            QVERIFY(session.deliversTheScene());
            QCOMPARE(board->isStreaming("ov5640 2-003c"), sensor == std::string("ov5640 2"));
        }
        QVERIFY(mentions(errorOf(BoardSession(board, {}, "/dev/video0", {.sensor = "ov"}).start()),
                         {"fits several", "'ov5640 2-003c'"}));
    }

    void aFailedStartRestoresEverything_data() { aFreshBoardGivesAPicture_data(); }
    void aFailedStartRestoresEverything() {
        QFETCH(const boards::BoardPtr, board);
        QFETCH(const QString, path);
        BoardSession session(board, {.size = Size{1640, 1232}, .framesPerSecond = 15}, path.toStdString());
        must(session.open());
        board->setStartError(session.camera()->sensorName(), ENXIO);
        const QString found = text(board->snapshot());
        const Status status = session.start();
        QVERIFY(mentions(errorOf(status), {"I2C"}));
        QCOMPARE(status.error().code, ErrorCode::Io);
        QCOMPARE(text(board->snapshot()).split('\n'), found.split('\n'));
    }

    void keepingThePipelineForbidsEveryChange() {
        const boards::BoardPtr board = boards::ipu6Laptop();
        const std::string found = board->snapshot();
        // This driver gives ENODEV for a missing route, which is no unplug.
        const Status status = BoardSession(board, {}, "/dev/video9", {.keepsPipeline = true}).start();
        QVERIFY(mentions(errorOf(status),
                         {"is off", "no active route from pad 0 to pad 2", "framescope pipeline /dev/video9"}));
        QVERIFY(status.error().code != ErrorCode::Disconnected);
        QCOMPARE(board->snapshot(), found);
    }

    void anotherProgramsStreamIsNeverDisturbed() {
        const boards::BoardPtr board = boards::rkisp1();
        must(BoardSession(board, {.size = vga}, "/dev/video1").start());
        QCOMPARE(board->streamElsewhere("/dev/video1"), 0);
        const std::string running = board->snapshot();
        for (const char* path : {"/dev/video0", "/dev/video1"}) {
            QVERIFY(mentions(errorOf(BoardSession(board, {.size = Size{1920, 1080}}, path).start()),
                             {"busy", "fuser -v /dev/video1"}));
            QVERIFY(mentions(errorOf(BoardSession(board, {}, path).start({"exposure=10"})), {"busy"}));
        }
        QCOMPARE(board->snapshot(), running);
    }

    void twoCamerasShareACrossbar() {
        for (const boards::StreamsApi streams : {boards::StreamsApi::On, boards::StreamsApi::Off}) {
            const boards::BoardPtr board = boards::imx8Isi(streams);
            BoardSession first(board, {.size = Size{320, 240}});
            BoardSession second(board, {.size = Size{160, 120}}, "/dev/video1");
            must(first.start());
            must(second.start());
            QVERIFY(first.deliversTheScene() && second.deliversTheScene());
        }
    }

    void controlsHoldAlthoughTheModeResetsThem() {
        const boards::BoardPtr board = boards::raspberryPi5();
        BoardSession session(board, {.size = vga});
        // The exposure is out of range until the blanking is set.
        must(session.start({"exposure=5000", "imx219:vertical_blanking=6000", "focus_absolute=7"}));
        QCOMPARE(board->controlInForce(imx219, V4L2_CID_EXPOSURE), 5000);
        QCOMPARE(board->control("dw9807 10-000c", V4L2_CID_FOCUS_ABSOLUTE), 7);
        const Sidecar sidecar = must(must(parseSidecar(sidecarHead(session.describe({})) + std::string(sidecarTail))));
        QCOMPARE(sidecar.controls.at("exposure"), ControlValue(5000));
        QCOMPARE(sidecar.pipeline->sensor, imx219);
        QCOMPARE(sidecar.pipeline->route.front(), (PadRecord{imx219, 0, 0, "SRGGB10_1X10", vga}));
        QCOMPARE(must(sidecar.pipeline->predictedRate), board->frameRate(imx219));

        session.change({.size = Size{1640, 1232}});
        must(session.start());
        QCOMPARE(board->controlInForce(imx219, V4L2_CID_EXPOSURE), 5000);
        QCOMPARE(board->controlInForce(imx219, V4L2_CID_VBLANK), 6000);
    }

    void theRateIsSetAndPredicted() {
        const boards::BoardPtr raw = boards::raspberryPi5();
        BoardSession byBlanking(raw, {.size = vga, .framesPerSecond = 10});
        must(byBlanking.start());
        QCOMPARE_LT(std::abs(raw->frameRate(imx219) - 10), 0.01);
        HealthMeter meter = byBlanking.newHealthMeter();
        meter.count(byBlanking.frame());
        meter.count(byBlanking.frame());
        QCOMPARE(text(meter.health().summary()), "2 frames, 10.0 fps (10.0 fps predicted), 0 lost");

        const boards::BoardPtr yuv = boards::imx8Isi();
        BoardSession byInterval(yuv, {.framesPerSecond = 15});
        must(byInterval.start());
        QCOMPARE(yuv->frameRate("ov5640 1-003c"), 15.0);
        QCOMPARE(byInterval.camera()->rates(byInterval.format().fourcc, vga).rates, (std::vector{15.0, 30.0, 60.0}));
    }

    void aFlipChangesTheBayerOrder_data() {
        QTest::addColumn<boards::BoardPtr>("board");
        QTest::newRow("the driver says so") << boards::raspberryPi5();
        QTest::newRow("it states the old order until the format is set") << boards::rkisp1();
    }
    void aFlipChangesTheBayerOrder() {
        QFETCH(const boards::BoardPtr, board);
        BoardSession session(board, {.fourcc = V4L2_PIX_FMT_SRGGB8, .size = vga});
        must(session.start());
        must(session.start({"horizontal_flip=1"}));
        QCOMPARE(session.remarks(), "Asked for the format SRGGB8; the driver granted SGRBG8.");
        QVERIFY(session.deliversTheScene());
    }

    void controlsThatTheNodeInheritsAreListedOnce() {
        BoardSession session(boards::legacyUnicam(), {.size = vga});
        must(session.start({"exposure=100"}));
        QCOMPARE(std::ranges::count(session.camera()->controls().controls, "exposure", &Control::name), 1);
        QCOMPARE(session.camera()->sensorName(), imx219);
        QVERIFY(session.negotiated()->predictedRate);
    }

    void aSubDevicesEventsArrive() {
        const boards::BoardPtr board = boards::raspberryPi5();
        BoardSession session(board);
        must(session.open());
        session.camera()->watchControls(session.camera()->controls());
        QVERIFY(!must(session.next(nullptr, 0)).events.controlsChanged);
        QCOMPARE(board->setControl(imx219, V4L2_CID_ANALOGUE_GAIN, 9), 0);
        QVERIFY(must(session.next(nullptr, 0)).events.controlsChanged);
    }

    void aReceiverBehindTheNodeFollowsItsSignal() {
        constexpr const char* bridge = "tc358743 10-000f";
        const boards::BoardPtr board = boards::unicamWithHdmi();
        BoardSession session(board);
        QVERIFY(mentions(errorOf(session.start()), {"no EDID", "--set-edid", text(board->pathOf(bridge))}));
        board->setHasEdid(bridge, true);
        must(session.start());
        QCOMPARE(session.negotiated()->signal, "1280x720p60");
        QVERIFY(session.deliversTheScene());

        // This driver answers every question about its format with the one in force.
        session.change({.fourcc = V4L2_PIX_FMT_UYVY});
        must(session.start());
        QCOMPARE(board->padFormat(bridge, 0).code, MEDIA_BUS_FMT_UYVY8_1X16);

        board->setSignal(bridge, boards::HdmiSignal{640, 480});
        QVERIFY(must(session.next(nullptr, 0)).events.sourceChanged);
        session.followSourceChange();
        must(session.start());
        QCOMPARE(session.format().size, vga);
        QVERIFY(session.deliversTheScene());
    }

    void aPipelineThatCannotBeReadIsSaidToBeSo() {
        const boards::BoardPtr board = boards::raspberryPi5();
        must(BoardSession(board, {.size = vga}).start());
        board->forbid(board->pathOf(imx219));
        const PipelineReview review = must(reviewPipelineAt(board, "/dev/video0", {}));
        QCOMPARE(review.problems.at(0).kind, "incomplete");
        QVERIFY(mentions(errorOf(BoardSession(board, {.size = Size{1920, 1080}}).start()),
                         {"neither checked nor set", text(board->pathOf(imx219))}));
        QVERIFY(mentions(errorOf(BoardSession(board).start({"exposure=9"})), {"no control named", "are left out"}));
        board->forbid("/dev/media0");
        QVERIFY(mentions(errorOf(BoardSession(board, {.size = Size{1920, 1080}}).start()),
                         {"refused to stream", "/dev/media0"}));
        BoardSession session(board);
        must(session.start());
        QVERIFY(mentions(session.remarks(), {"neither checked nor set up", "/dev/media0"}));
    }
};

} // namespace framescope::test

REGISTER_SUITE(PipelineStartTest)
#include "pipeline_start_test.moc"
