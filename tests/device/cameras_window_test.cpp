#include "tests/device/drivers.hpp"
#include "tests/device/vivid.hpp"
#include "tests/window/driver.hpp"
#include "ui/model/sources/camera_stream.hpp"

#include <QLabel>
#include <QMenu>

namespace framescope::test {

/// The window on vimc and on uvcvideo.
class CamerasWindowTest : public QObject {
    Q_OBJECT

    static QStringList cameraMenuOf(WindowDriver& driver) {
        QStringList entries;
        for (const QAction* action : driver.find<QMenu>("cameraMenu")->actions()) {
            if (action->isSeparator()) {
                break;
            }
            entries << action->text();
        }
        return entries;
    }

    static bool comesToRead(WindowDriver& driver, const QString& path, const QString& part) {
        const auto shown = [&] { return path.isEmpty() ? driver.notices() : driver.textOf(path); };
        static_cast<void>(WindowDriver::eventually([&] { return shown().contains(part); }));
        return mentions(shown(), {part});
    }

    static bool showsFrames(WindowDriver& driver) {
        const ui::CameraStream* camera = driver.document().source().camera();
        return WindowDriver::eventually(
            [&] { return camera->isRunning() && camera->snapshot().health.frames > 2 && driver.document().picture(); });
    }

private slots:
    void aSensorIsChosenStartedAndControlled() {
        loadDriver("vimc");
        {
            WindowDriver driver;
            const QStringList sensors = {"Sensor A (/dev/video0)", "Sensor B (/dev/video1)",
                                         "RGB/YUV Input (/dev/video2)", "&Other nodes", "On another &machine…"};
            QVERIFY(WindowDriver::eventually([&] { return cameraMenuOf(driver) == sensors; }));
            QAction* throughScaler = driver.find<QMenu>("otherNodes")->actions().at(1);
            QCOMPARE(throughScaler->text(), "Sensor B through RGB/YUV Capture (/dev/video2)");
            throughScaler->trigger();
            QVERIFY(comesToRead(driver, "", "The pipeline was set up"));
            driver.type("sourceSize", "64x48");
            QVERIFY(comesToRead(driver, "granted", "RGB24 64x48"));
            QVERIFY(showsFrames(driver));
            driver.choose("test_pattern/value", "100% Blue");
            driver.clickPixel({40, 44});
            QVERIFY(comesToRead(driver, "colourLine", "RGB 0, 0, 255"));
            QVERIFY(mentions(v4l2Ctl(mediaCtl(vimcMedia, {"-e", "Sensor B"}).trimmed(), "-C test_pattern"), {"9"}));
            driver.click("showPipeline");
            QVERIFY(WindowDriver::eventually(
                [&] { return driver.find("pipelinePage")->findChildren<QLabel*>("entityName").size() == 4; }));
            QCOMPARE(driver.textOf("entityName"), "Sensor B");
        }
        unloadDriver("vimc");
    }

    void anUnpluggedWebcamIsResumedUnderAnotherNumber() {
        UsbCamera camera({.name = "Desk"});
        const QString firstPath = camera.path();
        WindowDriver driver;
        driver.open(firstPath);
        QVERIFY(showsFrames(driver));
        driver.choose("cameraSizes", "80x60");
        QVERIFY(comesToRead(driver, "granted", "80x60"));
        driver.choose("cameraRates", "10 fps");
        driver.type("brightness/value", "33");
        QVERIFY(WindowDriver::eventually([&] { return v4l2Ctl(firstPath, "-C brightness").contains("33"); }));
        camera.unplug();
        QVERIFY(comesToRead(driver, "", "was disconnected"));

        // Another camera takes its number, and must not be taken for it.
        const UsbCamera other({.name = "Door", .port = 1});
        QCOMPARE(other.path(), firstPath);
        QVERIFY(WindowDriver::eventually([&] { return cameraMenuOf(driver).join(' ').contains("Door"); }));
        driver.click("streamButton");
        camera.plugIn();
        QVERIFY(comesToRead(driver, "", "The camera is back, as " + camera.path()));
        driver.click("resume");
        QVERIFY(showsFrames(driver));
        QVERIFY(mentions(driver.textOf("granted"), {"80x60", "10 fps"}));
        QVERIFY(mentions(driver.textOf("sourceDescription"), {"Desk"}));
        QVERIFY(mentions(v4l2Ctl(camera.path(), "-C brightness"), {"33"}));
    }
};

} // namespace framescope::test

REGISTER_SUITE(CamerasWindowTest)
#include "cameras_window_test.moc"
