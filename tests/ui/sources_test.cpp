#include "tests/support/fake_camera.hpp"
#include "tests/support/frames.hpp"
#include "tests/support/jpegs.hpp"
#include "tests/support/programs.hpp"
#include "tests/window/driver.hpp"
#include "ui/widgets/commands/actions.hpp"

#include <QApplication>
#include <QDropEvent>
#include <QLabel>
#include <QMenuBar>
#include <QMimeData>

namespace framescope::test {

class SourcesTest : public QObject {
    Q_OBJECT

    static bool showsValue(const WindowDriver& driver, const QString& value) {
        return WindowDriver::eventually([&] { return driver.captionsIn("assembly").endsWith(' ' + value); });
    }

    static void openFake(WindowDriver& driver, const FakeCamera& camera) {
        driver.document().sourceModel().openCamera({"/dev/fake"}, [camera] { return camera.open(); });
        QVERIFY(WindowDriver::eventually([&] {
            return driver.document().picture() &&
                   driver.document().timeline().liveSnapshot().health.frames == camera.frames.size();
        }));
    }

private slots:
    void theFirstStartShowsAMovingPatternLabelledAsOne() {
        WindowDriver driver;
        driver.open({});
        QVERIFY(mentions(driver.badges(), {"Test pattern"}));
        QVERIFY(WindowDriver::eventually([&] { return driver.textOf("frame").toInt() > 2; }));
        driver.pickFormat("RGB565", "patternFormat");
        QVERIFY(WindowDriver::eventually([&] { return driver.textOf("formatLine").startsWith("RGB565"); }));
        QCOMPARE(driver.colourOnScreen({880, 100}), qRgb(255, 0, 0));
        QVERIFY(driver.window().minimumSizeHint().width() < 1100);
        QVERIFY(driver.window().minimumSizeHint().height() < 600);
    }

    void framesStepAndPlay() {
        const Scratch scratch;
        WindowDriver driver;
        driver.open(scratch.write("a", "\x01\x02\x03"), "GREY 1x1");
        QCOMPARE(driver.textOf("frameCount"), "of 3 frames");
        driver.press(Qt::Key_PageDown);
        QVERIFY(showsValue(driver, "2"));
        driver.press(Qt::Key_End);
        driver.click("nextFrameButton");
        QCOMPARE(driver.textOf("frame"), "2");
        driver.press(Qt::Key_Space);
        QVERIFY(showsValue(driver, "1"));
        driver.press(Qt::Key_Space);
        QVERIFY(!driver.document().timeline().isPlaying());
    }

    void aFileThatIsRewrittenReloads() {
        const Scratch scratch;
        WindowDriver driver;
        driver.open(scratch.write("a", "\x01"), "GREY 1x1");
        scratch.write("a", "");
        QVERIFY(WindowDriver::eventually([&] { return driver.notices().contains("empty"); }));
        scratch.write("a", "\x02");
        QVERIFY(showsValue(driver, "2"));
        QVERIFY(QFile::remove(scratch.path("a")));
        QVERIFY(WindowDriver::eventually([&] { return driver.notices().contains("no such file"); }));
        QVERIFY(QFile::rename(scratch.write("b", "\x03"), scratch.path("a")));
        QVERIFY(showsValue(driver, "3"));
        scratch.write("a", "\x04");
        QVERIFY(showsValue(driver, "4"));
        QCOMPARE(driver.notices(), "");
    }

    void aDroppedFileOpensAndItsNameStaysText() {
        const Scratch scratch;
        WindowDriver driver;
        QMimeData dropped;
        dropped.setUrls({QUrl::fromLocalFile(scratch.write("<b>2x1-grey.raw", "ab"))});
        QDragEnterEvent enter({9, 9}, Qt::CopyAction, &dropped, Qt::LeftButton, {});
        QDropEvent drop({9, 9}, Qt::CopyAction, &dropped, Qt::LeftButton, {});
        QApplication::sendEvent(&driver.window(), &enter);
        QApplication::sendEvent(&driver.window(), &drop);
        driver.settle();
        QCOMPARE(driver.textOf("sourceTitle"), "<b>2x1-grey.raw");
        for (const QLabel* label : driver.window().findChildren<QLabel*>()) {
            QCOMPARE(label->textFormat(), Qt::PlainText);
        }
    }

    void theFrameSavesAsPictureAndAsRaw() {
        const Scratch scratch;
        WindowDriver driver;
        driver.open(scratch.write("in.raw", QByteArray::fromHex("00f8e007")), "RGB565 2x1");
        driver.press(Qt::Key_S, Qt::ControlModifier);
        driver.answer(scratch.path("out"));
        QCOMPARE(QImage(scratch.path("out.png")).pixel(1, 0), qRgb(0, 255, 0));
        driver.click("convertButton");
        driver.pickFormat("BGR24");
        driver.trigger("saveRaw");
        driver.answer(scratch.path("out.raw"));
        QCOMPARE(readFile(scratch.path("out.raw")).toHex(), "0000ff00ff00");
        driver.workspace().exporter().saveRaw(driver.document().picture(), scratch.path("in.raw"));
        driver.settle();
        QVERIFY(mentions(driver.notices(), {"never replaced"}));
        driver.open(scratch.path("out.raw"));
        QCOMPARE(driver.textOf("format") + driver.textOf("width") + driver.notices(), "BGR242");
    }

    void theWindowAndRecentFilesAreRemembered() {
        const Scratch scratch;
        {
            WindowDriver driver;
            driver.open(scratch.write("a&b", QByteArray(64, 0)));
            driver.pickFormat("RGB565");
            driver.type("width", "4");
            driver.type("height", "8");
            driver.press(Qt::Key_F9);
            driver.window().resize(780, 500);
            driver.window().close();
        }
        WindowDriver driver(WindowDriver::Start::KeepingSettings);
        QCOMPARE(driver.window().height(), 500);
        QVERIFY(!driver.find("sidePanel")->isVisible());
        auto* recent = driver.find<QMenu>("recentMenu");
        emit recent->aboutToShow();
        QCOMPARE(recent->actions().first()->text(), scratch.path("a&&b"));
        recent->actions().first()->trigger();
        QVERIFY(WindowDriver::eventually([&] { return driver.document().picture() != nullptr; }));
        QCOMPARE(driver.document().picture()->shown.reading().layout, tightLayout(formatNamed("RGB565"), {4, 8}));
    }

    void everyActionIsInAMenu() {
        WindowDriver driver;
        for (const QAction* action : driver.window().findChild<ui::Actions*>()->findChildren<QAction*>()) {
            const auto isMenu = [](const QObject* object) { return object->inherits("QMenu"); };
            QVERIFY2(std::ranges::any_of(action->associatedObjects(), isMenu), qPrintable(action->objectName()));
        }
        driver.press(Qt::Key_Question);
        QVERIFY(driver.find("help")->isVisible());
    }

    void aPipeIsLiveAndCanBeFrozenSteppedAndRecorded() {
        const Scratch scratch;
        WindowDriver driver;
        driver.open(scratch.fifo(), "GREY 2x1");
        QFile pipe(scratch.path("fifo"));
        QVERIFY(pipe.open(QIODevice::WriteOnly | QIODevice::Unbuffered));
        pipe.write("\x01\x01\x02\x02\x03\x03");
        QVERIFY(showsValue(driver, "3"));
        driver.click("recordButton");
        driver.answer(scratch.path("rec.raw"));
        QVERIFY(WindowDriver::eventually([&] { return driver.textOf("recordButton") == "Stop recording"; }));
        driver.press(Qt::Key_PageUp);
        pipe.write("\x04\x04\x05\x05");
        QVERIFY(WindowDriver::eventually([&] { return driver.textOf("status").contains("recorded 2"); }));
        QVERIFY(showsValue(driver, "2"));
        QVERIFY(mentions(driver.badges(), {"Frozen"}));
        driver.press(Qt::Key_Space);
        QVERIFY(showsValue(driver, "5"));
        pipe.close();
        QVERIFY(WindowDriver::eventually([&] { return driver.notices().contains("pipe has ended"); }));
        driver.open(scratch.path("rec.raw"));
        QVERIFY(showsValue(driver, "4"));
        QCOMPARE(driver.textOf("frameCount"), "of 2 frames");
    }

    void aSlowDisplaySkipsFramesAndLosesNone() {
        WindowDriver driver;
        openFake(driver,
                 {.fourcc = makeFourcc("GREY"), .stride = 4, .frames = QList<QByteArray>(4999, "aaaaaaaa") << "abc"});
        QVERIFY(WindowDriver::eventually([&] { return driver.badges().contains("lacks 5 bytes"); }));
        QVERIFY(mentions(driver.textOf("status"), {"5000 frames", "0 lost", "1 short"}));
        QVERIFY(driver.document().timeline().skippedFrames() > 0);
    }

    void mjpegIsPreviewedAndSaidToBeDecoded() {
        REQUIRE_FFMPEG();
        const Scratch scratch;
        const QByteArray jpeg = withoutHuffmanTables(jpegOf("0x2060c0"));
        WindowDriver driver;
        openFake(driver, {.fourcc = makeFourcc("MJPG"), .width = 64, .height = 48, .frames = {jpeg}});
        QCOMPARE_LE(levelsApart(driver.colourOnScreen({50, 40}), qRgb(0x20, 0x60, 0xc0)), 3);
        QVERIFY(mentions(driver.textOf("notes"), {"decoded, not stored"}));
        QVERIFY(mentions(driver.textOf("sourceDescription"), {"<b>Fake</b> & Co"}));
        driver.workspace().exporter().saveRaw(driver.document().picture(), scratch.path("a.raw"));
        QVERIFY(WindowDriver::eventually([&] { return driver.notices().contains("Saved"); }));
        QCOMPARE(readFile(scratch.path("a.raw")), jpeg);
        driver.open(scratch.path("a.raw"));
        QCOMPARE(driver.textOf("format") + driver.textOf("width"), "MJPEG64");
    }

    void anUnknownDeviceFormatCanBeReinterpreted() {
        WindowDriver driver;
        openFake(driver,
                 {.fourcc = makeFourcc("Q<1>"), .stride = 8, .frames = {QByteArray::fromHex("00f8").repeated(8)}});
        QVERIFY(mentions(driver.notices(), {"cannot read Q<1>"}));
        QCOMPARE(driver.textOf("cameraFormat"), "Q<1> (raw bytes only)");
        driver.choose("keep", "Stride");
        driver.pickFormat("RGB565");
        QVERIFY(WindowDriver::eventually([&] { return driver.textOf("formatLine").startsWith("RGB565"); }));
        QCOMPARE(driver.colourOnScreen({3, 1}), qRgb(255, 0, 0));
    }
};

} // namespace framescope::test

REGISTER_SUITE(SourcesTest)
#include "sources_test.moc"
