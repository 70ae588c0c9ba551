#include "core/capture/negotiate.hpp"
#include "core/capture/stream.hpp"
#include "core/open/open.hpp"
#include "core/store/commands.hpp"
#include "tests/device/vivid.hpp"
#include "tests/support/files.hpp"
#include "tests/support/frames.hpp"
#include "tests/support/release.hpp"

#include <QJsonArray>
#include <QProcess>

#include <csignal>

namespace framescope::test {

/// The devices and capture subcommands.
class CommandsTest : public QObject {
    Q_OBJECT

    static constexpr qint64 barsFrameBytes = qint64{2} * 160 * 128;

    static Outcome capture(const QString& output, const QString& options) {
        return runFramescope(QStringList{"capture", singlePlanar, output} + options.split(' '));
    }

    /// How many frames open with no options and show the bars. The sidecar must list them, give or take the last.
    static qint64 wholeFramesIn(const QString& path) {
        const SourceRequest request{path.toStdString()};
        const auto clip = must(openClip(request));
        const Reading reading = must(optionsFor(request, clip->info()).reading());
        qint64 whole = 0;
        for (qint64 index = 0; index < must(clip->frameCount(reading.layout)); ++index) {
            const FrameView view = must(FrameView::open(must(clip->read(index, reading.layout)), reading));
            whole += view.isComplete() && distanceFromColourBars(view) <= 4 ? 1 : 0;
        }
        return whole - jsonOf(readFile(path + ".json"))["frames"].toArray().size() <= 1 ? whole : -1;
    }

private slots:
    void init() { prepareBars(singlePlanar); }

    void devicesKeepsTheFirstReleasesJson() {
        v4l2Ctl(singlePlanar, "--set-input 0 -c brightness=128,test_pattern=0");
        const Outcome outcome = runFramescope({"devices", "--json", "--controls", singlePlanar});
        // That release ran on Linux 6.1, whose vivid had another name for the input.
        const QByteArray released = readFile(releasedPath("devices.json")).replace("Webcam 0", "Webcam 000-0");
        QCOMPARE(departuresFrom(jsonOf(released), outcome.json()), QStringList());
    }

    void devicesListsCamerasAndNoOtherNode() {
        QVERIFY(QFile::exists("/dev/video2") && QFile::exists("/dev/video3"));
        const Outcome outcome = runFramescope({"devices", "--json", "--controls"});
        const QJsonValue devices = outcome.json()["devices"];
        QCOMPARE(devices.toArray().size(), 2);
        QCOMPARE(devices[0]["path"], singlePlanar);
        QCOMPARE(devices[0]["formats"][0]["name"], "YUYV");
        QCOMPARE(devices[0]["formats"].toArray().size(), v4l2Ctl(singlePlanar, "--list-formats").count("]: '"));
        QCOMPARE(devices[0]["formats"][0]["size_range"]["step"]["width"], 2);
        QCOMPARE(devices[0]["controls"][0]["name"], "brightness");
        QCOMPARE(devices[1]["multi_planar"], true);
        QCOMPARE(devices[1]["formats"][0]["sizes"][0]["width"], 320);
        QVERIFY(mentions(runFramescope({"devices", "/dev/video2"}).errors +
                             runFramescope({"devices", "/dev/video3"}).errors,
                         {"output node", "metadata node"}));
    }

    void theSidecarDescribesTheRecording() {
        const Scratch scratch;
        const Outcome outcome = capture(
            scratch.path("a"),
            "--input 0 -f NV12 -s 330x190 --fps 25 --count 3 --control brightness=99 --control menu=menu_item_4");
        QVERIFY(mentions(outcome.errors, {"Asked for the size 330x190; the driver granted 320x180", "3 frames"}));
        const QJsonValue sidecar = jsonOf(readFile(scratch.path("a.json")));
        QCOMPARE(sidecar["version"], 1);
        QCOMPARE(sidecar["layout"]["width"], 320);
        QCOMPARE(sidecar["colorimetry"], QJsonObject({{"matrix", "601"}, {"range", "limited"}}));
        QCOMPARE(sidecar["device"]["driver"], "vivid");
        QCOMPARE(sidecar["frames_per_second"], 25);
        QCOMPARE(sidecar["controls"]["brightness"], 99);
        QCOMPARE(sidecar["controls"]["menu"], 4);
        QCOMPARE(sidecar["frames"][2]["length"], 320 * 180 * 3 / 2);
        QVERIFY(sidecar["frames"][2]["sequence"].toInt() >= 2);
        QVERIFY(sidecar["frames"][2]["timestamp_ns"].toInteger() > sidecar["frames"][0]["timestamp_ns"].toInteger());
        QVERIFY(mentions(v4l2Ctl(singlePlanar, "-C brightness"), {"99"}));
        v4l2Ctl(singlePlanar, "-c brightness=128");
    }

    void standardOutputHoldsOnlyFramesAndADeviceIsASource() {
        prepareBars(multiPlanar);
        QCOMPARE(runFramescope({"capture", multiPlanar, "-", "--count", "2"}).output.size(), 2 * barsFrameBytes);
        const QJsonValue probe =
            runFramescope({"probe", singlePlanar, "-f", "RGB24", "--at", "110,5", "--json"}).json();
        QCOMPARE(probe["rgb"], QJsonArray({255, 0, 0}));
    }

    void aCopiedV4l2CtlCommandCapturesInTheLayout() {
        prepareBars(multiPlanar);
        const Reading reading{{.format = &formatNamed("NV12M"), .size = {160, 128}, .strides = {192, 256}},
                              {Matrix::Bt709, Range::Full}};
        const Scratch scratch;
        const QString command = text(must(commandFor(Tool::V4l2Ctl, {{multiPlanar}, SourceKind::Device, reading})));
        const Outcome outcome = run("sh", {"-c", R"(cd "$0" && )" + command, scratch.path("")});
        QVERIFY(mentions(QString(outcome.output).simplified(),
                         {"'NM12'", "Bytes per Line : 192", "Bytes per Line : 256", "Rec. 709", "Full Range"}));
        const FrameView view = viewOf(readFile(scratch.path("frame.raw")), reading);
        QVERIFY(view.isComplete());
        QCOMPARE_LE(distanceFromColourBars(view), vividTolerance(view.format()));
        v4l2Ctl(multiPlanar, "-v pixelformat=YUYV,ycbcr=default,quantization=default");
    }

    void badRequestsAreExplainedAndReplaceNothing() {
        const Scratch scratch;
        const QString output = scratch.write("a", "old");
        QVERIFY(mentions(capture(output, "-f Y10P").errors, {"does not offer", "Y10P", "YUYV"}));
        QVERIFY(mentions(capture(output, "--input 9").errors, {"no input 9", "HDMI"}));
        QVERIFY(mentions(capture(output, "--control contrast=300 --count 1").errors, {"0 to 255"}));
        QVERIFY(mentions(capture(output, "--control bright=1").errors, {"no control named 'bright'"}));
        const Device other = must(Device::open(singlePlanar));
        const auto held = must(Stream::start(other, must(negotiate(other, {})).format));
        const Outcome busy = capture(output, "--count 1");
        QCOMPARE(busy.status, 2);
        QVERIFY(mentions(busy.errors, {"busy", "fuser -v /dev/video0"}));
        QCOMPARE(readFile(output), "old");
        QCOMPARE(scratch.names(), QStringList{"a"});
    }

    void aForbiddenDeviceNamesTheCure() {
        // A copy, since the build may lie in a home folder that others cannot enter.
        QVERIFY(QFile::copy(programPath(), "/tmp/framescope"));
        const Outcome outcome = run("setpriv", {"--reuid=65534", "--regid=65534", "--clear-groups", "/tmp/framescope",
                                                "capture", singlePlanar, "-"});
        QCOMPARE(outcome.status, 2);
        QVERIFY(mentions(outcome.errors, {"Permission denied", "usermod -aG video"}));
    }

    void everyFinishedFrameOpensAfter_data() {
        QTest::addColumn<int>("status");
        QTest::addColumn<QString>("message");
        QTest::newRow("Ctrl+C") << 0 << "holds";
        QTest::newRow("SIGKILL") << SIGKILL << "Capturing";
        QTest::newRow("unplug") << 2 << "disconnected";
    }
    void everyFinishedFrameOpensAfter() {
        QFETCH(const int, status);
        QFETCH(const QString, message);
        const Scratch scratch;
        QProcess process;
        process.start(programPath(), {"capture", singlePlanar, scratch.path("a")});
        // NOLINTNEXTLINE(readability-math-missing-parentheses): within the macro.
        QTRY_VERIFY_WITH_TIMEOUT(QFileInfo(scratch.path("a")).size() > 5 * barsFrameBytes, 60'000);
        if (status == 2) {
            run("v4l2-ctl", {"-c", "disconnect=1"});
        } else {
            kill(static_cast<pid_t>(process.processId()), status == 0 ? SIGINT : SIGKILL);
        }
        QVERIFY(process.waitForFinished());
        QCOMPARE(process.exitCode(), status);
        QVERIFY(mentions(process.readAllStandardError(), {message}));
        QCOMPARE(wholeFramesIn(scratch.path("a")), QFileInfo(scratch.path("a")).size() / barsFrameBytes);
    }

    void everyFinishedFrameOpensAfterTheDiskFills() {
        QVERIFY(QDir().mkpath("/tmp/small"));
        QCOMPARE(run("mount", {"-t", "tmpfs", "-o", "size=300k", "tmpfs", "/tmp/small"}).status, 0);
        const Outcome outcome = capture("/tmp/small/a", "--count 100");
        QCOMPARE(outcome.status, 2);
        QVERIFY(mentions(outcome.errors, {"disk is full", "holds 7 frames"}));
        QCOMPARE(wholeFramesIn("/tmp/small/a"), 7);
        QCOMPARE(QFileInfo("/tmp/small/a").size(), 7 * barsFrameBytes);
    }
};

} // namespace framescope::test

REGISTER_SUITE(CommandsTest)
#include "commands_test.moc"
