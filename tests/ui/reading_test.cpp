#include "tests/support/frames.hpp"
#include "tests/window/driver.hpp"

#include <QApplication>
#include <QWheelEvent>

namespace framescope::test {

/// The format switcher, the layout fields, the display settings and the view of the picture.
class ReadingTest : public QObject {
    Q_OBJECT

private slots:
    void reinterpretKeepsTheBytesAndConvertThePicture() {
        const Scratch scratch;
        WindowDriver driver;
        driver.open(scratch.write("a", QByteArray::fromHex("00f8").repeated(16)), "RGB565 4x4");
        driver.clickPixel({1, 1});
        driver.pickFormat("RGB565X");
        QCOMPARE(driver.bitsIn("groups"), "[00000000] [11111000]");
        QCOMPARE(driver.colourOnScreen({1, 1}), qRgb(0, 28, 197));
        driver.press(Qt::Key_P, Qt::ShiftModifier);
        QCOMPARE(driver.textOf("format"), "RGB565");

        driver.click("convertButton");
        driver.press(Qt::Key_P);
        QCOMPARE(driver.bitsIn("groups"), "[11111000] [00000000]");
        QCOMPARE(driver.colourOnScreen({1, 1}), qRgb(255, 0, 0));
        QVERIFY(
            mentions(driver.badges() + driver.textOf("formatLine"), {"Converted to RGB565X", "Converted from RGB565"}));
        driver.click("reinterpretButton");
        QCOMPARE(driver.textOf("format"), "RGB565");
        driver.press(Qt::Key_Z, Qt::ControlModifier);
        QCOMPARE(driver.textOf("format"), "RGB565X");
    }

    void reinterpretingKeepsTheWidthOrTheStride() {
        const Scratch scratch;
        WindowDriver driver;
        driver.open(scratch.write("a", QByteArray(1000, 0)), "YUYV 10x4");
        driver.type("stride", "32");
        driver.choose("keep", "Stride");
        driver.pickFormat("RGB24");
        QCOMPARE(driver.textOf("width") + ' ' + driver.textOf("stride"), "10 32");
        driver.pickFormat("GREY");
        QCOMPARE(driver.textOf("width"), "32");
        driver.choose("keep", "Width");
        driver.pickFormat("RGB48");
        QCOMPARE(driver.textOf("width") + ' ' + driver.textOf("stride"), "10 ");
        driver.pickFormat("UYVY");
        QCOMPARE(driver.textOf("width") + ' ' + driver.textOf("stride"), "10 32");
    }

    void halfTypedValuesAreHarmless() {
        const Scratch scratch;
        WindowDriver driver;
        driver.open(scratch.write("a", randomBytes(std::int64_t{64} * 10, 1)), "GREY 8x8");
        driver.type("frame", "7");
        driver.clickPixel({6, 6});
        const QString bits = driver.bitsIn("groups");
        for (const char* typed : {"", "x", "0", "99999", "2", "8000"}) {
            driver.type("height", typed);
            QVERIFY(driver.document().picture());
        }
        driver.type("stride", "7");
        QVERIFY(mentions(driver.notices(), {"stride 7", "at least 8"}));
        driver.type("stride", "");
        driver.type("height", "8", false);
        QVERIFY(WindowDriver::eventually([&] { return driver.document().picture()->shown.size().height == 8; }));
        QCOMPARE(driver.textOf("frame"), "7");
        QCOMPARE(driver.bitsIn("groups"), bits);
        driver.type("offset", "640");
        QVERIFY(mentions(driver.notices(), {"offset 640", "past the end"}));
    }

    void displaySettingsChangeColoursAndNoValue() {
        const Scratch scratch;
        WindowDriver driver;
        driver.open(scratch.write("a", QByteArray::fromHex("3f6666f0").repeated(8)), "AYUV32 4x2");
        driver.type("offset", "0");
        driver.clickPixel({1, 1});
        const QString bits = driver.bitsIn("assembly");
        QCOMPARE(driver.textOf("matrix"), "BT.601 (assumed)");
        driver.choose("matrix", "BT.709");
        driver.choose("range", "Full");
        QCOMPARE_LE(levelsApart(driver.colourOnScreen({1, 1}), qRgb(255, 54, 54)), 1);
        driver.choose("component", "Cr alone");
        QCOMPARE(driver.colourOnScreen({1, 1}), qRgb(240, 240, 240));
        driver.choose("component", "All");
        driver.click("alpha");
        QVERIFY(qRed(driver.colourOnScreen({1, 1})) < 200);
        QCOMPARE(driver.bitsIn("assembly"), bits);
    }

    void tenBitsInY16DoNotLookBlack() {
        const Scratch scratch;
        WindowDriver driver;
        driver.open(scratch.write("a", QByteArray::fromHex("6400 2c01 f401 0000")), "Y16 3x1");
        QVERIFY(mentions(driver.badges(), {"10 of 16 bits"}));
        QCOMPARE(driver.colourOnScreen({2, 0}), qRgb(125, 125, 125));
        driver.click("autoFitButton");
        QCOMPARE(driver.textOf("black") + ' ' + driver.textOf("white"), "100 500");
        driver.type("white", "1100");
        QCOMPARE(driver.colourOnScreen({2, 0}), qRgb(102, 102, 102));
        driver.click("nominalLevelsButton");
        QCOMPARE(driver.colourOnScreen({2, 0}), qRgb(2, 2, 2));
    }

    void bayerSettingsAndCorrectionsApply() {
        const Scratch scratch;
        WindowDriver driver;
        driver.open(scratch.write("a", QByteArray::fromHex("0320 0190 0190 00c8")), "SRGGB10 2x2");
        driver.click("swapBytes");
        QCOMPARE(driver.colourOnScreen({0, 0}), qRgb(199, 100, 50));
        driver.type("blueGain", "2");
        QCOMPARE(driver.colourOnScreen({0, 0}), qRgb(199, 100, 100));
        driver.choose("bayerView", "Tinted");
        QCOMPARE(driver.colourOnScreen({1, 0}), qRgb(0, 100, 0));
    }

    void theWheelZoomsAtTheCursorAndADragPans() {
        WindowDriver driver;
        driver.open("pattern:zoneplate", "GREY 640x480");
        auto* view = driver.find<ui::PictureView>("picture");
        const QPointF cursor = view->positionOf({100, 400});
        QWheelEvent wheel(cursor, view->mapToGlobal(cursor), {}, {0, 120 * 6}, {}, {}, Qt::NoScrollPhase, false);
        QApplication::sendEvent(view, &wheel);
        QVERIFY(driver.workspace().viewport().zoom() >= 8);
        QVERIFY((view->positionOf({100, 400}) - cursor).manhattanLength() < driver.workspace().viewport().zoom());
        const QPointF before = view->positionOf({0, 0});
        QTest::mousePress(view, Qt::LeftButton, {}, {200, 200});
        QTest::mouseMove(view, {260, 170});
        QTest::mouseRelease(view, Qt::LeftButton, {}, {260, 170});
        QCOMPARE(view->positionOf({0, 0}) - before, QPointF(60, -30));
        QVERIFY(!driver.workspace().inspection().cursor().pin());
    }

    void actualSizeMapsEachPixelToOneOfTheScreen() {
        const Scratch scratch;
        const QByteArray bytes = randomBytes(std::int64_t{101} * 81, 4);
        WindowDriver driver;
        driver.open(scratch.write("a", bytes), "GREY 101x81");
        driver.press(Qt::Key_0, Qt::ControlModifier);
        const QImage screen = driver.find("picture")->grab().toImage();
        const QPoint origin = driver.workspace().viewport().toScreen({0, 0}).toPoint();
        for (int x = 0; x < 101; ++x) {
            QCOMPARE(qGreen(screen.pixel(origin + QPoint(x, 3))), static_cast<std::uint8_t>(bytes[(3 * 101) + x]));
        }
    }

    void theFarEndOfTheWidestFrameIsSharp() {
        const Scratch scratch;
        QByteArray bytes(qsizetype{65536} * 4, 0);
        bytes[65536 + 65533] = 77;
        WindowDriver driver;
        driver.open(scratch.write("a", bytes), "GREY 65536x4");
        driver.workspace().viewport().setZoom(24);
        driver.workspace().inspection().goTo({65530, 3});
        driver.settle();
        QCOMPARE(driver.colourOnScreen({65533, 1}), qRgb(77, 77, 77));
        QCOMPARE(driver.colourOnScreen({65532, 1}), qRgb(0, 0, 0));
    }
};

} // namespace framescope::test

REGISTER_SUITE(ReadingTest)
#include "reading_test.moc"
