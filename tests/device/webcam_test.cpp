#include "core/base/descriptor.hpp"
#include "tests/device/drivers.hpp"
#include "tests/device/vivid.hpp"
#include "tests/support/suite.hpp"

#include <QJsonArray>

#include <fcntl.h>
#include <linux/videodev2.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <thread>

namespace framescope::test {

/// The kernel's uvcvideo and v4l2loopback, through the command line.
class WebcamTest : public QObject {
    Q_OBJECT

    using Fault = UsbCamera::Fault;

    static constexpr qsizetype yuyvBytes = qsizetype{2} * 160 * 120;

    static Outcome capture(const QString& node, const QString& output, const QString& options) {
        return runFramescope(QStringList{"capture", node, output} + options.split(' '));
    }

private slots:
    void aWebcamIsOneCameraWithNothingToSetUp() {
        const UsbCamera camera({.name = "Desk Station"});
        const QJsonValue cameras = runFramescope({"devices", "--json"}).json()["cameras"];
        QCOMPARE(cameras.toArray().size(), 1);
        QCOMPARE(cameras[0]["nodes"].toArray().size(), 1);
        QVERIFY(mentions(cameras[0]["name"].toString(), {"Desk"}));
        QCOMPARE(runFramescope({"pipeline", camera.path()}).status, 0);
        const Outcome outcome = capture(camera.path(), "-", "-f YUYV --count 6");
        QCOMPARE(outcome.output, UsbCamera::frameOf(yuyvBytes).repeated(6));
        QVERIFY(!outcome.errors.contains("warning"));
    }

    void mjpegIsRecordedAndDecoded() {
        const UsbCamera camera;
        const Scratch scratch;
        QCOMPARE(capture(camera.path(), scratch.path("a"), "-f MJPEG --count 2").status, 0);
        QCOMPARE(readFile(scratch.path("a")), v4l2Ctl(camera.path(), "--stream-mmap --stream-count=2 --stream-to=-"));
        const QJsonValue rgb =
            runFramescope({"probe", scratch.path("a"), "--frame", "1", "--at", "80,60", "--json"}).json()["rgb"];
        QVERIFY(rgb[0].toInt() > 250 && rgb[1].toInt() < 5);
    }

    void theRateSurvivesAChangeOfSize() {
        const UsbCamera camera;
        v4l2Ctl(camera.path(), "--set-parm 10");
        QVERIFY(mentions(capture(camera.path(), "-", "--count 1").errors, {"160x120, stride 320, 10 fps"}));
        QVERIFY(mentions(capture(camera.path(), "-", "-s 80x60 --count 1").errors, {"80x60, stride 160, 10 fps"}));
    }

    void packedSamplesUnderAnUnpackedNameAreSaidAndOpen() {
        const UsbCamera camera;
        const Scratch scratch;
        QVERIFY(mentions(capture(camera.path(), scratch.path("a"), "-f Y10 --count 1").errors,
                         {"warning", "stride of 200 bytes is too short", "Y10P"}));
        // The bytes count up from 0, so the second pixel has 1 in its top eight bits, and bits 3 and 2 of the 4 below.
        const Outcome probe = runFramescope({"probe", scratch.path("a"), "--at", "1,0"});
        QCOMPARE(probe.status, 0);
        QVERIFY(mentions(probe.output, {"Y10P", "= 5\n"}));
    }

    void aControlThatFailsHidesNoOther() {
        const UsbCamera camera({.faults = {Fault::BadContrast}});
        const Outcome outcome = runFramescope({"devices", "--controls", camera.path()});
        QVERIFY(mentions(outcome.output, {"brightness", "saturation", "gain", "zoom_absolute"}));
        QVERIFY(mentions(outcome.errors, {"0x00980901", "left out"}));
        QCOMPARE(capture(camera.path(), "-", "--count 1 --control gain=7").status, 0);
    }

    void aControlThatIsNotReadyIsNotBlamedOnAStream() {
        const UsbCamera camera({.faults = {Fault::NotReady}});
        const QString errors = capture(camera.path(), "-", "--count 1 --control brightness=1").errors;
        QVERIFY(mentions(errors, {"not ready", "brightness"}));
        QVERIFY(!errors.contains("streams"));
    }

    void aStallIsNotBlamedOnAPipeline() {
        const UsbCamera camera({.faults = {Fault::Isochronous, Fault::StallOnStart}});
        const QString errors = capture(camera.path(), "-", "--count 1").errors;
        QVERIFY(mentions(errors, {"USB camera stalled"}));
        QVERIFY(!errors.contains("media"));
    }

    void shortFramesAreCountedOrTheirLossIsExplained() {
        for (const bool isKept : {true, false}) {
            loadDriver("uvcvideo", {isKept ? "nodrop=1" : "nodrop=0"});
            const UsbCamera camera({.faults = {Fault::ShortFrames}});
            const Outcome outcome = capture(camera.path(), "-", isKept ? "--count 3" : "--count 3 --timeout 1");
            QCOMPARE(outcome.output, UsbCamera::frameOf(yuyvBytes - 64).repeated(isKept ? 3 : 0));
            const QStringList expected = isKept ? QStringList{"3 with the error flag", "3 short"}
                                                : QStringList{"delivered no frame", "Likely causes", "nodrop=1"};
            QVERIFY(mentions(outcome.errors, expected));
        }
    }

    void anUnplugKeepsEveryFrame() {
        UsbCamera camera;
        const Scratch scratch;
        QProcess process;
        process.start(programPath(), {"capture", camera.path(), scratch.path("a")});
        // NOLINTNEXTLINE(readability-math-missing-parentheses): within the macro.
        QTRY_VERIFY_WITH_TIMEOUT(QFileInfo(scratch.path("a")).size() > 2 * yuyvBytes, 60'000);
        camera.unplug();
        QVERIFY(process.waitForFinished());
        QCOMPARE(process.exitCode(), 2);
        QVERIFY(mentions(process.readAllStandardError(), {"was disconnected", "holds"}));
        QVERIFY(readFile(scratch.path("a")).startsWith(UsbCamera::frameOf(yuyvBytes).repeated(2)));
    }

    void aDiskThatStallsCostsNoFrames() {
        const UsbCamera camera;
        const Scratch scratch;
        const QString fifo = scratch.fifo();
        const Descriptor keptOpen(::open(qPrintable(fifo), O_RDONLY | O_NONBLOCK));
        QProcess process;
        process.setReadChannel(QProcess::StandardError);
        process.start(programPath(), {"capture", camera.path(), fifo, "--count", "20", "--fps", "10"});
        // Nothing is read until the camera has delivered them all.
        QString errors;
        while (!errors.contains("from memory") && process.waitForReadyRead(60'000)) {
            errors += process.readAll();
        }
        QVERIFY(mentions(errors, {"from memory"}));
        QCOMPARE(readFile(fifo), UsbCamera::frameOf(yuyvBytes).repeated(20));
        QVERIFY(process.waitForFinished());
        QVERIFY(mentions(process.readAll(), {"20 frames"}));
    }

    void aLoopbackSaysThatItHasNoWriter_data() {
        QTest::addColumn<QString>("parameter");
        QTest::newRow("it has no format") << "exclusive_caps=0";
        QTest::newRow("it is an output") << "exclusive_caps=1";
    }
    void aLoopbackSaysThatItHasNoWriter() {
        QFETCH(const QString, parameter);
        const QString node = loadDriver("v4l2loopback", {parameter}).at(0);
        const QString errors = capture(node, "-", "--count 1").errors;
        QVERIFY(mentions(errors, {"no writer"}));
        QCOMPARE(errors.count('\n'), 1);

        const Descriptor output(::open(qPrintable(node), O_WRONLY));
        v4l2_format format{.type = V4L2_BUF_TYPE_VIDEO_OUTPUT};
        format.fmt.pix = {.width = 160, .height = 120, .pixelformat = V4L2_PIX_FMT_YUYV};
        QCOMPARE(::ioctl(output.get(), VIDIOC_S_FMT, &format), 0);
        const QByteArray frame = UsbCamera::frameOf(yuyvBytes);
        QCOMPARE(::write(output.get(), frame.constData(), yuyvBytes), yuyvBytes);
        const std::jthread writer([&](const std::stop_token& stop) {
            while (!stop.stop_requested() && ::write(output.get(), frame.constData(), yuyvBytes) > 0) {
                QTest::qSleep(50);
            }
        });
        QCOMPARE(capture(node, "-", "--count 5").output, frame.repeated(5));
    }
};

} // namespace framescope::test

REGISTER_SUITE(WebcamTest)
#include "webcam_test.moc"
