#include "core/capture/camera_list.hpp"
#include "tests/support/board_text.hpp"
#include "tests/support/boards/board.hpp"
#include "tests/window/keyboard.hpp"
#include "ui/model/sources/camera_stream.hpp"

#include <QClipboard>
#include <QGuiApplication>
#include <QLabel>

#include <linux/videodev2.h>

namespace framescope::test {

/// The Pipeline page, and a board's camera in the window.
class PipelinePageTest : public QObject {
    Q_OBJECT

    static constexpr const char* sensor = "imx219 10-0010";

    static void openBoard(WindowDriver& driver, const boards::BoardPtr& board, const CameraChoices& choices = {}) {
        const SourceRequest request{.source = "/dev/video0", .options = {.size = Size{640, 480}}, .camera = choices};
        driver.document().sourceModel().openCamera(request, cameraOpener(board, request.source));
    }

    static QString textsOf(WindowDriver& driver, const QString& name) {
        QStringList texts;
        for (const QLabel* label : driver.find("pipelinePage")->findChildren<QLabel*>(name)) {
            texts << label->text();
        }
        return texts.join(" | ");
    }

    static bool comesToSay(WindowDriver& driver, const QString& part) {
        static_cast<void>(WindowDriver::eventually([&] { return driver.notices().contains(part); }));
        return mentions(driver.notices(), {part});
    }

private slots:
    void pastedTextIsDrawnWithItsBadLinkMarked() {
        WindowDriver driver;
        driver.open("pattern:bars");
        QGuiApplication::clipboard()->setText(
            simpleBoard("SRGGB10_1X10/1920x1080 field:none", "ENABLED", "<b>cam</b>").bytes());
        driver.press(Qt::Key_V, Qt::ControlModifier);
        QVERIFY(WindowDriver::eventually([&] { return driver.find("pipelinePage")->isVisible(); }));
        QCOMPARE(textsOf(driver, "entityName"), "<b>cam</b> | bridge | dma");
        QCOMPARE(driver.find<QLabel>("entityName")->textFormat(), Qt::PlainText);
        QCOMPARE(driver.find("route")->findChildren<QWidget*>("badLink").size(), 1);
        QCOMPARE(driver.find("badLink")->accessibleName(), "size differs");
        QCOMPARE(keyboardFaultsOf(driver).join("; "), "");
        driver.click("copyPipelineCommands");
        QVERIFY(
            mentions(QGuiApplication::clipboard()->text(), {R"("bridge":0 [fmt:SRGGB10_1X10/1920x1080)", "v4l2-ctl"}));

        // The source stayed open, and the text is forgotten.
        driver.press(Qt::Key_Escape);
        QVERIFY(driver.document().picture() && driver.find("picture")->isVisible());
        driver.press(Qt::Key_M);
        QVERIFY(mentions(textsOf(driver, "verdict"), {"Open a camera, or paste"}));
    }

    void aRefusedStartLeadsToTheLinkThatIsOff() {
        WindowDriver driver;
        openBoard(driver, boards::raspberryPi5(), {.keepsPipeline = true});
        QVERIFY(comesToSay(driver, "is off"));
        driver.click("showPipeline");
        QVERIFY(WindowDriver::eventually(
            [&] { return textsOf(driver, "cause").contains("'csi2':4 -> 'rp1-cfe-csi2_ch0':0 is off"); }));
        driver.click("copyReport");
        QVERIFY(mentions(QGuiApplication::clipboard()->text(), {"Link frequency: 456000000 Hz", "Likely causes"}));
    }

    void aSilentSensorIsExplainedAndItsControlsWork() {
        const boards::BoardPtr board = boards::raspberryPi5();
        board->setSilent(sensor, true);
        WindowDriver driver;
        openBoard(driver, board);
        QVERIFY(comesToSay(driver, "The pipeline was set up"));
        QCOMPARE(driver.textOf("imx219_10_0010/controlName"), sensor);
        QCOMPARE(driver.textOf("dw9807_10_000c/controlName"), "dw9807 10-000c");
        // 182.4 million pixels a second, in lines of 3448, make 20 frames of 2645 lines.
        driver.type("vertical_blanking/value", "2165");
        QVERIFY(WindowDriver::eventually([&] { return driver.textOf("granted").contains("predict 20 fps"); }));
        QCOMPARE(board->setControl(sensor, V4L2_CID_ANALOGUE_GAIN, 99), 0);
        QVERIFY(WindowDriver::eventually([&] { return driver.textOf("analogue_gain/value") == "99"; }));
        QVERIFY(comesToSay(driver, "no frame has come for 3 seconds. The number of lanes"));

        // A flip is fixed while it streams, and free once it is stopped.
        QVERIFY(!driver.find("horizontal_flip/value")->isEnabled());
        driver.click("streamButton");
        QVERIFY(WindowDriver::eventually([&] { return driver.find("horizontal_flip/value")->isEnabled(); }));
    }
};

} // namespace framescope::test

REGISTER_SUITE(PipelinePageTest)
#include "pipeline_page_test.moc"
