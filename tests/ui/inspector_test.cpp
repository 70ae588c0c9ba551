#include "tests/support/frames.hpp"
#include "tests/window/driver.hpp"
#include "ui/widgets/common/theme.hpp"
#include "ui/widgets/picture_painter.hpp"

#include <QApplication>
#include <QClipboard>
#include <QScrollArea>

namespace framescope::test {

class InspectorTest : public QObject {
    Q_OBJECT

    using Look = ui::BitCell::Look;

    /// Two rows of four Y10P pixels. The second row holds 4, 612, 1023 and 2.
    static QByteArray tinyFrame() { return QByteArray::fromHex("0000000000 0199ff00b0"); }

private slots:
    void hoveringAndPinningDecodeNothing() {
        const Scratch scratch;
        WindowDriver driver;
        driver.open(scratch.write("frame", QByteArray(64, 1)), "GREY 8x8");
        const ui::PicturePtr before = driver.document().picture();
        driver.hoverPixel({1, 2});
        driver.clickPixel({5, 6});
        driver.settle();
        QCOMPARE(driver.workspace().inspection().pixel(), QPoint(5, 6));
        QCOMPARE(driver.document().picture(), before);
    }

    void openReinterpretPinAndReadTheBits() {
        const Scratch scratch;
        WindowDriver driver;
        driver.press(Qt::Key_O, Qt::ControlModifier);
        driver.answer(scratch.write("dump.bin", tinyFrame()));
        QVERIFY(mentions(driver.notices(), {"assumed"}));
        driver.pickFormat("y10p");
        driver.type("width", "4");
        driver.type("height", "2");
        QCOMPARE(driver.notices(), "");

        driver.clickPixel({1, 1});
        QCOMPARE(driver.textOf("pixelHeading"), "Pixel 1, 1");
        QCOMPARE(driver.bitsIn("groups"), "00000001 [10011001] 11111111 00000000 1011[00]00");
        QCOMPARE(driver.bitsIn("assembly"), "[1001100100]");
        QVERIFY(mentions(driver.captionsIn("assembly"), {"Y′ 0x264 612"}));
        QVERIFY(mentions(driver.captionsIn("groups"), {"5 01 6 99 7 FF 8 00 9 B0"}));
        QCOMPARE(driver.find<ui::DrawingView>("groups")->drawing().cells[36].label, "Y1.1");
        QVERIFY(mentions(driver.textOf("colourLine"), {"RGB 153, 153, 153", "assumed"}));
        QCOMPARE(driver.colourOnScreen({1, 1}), qRgb(153, 153, 153));

        driver.pickFormat("Y10B");
        QCOMPARE(driver.bitsIn("groups"), "00000001 10[011001] [1111]1111 00000000 10110000");
    }

    void hoverFollowsUntilAPinWhichTheArrowsMove() {
        const Scratch scratch;
        WindowDriver driver;
        driver.open(scratch.write("a", tinyFrame()), "Y10P 4x2");
        driver.hoverPixel({3, 1});
        QCOMPARE(driver.bitsIn("assembly"), "[0000000010]");
        driver.clickPixel({1, 0});
        driver.hoverPixel({0, 0});
        driver.press(Qt::Key_Right);
        driver.press(Qt::Key_Down);
        driver.press(Qt::Key_Down);
        QCOMPARE(driver.textOf("pixelHeading"), "Pixel 2, 1");
        driver.press(Qt::Key_C, Qt::ControlModifier);
        QVERIFY(mentions(QApplication::clipboard()->text(), {"= 1023"}));
        driver.press(Qt::Key_Escape);
        driver.hoverPixel({0, 1});
        QCOMPARE(driver.textOf("pixelHeading"), "Pixel 0, 1");
        driver.press(Qt::Key_G, Qt::ControlModifier);
        driver.answer("3 0");
        QCOMPARE(driver.workspace().inspection().cursor().pin(), QPoint(3, 0));
    }

    void wordsShowInEitherOrderAndSetPaddingStandsOut() {
        const Scratch scratch;
        WindowDriver driver;
        driver.open(scratch.write("a", QByteArray::fromHex("6482")), "Y10 1x1");
        QCOMPARE(driver.bitsIn("groups", Look::Stray), "01100100 [1]0000010");
        QVERIFY(mentions(driver.textOf("notes"), {"must be zero"}));
        driver.click("inspector/wordOrderButton");
        QCOMPARE(driver.bitsIn("groups", Look::Padding), "1[00000]10 01100100");
        QVERIFY(mentions(driver.captionsIn("groups"), {"word 0x8264"}));
    }

    void cellsArePaintedInTheirComponentsColour() {
        const Scratch scratch;
        WindowDriver driver;
        driver.open(scratch.write("a", "abcd"), "YUYV 2x1");
        driver.clickPixel({0, 0});
        auto* view = driver.find<ui::DrawingView>("groups");
        const auto fillOf = [&](int cell) {
            return view->grab().toImage().pixelColor((view->drawing().cells[cell].rect.topLeft() + QPoint(4, 4)) *
                                                     view->devicePixelRatioF());
        };
        for (const char* theme : {"darkTheme", "lightTheme"}) {
            driver.trigger(theme);
            QCOMPARE(ui::isDark(view->palette()), theme[0] == 'd');
            QCOMPARE(fillOf(0), ui::componentColour(Component::Y));
            QCOMPARE(fillOf(8), ui::componentColour(Component::Cb));
            QVERIFY(levelsApart(fillOf(16).rgb(), fillOf(0).rgb()) > 100);
        }
    }

    void eachPlaneIsShownAndMissingBytesAreMarked() {
        const Scratch scratch;
        WindowDriver driver;
        driver.open(scratch.write("a", QByteArray::fromHex("01020304 81")), "NV12 2x2");
        QVERIFY(mentions(driver.notices(), {"lacks 1 byte in 2 rows"}));
        QCOMPARE(driver.bitsIn("groups", Look::Missing), "00000100 10000001 [" + QString(8, '?') + "]");
        QVERIFY(mentions(driver.captionsIn("groups"), {"Plane 1 3 04", "Plane 2 4 81"}));
        QCOMPARE(driver.textOf("colourLine"), "");
    }

    void aLongGroupScrollsToThePixelAndKeepsItsValueInView() {
        WindowDriver driver;
        driver.open("pattern:ramps", "IPU3_Y10 50x8");
        driver.clickPixel({24, 1});
        const auto* groups = driver.find<ui::DrawingView>("groups");
        QVERIFY(WindowDriver::eventually(
            [&] { return groups->visibleRegion().contains(groups->drawing().cells.last().rect.center()); }));
        QCOMPARE(driver.find("assembly")->visibleRegion().boundingRect(), driver.find("assembly")->rect());
        QCOMPARE(driver.window().size(), QSize(1366, 768));
    }

    void largePixelsShowTheirStoredValues() {
        const Scratch scratch;
        WindowDriver driver;
        driver.open(scratch.write("a", QByteArray::fromHex("eb 20 10 c0")), "YUYV 2x1");
        QCOMPARE(ui::PicturePainter::valueLines(driver.document().picture()->shown, {0, 0}, false),
                 QStringList({"Y 235", "Cb 32", "Cr 192"}));
        const QImage withValues = driver.find("picture")->grab().toImage();
        driver.press(Qt::Key_V);
        QVERIFY(driver.find("picture")->grab().toImage() != withValues);
    }
};

} // namespace framescope::test

REGISTER_SUITE(InspectorTest)
#include "inspector_test.moc"
