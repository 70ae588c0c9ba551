#include "tests/device/ssh_rig.hpp"
#include "tests/window/driver.hpp"
#include "ui/model/sources/camera_stream.hpp"
#include "ui/widgets/commands/ssh_question.hpp"

#include <QComboBox>
#include <QJsonArray>
#include <QLabel>
#include <QLineEdit>
#include <QListWidget>

#include <linux/videodev2.h>

namespace framescope::test {

/// The window, on the cameras of an emulated board.
class BoardWindowTest : public QObject {
    Q_OBJECT

    static bool receivesFrames(WindowDriver& driver) {
        return WindowDriver::eventually([&] {
            const ui::CameraStream* camera = driver.document().source().camera();
            return camera != nullptr && camera->isRunning() && camera->snapshot().health.frames > 2;
        });
    }

    static bool comesToNotice(WindowDriver& driver, const QString& part) {
        static_cast<void>(WindowDriver::eventually([&] { return driver.notices().contains(part); }));
        return mentions(driver.notices(), {part});
    }

private slots:
    void aSensorIsChosenOnARememberedMachine() {
        {
            WindowDriver driver;
            driver.trigger("remoteCamera");
            driver.find<QComboBox>("machine")->setEditText("board");
            driver.click("machineDialog/connect");
            auto* list = driver.find<QListWidget>("machineCameras");
            QVERIFY(WindowDriver::eventually([&] { return list->count() > 0; }));
            list->setCurrentItem(list->findItems("Sensor B (", Qt::MatchStartsWith).value(0));
            driver.click("openCamera");
            QVERIFY(receivesFrames(driver));
            driver.choose("test_pattern/value", "100% Blue");
            driver.clickPixel({300, 300});
            QVERIFY(WindowDriver::eventually([&] { return driver.textOf("colourLine").contains("RGB 0, 0, 255"); }));
        }
        WindowDriver later(WindowDriver::Start::KeepingSettings);
        later.trigger("remoteCamera");
        QCOMPARE(later.textOf("machine"), "board");
    }

    void aRecordingSurvivesACutAndTheCameraResumes() {
        const Scratch scratch;
        const QString path = scratch.path("a.raw");
        const SlowLink link(500'000);
        WindowDriver driver;
        driver.open("ssh://board-slow/dev/video0", "YUYV 320x180");
        QVERIFY(receivesFrames(driver));
        const ui::CameraStream* camera = driver.document().source().camera();
        QVERIFY(WindowDriver::eventually([&] { return camera->snapshot().health.skipped > 0; }));
        driver.type("brightness/value", "33");
        driver.trigger("record");
        driver.answer(path);
        constexpr qint64 frameBytes = qint64{2} * 320 * 180;
        QVERIFY(WindowDriver::eventually([&] { return QFileInfo(path).size() >= 3 * frameBytes; }));

        link.setFault(SlowLink::Fault::Cut);
        QVERIFY(comesToNotice(driver, "was lost"));
        QVERIFY(comesToNotice(driver, "that the link had no time for"));
        QCOMPARE(QFileInfo(path).size(), jsonOf(readFile(path + ".json"))["frames"].toArray().size() * frameBytes);

        // As after a reboot, the board has forgotten the format and the control.
        onBoard("timeout 60 sh -c 'until rmmod vivid; do sleep 1; done' && modprobe vivid");
        link.setFault(SlowLink::Fault::None);
        driver.click("resume");
        QVERIFY(receivesFrames(driver));
        QVERIFY(mentions(driver.textOf("granted"), {"320x180"}));
        QCOMPARE(must(camera->state().controls.find("", V4L2_CID_BRIGHTNESS)->number()), 33);
    }

    void sshsQuestionsStayText() {
        const ui::SshQuestion password("<b>camera</b>@board's password: \x1b[2J", {});
        QCOMPARE(password.findChild<QLabel*>("question")->textFormat(), Qt::PlainText);
        QVERIFY(!password.findChild<QLabel*>("question")->text().contains('\x1b'));
        password.findChild<QLineEdit*>("secret")->setText("sesame");
        QCOMPARE(password.answer(), "sesame");

        const ui::SshQuestion hostKey("Are you sure you want to continue connecting (yes/no/[fingerprint])? ", {});
        QCOMPARE(hostKey.findChild<QLineEdit*>("secret"), nullptr);
        QCOMPARE(hostKey.answer(), "yes");
    }
};

} // namespace framescope::test

REGISTER_SUITE(BoardWindowTest)
#include "board_window_test.moc"
