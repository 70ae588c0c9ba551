#include "tests/device/vivid.hpp"
#include "tests/support/frames.hpp"
#include "tests/window/keyboard.hpp"
#include "ui/model/sources/camera_stream.hpp"

#include <QAbstractButton>
#include <QMenu>
#include <QProcess>

#include <malloc.h>

namespace framescope::test {

/// The window on a live vivid stream: previewing, its controls, and vivid's faults.
class LiveWindowTest : public QObject {
    Q_OBJECT

    std::unique_ptr<WindowDriver> m_driver;

    [[nodiscard]] Health health() const { return m_driver->document().timeline().liveSnapshot().health; }
    [[nodiscard]] ui::CameraStream& camera() const { return *m_driver->document().source().camera(); }

    /// Whether new frames reach the screen, with no error shown.
    [[nodiscard]] bool streams() const {
        int pictures = 0;
        const QObject context;
        connect(&m_driver->workspace().active(), &ui::ActiveDocument::pictureChanged, &context,
                [&] { pictures += m_driver->document().picture() ? 1 : 0; });
        const bool isStreaming = WindowDriver::eventually(
            [&] { return pictures >= 3 && camera().isRunning() && !camera().state().problem; });
        if (!isStreaming) {
            qWarning() << pictures << "pictures of" << health().frames << "frames; running:" << camera().isRunning()
                       << m_driver->notices();
        }
        return isStreaming;
    }

    [[nodiscard]] bool says(const QStringList& parts) const {
        static_cast<void>(WindowDriver::eventually([&] { return m_driver->notices().contains(parts.first()); }));
        return mentions(m_driver->notices(), parts);
    }

    [[nodiscard]] bool reads(const QString& path, const QString& part) const {
        static_cast<void>(WindowDriver::eventually([&] { return m_driver->textOf(path).contains(part); }));
        return mentions(m_driver->textOf(path), {part});
    }

    void stopStreaming() const {
        // The button toggles, so the window must first know that the stream runs.
        QVERIFY(reads("streamButton", "Stop"));
        m_driver->click("streamButton");
        QVERIFY(reads("streamButton", "Start"));
    }

    static std::size_t heapBytes() { return mallinfo2().uordblks + mallinfo2().hblkhd; }
    static qsizetype descriptors() { return QDir("/proc/self/fd").entryList(QDir::AllEntries | QDir::System).size(); }
    static qsizetype deviceMappings() { return readFile("/proc/self/maps").count("/dev/video"); }

private slots:
    void init() {
        // QtTest skips cleanup() after a failed init(), which would leave the device busy.
        m_driver.reset();
        prepareBars(singlePlanar);
        m_driver = std::make_unique<WindowDriver>();
        m_driver->open(singlePlanar);
        QVERIFY(streams());
    }

    void cleanup() {
        m_driver.reset();
        QCOMPARE(deviceMappings(), 0);
    }

    void aLivePixelIsInspected() {
        m_driver->choose("cameraFormat", "RGB565");
        QVERIFY(reads("formatLine", "RGB565"));
        m_driver->clickPixel({110, 60});
        QCOMPARE(m_driver->bitsIn("groups"), "[00000000] [11111000]");
        QCOMPARE(m_driver->colourOnScreen({70, 100}), qRgb(0, 255, 0));
        v4l2Ctl(singlePlanar, "-c test_pattern=9");
        QVERIFY(reads("colourLine", "RGB 0, 0, 255"));
        QCOMPARE(m_driver->bitsIn("groups"), "[00011111] [00000000]");

        m_driver->press(Qt::Key_Space);
        v4l2Ctl(singlePlanar, "-c test_pattern=8");
        m_driver->press(Qt::Key_PageUp);
        QVERIFY(m_driver->document().timeline().count() > 1);
        QVERIFY(!m_driver->textOf("colourLine").contains("RGB 0, 255, 0"));
        QVERIFY(reads("status", "sequence"));
        m_driver->press(Qt::Key_Space);
        QVERIFY(reads("colourLine", "RGB 0, 255, 0"));
    }

    void inputsSizesRatesAndFieldsAreChosen() {
        QCOMPARE(m_driver->textOf("matrix"), "BT.709 (driver)");
        m_driver->type("sourceSize", "321x200");
        QVERIFY(says({"320 of the 321 columns"}));
        QVERIFY(streams());
        m_driver->type("sourceSize", "2x200");
        QVERIFY(says({"Asked for the size 2x200", "the driver granted"}));
        m_driver->choose("cameraInput", "Webcam");
        m_driver->choose("cameraSizes", "320x180");
        QVERIFY(reads("granted", "320x180"));
        m_driver->choose("cameraRates", "15 fps");
        QVERIFY(reads("granted", "15 fps"));
        QVERIFY(WindowDriver::eventually([&] { return std::abs(health().framesPerSecond.value_or(0) - 15) < 1; }));
        m_driver->choose("cameraInput", "S-Video");
        m_driver->choose("cameraField", "Alternate");
        QVERIFY(reads("granted", "field alternate"));
        QVERIFY(streams());
        m_driver->press(Qt::Key_Space);
        QVERIFY(reads("status", " field"));
    }

    void controlsOfEveryTypeAreSetAndFollowed() {
        m_driver->type("brightness/value", "190");
        m_driver->type("integer_64_bits/value", "-5000000000");
        m_driver->type("bitmask/value", "0x80000010");
        m_driver->type("string/value", "abc");
        m_driver->choose("menu/value", "Menu Item 4");
        m_driver->choose("integer_menu/value", "42");
        m_driver->click("boolean/value");
        QVERIFY(WindowDriver::eventually([&] { return m_driver->find("boolean/reset")->isEnabled(); }));
        QVERIFY(
            mentions(v4l2Ctl(singlePlanar, "-C brightness,integer_64_bits,bitmask,string,menu,integer_menu,boolean"),
                     {"brightness: 190", "-5000000000", "bitmask: -2147483632", "'abc'", "menu: 4", "integer_menu: 8",
                      "boolean: 0"}));
        QVERIFY(reads("gain/controlName", "inactive"));
        QVERIFY(reads("read_only_integer_32_bits/controlName", "read-only"));

        v4l2Ctl(singlePlanar, "-c contrast=77,gain_automatic=0");
        QVERIFY(reads("contrast/value", "77"));
        QVERIFY(m_driver->find("gain/value")->isEnabled());
        m_driver->type("hue/value", "999");
        QVERIFY(says({"out of range", "-128 to 128"}));
        m_driver->click("brightness/reset");
        QVERIFY(reads("brightness/value", "256"));
        m_driver->click("resetControlsButton");
        QVERIFY(reads("contrast/value", "128"));
        QVERIFY(mentions(v4l2Ctl(singlePlanar, "-C menu,gain_automatic"), {"menu: 3", "gain_automatic: 1"}));
    }

    void theCamerasControlsHaveNamesAndTabReachesThem() {
        stopStreaming();
        QVERIFY(m_driver->find("brightness/value")->isVisible());
        QCOMPARE(keyboardFaultsOf(*m_driver).join("; "), "");
    }

    void aLiveStreamIsDiagnosed() {
        m_driver->press(Qt::Key_5);
        m_driver->pickFormat("YVYU");
        QVERIFY(WindowDriver::eventually([&] {
            const auto* finding = m_driver->find("findingList")->findChild<QWidget*>("component-order");
            return finding != nullptr && finding->isVisible();
        }));
        m_driver->click("component-order/fix");
        QVERIFY(reads("formatLine", "YUYV"));
        QVERIFY(streams());
    }

    void aFailedStartIsExplainedAndCanBeRepeated_data() {
        QTest::addColumn<QString>("control");
        QTest::newRow("VIDIOC_REQBUFS") << "inject_vidioc_reqbufs_error";
        QTest::newRow("VIDIOC_QBUF") << "inject_vidioc_qbuf_error";
        QTest::newRow("VIDIOC_STREAMON") << "inject_vidioc_streamon_error";
    }
    void aFailedStartIsExplainedAndCanBeRepeated() {
        QFETCH(const QString, control);
        stopStreaming();
        m_driver->click(control + "/value");
        m_driver->click("streamButton");
        QVERIFY(says({QTest::currentDataTag() + QString(" failed"), "Start again"}));
        m_driver->click("streamButton");
        QVERIFY(streams());
    }

    void aFailureWhileStreamingIsExplainedAndSurvived_data() {
        QTest::addColumn<QString>("message");
        QTest::newRow("inject_vidioc_qbuf_error") << "VIDIOC_QBUF failed";
        QTest::newRow("inject_fatal_streaming_error") << "fatal streaming error";
        QTest::newRow("disconnect") << "was disconnected";
    }
    void aFailureWhileStreamingIsExplainedAndSurvived() {
        QFETCH(const QString, message);
        const Scratch scratch;
        m_driver->workspace().capture().startRecording(scratch.path("a.raw"));
        QVERIFY(WindowDriver::eventually(
            [&] { return camera().snapshot().recording.value_or(ui::RecordingProgress{}).frames > 0; }));
        // vivid reconnects at the last close, and can miss that if two come at once.
        QFile lastToClose(singlePlanar);
        QVERIFY(lastToClose.open(QIODevice::ReadOnly));
        run("v4l2-ctl", {"-c", QTest::currentDataTag() + QString("=1")});
        QVERIFY(says({message, "The recording stopped", "Recorded"}));
        lastToClose.close();
        m_driver->clickPixel({110, 60});
        QCOMPARE(m_driver->textOf("pixelHeading"), "Pixel 110, 60");
        m_driver->click("streamButton");
        QVERIFY(streams());
        m_driver->open(scratch.path("a.raw"));
        QCOMPARE(m_driver->notices(), "");
        QCOMPARE_LE(distanceFromColourBars(m_driver->document().picture()->shown), 4);
    }

    void droppedAndFlaggedBuffersAreCounted() {
        const std::int64_t lostBefore = health().lost;
        v4l2Ctl(singlePlanar, "-c percentage_of_dropped_buffers=100");
        QVERIFY(says({"no frame has come"}));
        v4l2Ctl(singlePlanar, "-c percentage_of_dropped_buffers=0,inject_v4l2_buf_flag_error=1");
        // Frozen before the window paints again, or the frame could be out of the history by then.
        for (const QDeadlineTimer patience(60'000);
             camera().snapshot().health.flagged == 0 && !patience.hasExpired();) {
            QTest::qSleep(10);
        }
        m_driver->press(Qt::Key_Space);
        QVERIFY(reads("status", "1 with the error flag"));
        // Three silent seconds at 60 frames a second.
        QVERIFY(health().lost - lostBefore >= 170);
        for (std::int64_t left = m_driver->document().timeline().count();
             left > 0 && !m_driver->notices().contains("error flag"); --left) {
            m_driver->press(Qt::Key_PageUp);
        }
        QVERIFY(says({"error flag"}));
    }

    void aSequenceWrapIsNoLoss() {
        stopStreaming();
        v4l2Ctl(singlePlanar, "-c wrap_sequence_number=1");
        const int earlierRun = camera().snapshot().run;
        m_driver->click("streamButton");
        // It starts 128 frames before the wrap, which a slow window may never show. The counts still tell of it.
        ui::LiveSnapshot after;
        QVERIFY(WindowDriver::eventually([&] {
            after = camera().snapshot();
            return after.run > earlierRun && after.frame && after.frame->capture->sequence < 0x80000000;
        }));
        const std::int64_t beforeWrap = after.health.frames + after.health.lost - after.frame->capture->sequence - 1;
        QCOMPARE_GE(beforeWrap, 1);
        QCOMPARE_LE(beforeWrap, 128);
        stopStreaming();
        v4l2Ctl(singlePlanar, "-c wrap_sequence_number=0");
    }

    void theStreamFollowsTheSignal() {
        m_driver->choose("dv_timings_signal_mode/value", "No Signal");
        QVERIFY(says({"no signal", "cable"}));
        m_driver->choose("dv_timings_signal_mode/value", "Selected DV Timings");
        m_driver->choose("dv_timings/value", "720x480p59");
        QVERIFY(reads("granted", "Signal: 720x480p59.94"));
        QVERIFY(streams());
        QCOMPARE(m_driver->textOf("width"), "720");
        m_driver->choose("dv_timings/value", "1280x720p60");
        QVERIFY(reads("width", "1280"));
        v4l2Ctl(singlePlanar, "-c dv_timings_signal_mode=0");
    }

    void aDeviceHeldByAnotherProcessIsBusyUntilItLetsGo() {
        stopStreaming();
        QProcess other;
        other.start("v4l2-ctl", {"--stream-mmap"});
        other.setReadChannel(QProcess::StandardError);
        QVERIFY(other.waitForReadyRead(60'000));
        m_driver->click("streamButton");
        QVERIFY(says({"is busy", "fuser"}));
        other.kill();
        QVERIFY(other.waitForFinished());
        m_driver->click("streamButton");
        QVERIFY(streams());
    }

    void memoryAndDescriptorsDoNotGrow() {
        const std::vector<FormatOffer> formats = camera().state().formats;
        std::int64_t frames = 0;
        // Emulation makes painting slow; the picture and the inspector are what each frame passes through.
        m_driver->click("controlsSection");
        m_driver->window().resize(900, 400);
        const auto changeFormats = [&](int changes) {
            for (int change = 0; change < changes; ++change) {
                const int run = m_driver->document().timeline().liveSnapshot().run;
                camera().change({.fourcc = formats[change % formats.size()].fourcc});
                QVERIFY(WindowDriver::eventually(
                    [&] { return m_driver->document().timeline().liveSnapshot().run > run && health().frames >= 10; }));
                frames += health().frames;
            }
            // Measured in one state: the same format, with one frame of history.
            camera().keepHistory(false);
            camera().change({.fourcc = formats[0].fourcc});
            QVERIFY(reads("formatLine", "YUYV"));
            camera().keepHistory(false);
            QVERIFY(streams());
            stopStreaming();
            m_driver->settle();
        };
        changeFormats(10);
        const std::size_t heapBefore = heapBytes();
        const qsizetype descriptorsBefore = descriptors();
        frames = 0;
        changeFormats(200);
        qInfo("%lld frames; heap from %zu to %zu bytes", static_cast<long long>(frames), heapBefore, heapBytes());
        QVERIFY(frames >= 2000);
        // One frame leaked at each change would be 8 MB.
        QCOMPARE_LE(heapBytes(), heapBefore + (512 << 10));
        // Pool threads come and go with one descriptor each. A leak at each change would be 200.
        QCOMPARE_LE(descriptors(), descriptorsBefore + 4);
        QCOMPARE(deviceMappings(), 0);
    }

    // Last, since vivid comes back with fresh state.
    void theCameraListFollowsUnpluggingAndPlugging() {
        const auto lists = [&](const QString& entry) {
            return WindowDriver::eventually(
                [&] { return m_driver->find<QMenu>("cameraMenu")->actions().first()->text() == entry; });
        };
        QVERIFY(lists("vivid (/dev/video0)"));
        stopStreaming();
        m_driver->document().sourceModel().close();
        writeFile("/sys/bus/platform/drivers/vivid/unbind", "vivid.0");
        QVERIFY(lists("No camera is plugged in"));
        writeFile("/sys/bus/platform/drivers/vivid/bind", "vivid.0");
        QVERIFY(lists("vivid (/dev/video0)"));
        m_driver->find<QMenu>("cameraMenu")->actions().first()->trigger();
        QVERIFY(WindowDriver::eventually([&] { return m_driver->document().picture() != nullptr; }));
    }
};

} // namespace framescope::test

REGISTER_SUITE(LiveWindowTest)
#include "live_window_test.moc"
