#include "tests/device/drivers.hpp"
#include "tests/device/vivid.hpp"
#include "tests/support/suite.hpp"

#include <QJsonArray>

namespace framescope::test {

/// Media-controller pipelines on the kernel's vimc driver, through the command line.
class VimcTest : public QObject {
    Q_OBJECT

    /// Small frames keep emulation quick.
    static constexpr const char* validState = R"(
        for side in A B; do media-ctl -V "'Sensor $side':0[fmt:SRGGB8_1X8/64x48 field:none colorspace:srgb]"; done
        media-ctl -l "'Debayer B':1->'Scaler':0[0],'RGB/YUV Input':0->'Scaler':0[0],'Debayer A':1->'Scaler':0[1]"
        media-ctl -V "'Scaler':0[fmt:RGB888_1X24/64x48 field:none colorspace:srgb]"
        for node in 0:RGGB 1:RGGB 2:RGB3; do
            v4l2-ctl -d ${node%:*} -v width=64,height=48,pixelformat=${node#*:},field=none,colorspace=srgb
        done)";

    static void runScript(const QString& script) {
        const Outcome outcome = run("sh", {"-ec", script});
        if (outcome.status != 0) {
            throw TestFailure((script + '\n' + outcome.output + outcome.errors).toStdString());
        }
    }

    /// Without the counters that vimc draws, its frames are all alike.
    static void stillThePicture() {
        runScript("for name in 'Sensor A' 'Sensor B' 'RGB/YUV Input'; do v4l2-ctl -d $(media-ctl -e \"$name\") -c "
                  "show_information=2; done");
    }

    static QByteArray state() {
        return run("sh",
                   {"-c",
                    "media-ctl -p; for node in 0 1 2; do v4l2-ctl -d $node -V; done; v4l2-ctl -d /dev/v4l-subdev0 -l"})
            .output;
    }

    /// Empty if the driver refuses.
    static QByteArray frameByV4l2Ctl(const QString& node) {
        return run("v4l2-ctl", {"-d", node, "--stream-mmap", "--stream-count=1", "--stream-to=-"}).output;
    }

    static Outcome capture(const QString& node, const QStringList& options = {}) {
        return runFramescope(QStringList{"capture", node, "-", "--count", "1"} + options);
    }

    static QString commandsOf(const Outcome& review) {
        return review.json()["commands"].toVariant().toStringList().join('\n');
    }

private slots:
    void init() {
        // A test may have left another driver on the first numbers.
        if (!QFile::exists(vimcMedia) || QFile::exists("/sys/module/v4l2loopback")) {
            unloadDriver("v4l2loopback");
            loadDriver("vimc");
        }
    }

    void everyNodeStreamsFromAFreshBoot_data() {
        QTest::addColumn<QString>("node");
        for (const char* node : {vimcRaw0, vimcRaw1, vimcRgb}) {
            QTest::newRow(node) << node;
        }
    }
    void everyNodeStreamsFromAFreshBoot() {
        QFETCH(const QString, node);
        loadDriver("vimc");
        stillThePicture();
        QCOMPARE(frameByV4l2Ctl(node), "");
        const Outcome first = capture(node);
        QVERIFY(mentions(first.errors, {"The pipeline was set up", "from RGB888_1X24 640x480 to SRGGB8_1X8 640x480"}));
        QCOMPARE(first.output.size(), (node == vimcRgb ? 3 : 1) * 640 * 480);
        QCOMPARE(first.output, frameByV4l2Ctl(node));
        QVERIFY(!capture(node).errors.contains("set up"));
    }

    void everyFormatThatIsOfferedIsAsV4l2CtlCapturesIt_data() {
        QTest::addColumn<QString>("node");
        QTest::addColumn<QString>("sensor");
        QTest::addColumn<int>("count");
        // The debayer cannot be unlinked from a sensor, takes the four orders in three depths, and gives RGB24.
        QTest::newRow("Raw Capture 0") << vimcRaw0 << "Sensor A" << 12;
        QTest::newRow("Raw Capture 1") << vimcRaw1 << "Sensor B" << 12;
        QTest::newRow("RGB from B") << vimcRgb << "Sensor B" << 1;
        QTest::newRow("RGB from the input") << vimcRgb << "RGB/YUV Input" << 3;
    }
    void everyFormatThatIsOfferedIsAsV4l2CtlCapturesIt() {
        QFETCH(const QString, node);
        QFETCH(const QString, sensor);
        QFETCH(const int, count);
        stillThePicture();
        const QJsonArray formats = runFramescope({"devices", node, "--sensor", sensor, "--json"})
                                       .json()
                                       .value("devices")[0]["formats"]
                                       .toArray();
        QCOMPARE(formats.size(), count);
        for (const auto& format : formats) {
            const Outcome ours =
                capture(node, {"-f", format.toObject()["name"].toString(), "-s", "96x64", "--sensor", sensor});
            QVERIFY2(ours.status == 0 && !ours.errors.contains("warning"), qPrintable(ours.errors));
            QVERIFY(mentions(v4l2Ctl(node, "-V"), {"96/64", format.toObject()["fourcc"].toString()}));
            QCOMPARE(ours.output, frameByV4l2Ctl(node));
        }
    }

    void everyBrokenStateIsNamedAndMended_data() {
        QTest::addColumn<QString>("damage");
        QTest::addColumn<QString>("node");
        QTest::addColumn<QString>("problem");
        QTest::addColumn<bool>("showsInText");
        const auto pad = [](const char* setting) { return QString("media-ctl -V \"%1\"").arg(setting); };
        const QString debayerOff = R"(media-ctl -l "'Debayer A':1->'Scaler':0[0]")";
        QTest::newRow("the sensor's size")
            << pad("'Sensor A':0[fmt:SGBRG10_1X10/80x60]") << vimcRgb << "format-mismatch Debayer A Scaler" << true;
        QTest::newRow("a code that the debayer refuses")
            << pad("'Sensor A':0[fmt:BGR888_1X24/64x48]") << vimcRaw0 << "format-mismatch Sensor A Debayer A" << true;
        QTest::newRow("the debayer's code")
            << pad("'Debayer A':0[fmt:SBGGR12_1X12/64x48]") << vimcRgb << "format-mismatch Sensor A Debayer A" << true;
        QTest::newRow("the debayer's field") << pad("'Debayer B':0[fmt:SRGGB8_1X8/64x48 field:top]") << vimcRaw1
                                             << "format-mismatch Sensor B Debayer B" << true;
        QTest::newRow("the scaler's input, seen from a raw node")
            << pad("'Scaler':0[fmt:BGR888_1X24/32x32]") << vimcRaw0 << "format-mismatch Debayer A Scaler" << true;
        QTest::newRow("the scaler's output") << pad("'Scaler':1[fmt:RGB888_1X24/128x96]") << vimcRgb
                                             << "format-mismatch Scaler RGB/YUV Capture" << false;
        QTest::newRow("the node's format")
            << "v4l2-ctl -d 1 -v pixelformat=BG10" << vimcRaw1 << "format-mismatch Sensor B Raw Capture 1" << false;
        QTest::newRow("the node's colour space")
            << "v4l2-ctl -d 0 -v colorspace=rec709" << vimcRaw0 << "format-mismatch Sensor A Raw Capture 0" << false;
        QTest::newRow("an idle sibling") << "v4l2-ctl -d 0 -v width=32" << vimcRgb
                                         << "format-mismatch Sensor A Raw Capture 0" << false;
        QTest::newRow("a link that is off") << debayerOff << vimcRgb << "link-disabled Debayer A Scaler" << true;
        QTest::newRow("two inputs at once")
            << R"(media-ctl -l "'Debayer B':1->'Scaler':0[1]"; v4l2-ctl -d 1 -v width=32)" << vimcRgb
            << "rival-link Debayer B Scaler" << true;
    }
    void everyBrokenStateIsNamedAndMended() {
        QFETCH(const QString, damage);
        QFETCH(const QString, node);
        QFETCH(const QString, problem);
        QFETCH(const bool, showsInText);
        const auto breakIt = [&] { runScript(validState + ('\n' + damage)); };
        stillThePicture();
        breakIt();
        QCOMPARE(frameByV4l2Ctl(node), "");
        const QByteArray broken = state();
        const Outcome review = runFramescope({"pipeline", node, "--json"});
        const Outcome ofText = runFramescope({"pipeline", "-", "--json", "--node", node}, mediaCtl(vimcMedia, {"-p"}));
        QCOMPARE(capture(node, {"--keep-pipeline"}).status, 2);
        QCOMPARE(state(), broken);
        QCOMPARE(review.status, 1);
        QCOMPARE(ofText.status, showsInText ? 1 : 0);
        QStringList problems;
        for (const auto& each : review.json()["problems"].toArray()) {
            problems << each.toObject()["kind"].toString() + ' ' +
                            each.toObject()["entities"].toVariant().toStringList().join(' ');
        }
        QVERIFY(mentions(problems.join('\n'), {problem}));

        runScript(commandsOf(review));
        const QByteArray mended = frameByV4l2Ctl(node);
        QVERIFY(!mended.isEmpty());
        if (showsInText) {
            breakIt();
            runScript(commandsOf(ofText));
            QCOMPARE(frameByV4l2Ctl(node), mended);
        }
        breakIt();
        QCOMPARE(capture(node).output, mended);
        QCOMPARE(runFramescope({"pipeline", node}).status, 0);
    }

    void theCommandsForAWholeGraphServeAsABootScript() {
        loadDriver("vimc");
        const QString script = commandsOf(runFramescope({"pipeline", vimcMedia, "--json"}));
        // Another driver takes the first numbers.
        unloadDriver("vimc");
        loadDriver("v4l2loopback");
        const QStringList nodes = loadDriver("vimc");
        runScript(script);
        QVERIFY(nodes.front() != vimcRaw0);
        QVERIFY(std::ranges::none_of(nodes, [](const QString& node) { return frameByV4l2Ctl(node).isEmpty(); }));
    }

    void aValidPipelineKeepsItsCropAndScaling() {
        runScript(validState + QString(R"(
            media-ctl -V "'Scaler':0[crop:(8,8)/32x24],'Scaler':1[fmt:RGB888_1X24/128x96]"
            v4l2-ctl -d 2 -v width=128,height=96)"));
        const QByteArray found = state();
        QCOMPARE(capture(vimcRgb).output.size(), 3 * 128 * 96);
        QCOMPARE(state(), found);
        QCOMPARE(capture(vimcRaw0, {"-f", "SBGGR10"}).status, 0);
        QVERIFY(mentions(state(), {"crop:(8,8)/32x24", "RGB888_1X24/128x96"}));
    }

    void aSoundPipelineGivesAScriptToo() {
        runScript(validState + QString(R"(
            media-ctl -V "'Scaler':0[crop:(8,8)/32x24]")"));
        const QByteArray found = mediaCtl(vimcMedia, {"-p"});
        const Outcome script = runFramescope({"pipeline", vimcMedia, "--commands"});
        QCOMPARE(script.status, 0);
        loadDriver("vimc");
        runScript(script.output);
        QCOMPARE(mediaCtl(vimcMedia, {"-p"}), found);
    }

    void aFieldOrderReachesTheNode() {
        runScript(validState);
        const QString errors = capture(vimcRaw0, {"--field", "interlaced"}).errors;
        QVERIFY(mentions(errors, {"Capturing SRGGB8 64x48, stride 64, field interlaced"}));
        loadDriver("vimc");
    }

    void aFailedAttemptRestoresWhatItFound() {
        runScript(validState);
        const QByteArray found = state();
        QVERIFY(mentions(capture(vimcRgb, {"--sensor", "Sensor B", "-s", "320x240", "--control", "hue=999"}).errors,
                         {"out of range"}));
        QVERIFY(mentions(capture(vimcRaw0, {"-s", "80x60", "--control", "contrast=3", "--control", "hue=999"}).errors,
                         {"out of range"}));
        QVERIFY(mentions(capture(vimcRgb, {"-f", "ARGB32"}).errors, {"does not offer", "--sensor 'RGB/YUV Input'"}));
        QVERIFY(mentions(capture(vimcRaw0, {"-s", "80x60", "--keep-pipeline"}).errors, {"disagree in size"}));
        QVERIFY(mentions(capture(vimcRgb, {"--sensor", "Sensor B", "--keep-pipeline"}).errors,
                         {"linked to the sensor 'Sensor A'"}));
        QCOMPARE(runFramescope({"capture", vimcRaw0, "/nowhere/a", "-s", "80x60"}).status, 2);
        QCOMPARE(state(), found);
    }

    void anotherProgramsStreamGoesOn() {
        runScript(validState);
        const QByteArray found = state();
        QProcess other;
        other.start("v4l2-ctl", {"-d", vimcRgb, "--stream-mmap", "--stream-to=-"});
        QVERIFY(other.waitForReadyRead(60'000));
        for (const QStringList& options : {QStringList(), {"-s", "80x60"}, {"--control", "contrast=3"}}) {
            QVERIFY(mentions(capture(vimcRaw0, options).errors, {"busy", "fuser -v /dev/video2"}));
        }
        QVERIFY(mentions(capture(vimcRgb, {"--sensor", "Sensor B"}).errors, {"busy"}));
        QCOMPARE(state(), found);
        QCOMPARE(capture(vimcRaw1, {"-s", "80x60"}).status, 0);
        other.readAll();
        QVERIFY(other.waitForReadyRead(60'000));
        other.kill();
        QVERIFY(other.waitForFinished());
    }

    void theSubDevicesControlsAreListedSetAndRecorded() {
        runScript(validState);
        const QString listed = runFramescope({"devices", "--controls", vimcRgb}).output;
        QVERIFY(mentions(listed, {"Controls of 'Sensor A'", "Controls of 'Lens A'", "Controls of 'Debayer A'"}));
        QVERIFY(!listed.contains("Sensor B"));
        const Scratch scratch;
        const Outcome outcome =
            runFramescope({"capture", vimcRgb, scratch.path("a"), "--count", "1", "--control", "test_pattern=100% Red",
                           "--control", "Lens A:focus_absolute=5", "--control", "show_information=2"});
        QVERIFY2(outcome.status == 0, qPrintable(outcome.errors));
        const QJsonValue sidecar = jsonOf(readFile(scratch.path("a.json")));
        QCOMPARE(sidecar["controls"]["focus_absolute"], 5);
        QCOMPARE(sidecar["pipeline"]["sensor"], "Sensor A");
        QCOMPARE(sidecar["pipeline"]["route"][1]["format"], "SRGGB8_1X8");
        QCOMPARE(runFramescope({"probe", scratch.path("a"), "--at", "30,30", "--json"}).json()["rgb"],
                 QJsonArray({255, 0, 0}));
        QVERIFY(mentions(capture(vimcRgb, {"--control", "Sensor B:hue=1"}).errors, {"no control named"}));
    }

    void theListNamesSensors() {
        runScript(validState);
        const Outcome outcome = runFramescope({"devices", "--json"});
        const QJsonValue cameras = outcome.json()["cameras"];
        QCOMPARE(cameras.toArray().size(), 3);
        QCOMPARE(cameras[1]["name"], "Sensor B");
        QCOMPARE(cameras[1]["path"], vimcRaw1);
        QCOMPARE(cameras[1]["nodes"][1]["path"], vimcRgb);
        QCOMPARE(outcome.json()["devices"].toArray().size(), 3);
    }

    void aReportHasAllThatIsKnownAndChangesNothing() {
        loadDriver("vimc");
        const QByteArray found = state();
        const Outcome outcome = runFramescope({"report", vimcRgb, "--verbose"});
        QCOMPARE(outcome.status, 0);
        QVERIFY(mentions(outcome.output, {"Linux 6.", "Route from 'Sensor A'", "media-ctl -d", "Sensor A: Test Pattern",
                                          "vimc link validate", "1. The ends of a link disagree"}));
        QVERIFY(
            mentions(outcome.errors,
                     {"/dev/video2: VIDIOC_STREAMON(1) = errno 32 (Broken pipe)",
                      "VIDIOC_SUBDEV_G_FMT(active pad=0 stream=0) = ok {active pad=0 stream=0 RGB888_1X24 640x480"}));
        QVERIFY(!outcome.errors.contains("ioctl 0x"));
        QCOMPARE(state(), found);
    }
};

} // namespace framescope::test

REGISTER_SUITE(VimcTest)
#include "vimc_test.moc"
