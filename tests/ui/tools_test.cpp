#include "tests/support/frames.hpp"
#include "tests/window/driver.hpp"
#include "ui/widgets/tools/hex_view.hpp"
#include "ui/widgets/tools/histogram_view.hpp"
#include "ui/widgets/tools/profile_view.hpp"

#include <QApplication>
#include <QClipboard>
#include <QColorDialog>
#include <QListView>
#include <QScrollBar>
#include <QXmlStreamReader>

namespace framescope::test {

/// The layout comparison, the gallery, and the tools under the picture.
class ToolsTest : public QObject {
    Q_OBJECT

    /// The values of the bit cells of the layouts page, a word for each byte.
    static QString layoutBits(const WindowDriver& driver) {
        QString bits;
        for (const ui::BitCell& cell : driver.find<ui::DrawingView>("layouts")->drawing().cells) {
            bits += cell.value + (!cell.value.isEmpty() && bits.size() % 9 == 7 ? " " : "");
        }
        return bits.trimmed();
    }

    static QPoint centreOfCell(const ui::DrawingView* view, const QString& label) {
        return std::ranges::find(view->drawing().cells, label, &ui::BitCell::label)->rect.center();
    }

    static void dragOver(QWidget* widget, QPointF from, QPointF to, Qt::KeyboardModifiers modifiers = {}) {
        QTest::mousePress(widget, Qt::LeftButton, modifiers, from.toPoint());
        QTest::mouseMove(widget, to.toPoint());
        QTest::mouseRelease(widget, Qt::LeftButton, modifiers, to.toPoint());
    }

private slots:
    void layoutsHoldThePinnedPixelAndLightTheSameBit() {
        const Scratch scratch;
        WindowDriver driver;
        driver.open(scratch.write("a", QByteArray::fromHex("0000 bc0a")), "Y12 2x1");
        driver.clickPixel({1, 0});
        driver.press(Qt::Key_L);
        driver.pickFormat("Y012", "layoutFormat2");
        QVERIFY(mentions(driver.captionsIn("layouts"), {"shifted by 4", "pixel 1, 0", "FFmpeg gray12le",
                                                        "row 4 bytes, frame 4 bytes", "16 bits a pixel"}));
        QCOMPARE(layoutBits(driver), "10111100 00001010 11000000 10101011");
        driver.press(Qt::Key_W);
        QCOMPARE(layoutBits(driver), "00001010 10111100 10101011 11000000");

        auto* view = driver.find<ui::DrawingView>("layouts");
        QTest::mouseMove(view, centreOfCell(view, "Y0.11"));
        QTRY_VERIFY(view->litKey() >= 0);
        QStringList lit;
        for (const ui::BitCell& cell : view->drawing().cells) {
            lit += cell.key == view->litKey() ? QStringList{cell.label} : QStringList();
        }
        QCOMPARE(lit, QStringList({"Y0.11", "Y0.11"}));
        QCOMPARE(std::ranges::count(view->drawing().cells, true, &ui::BitCell::isMarked), 16);
        driver.press(Qt::Key_Escape);
        QVERIFY(driver.find("picture")->isVisible());
        QVERIFY(driver.workspace().inspection().cursor().pin());
    }

    void fourLayoutsFitTakeAColourAndExport() {
        const Scratch scratch;
        WindowDriver driver;
        driver.open(scratch.write("a", "ab"), "RGB565 1x1");
        driver.click("layoutsButton");
        driver.click("addFormat");
        driver.click("addFormat");
        QVERIFY(!driver.find("addFormat")->isEnabled());
        driver.pickFormat("rgb565be", "layoutFormat2");
        driver.pickFormat("drm:RGB332", "layoutFormat3");
        driver.pickFormat("gray", "layoutFormat4");
        driver.choose("layoutValues", "A colour");
        driver.window().findChild<QColorDialog*>()->setCurrentColor(Qt::red);
        driver.window().findChild<QColorDialog*>()->accept();
        driver.settle();
        QCOMPARE(layoutBits(driver), "00000000 11111000 11111000 00000000 11100000 01001100");
        QCOMPARE(driver.find("layouts")->visibleRegion().boundingRect(), driver.find("layouts")->rect());

        for (const char* name : {"out.svg", "out.png"}) {
            driver.click("exportLayoutsButton");
            driver.answer(scratch.path(name));
        }
        QXmlStreamReader svg(readFile(scratch.path("out.svg")));
        QVERIFY(svg.readNextStartElement());
        QVERIFY(svg.name() == u"svg");
        QVERIFY(mentions(svg.readElementText(QXmlStreamReader::IncludeChildElements),
                         {"RGB565 and RGB565X: bytes swapped", "G0.5"}));
        const QImage png(scratch.path("out.png"));
        QVERIFY(png.width() > 2 * driver.find("layouts")->width());
        QVERIFY(png.pixel(0, 0) == qRgb(255, 255, 255));
    }

    void theGalleryShowsEachLayoutOnceAndAClickAdoptsIt() {
        const Scratch scratch;
        WindowDriver driver;
        driver.open(scratch.write("a", QByteArray::fromHex("f800").repeated(64)), "YUYV 8x8");
        driver.press(Qt::Key_T);
        auto* list = driver.find<QListView>("gallery");
        const auto tile = [&](const QString& names) {
            return list->model()
                ->match(list->model()->index(0, 0), Qt::DisplayRole, names, 1, Qt::MatchExactly)
                .value(0);
        };
        QVERIFY(tile("Y16, Z16").isValid());
        QVERIFY(tile("NV12, NV12M").isValid());
        QVERIFY(!tile("RGB48").isValid());
        QCOMPARE(tile("RGB565X").data(Qt::DecorationRole).value<QImage>().pixel(9, 9), qRgb(255, 0, 0));
        list->scrollTo(tile("RGB565X"));
        QTest::mouseClick(list->viewport(), Qt::LeftButton, {}, list->visualRect(tile("RGB565X")).center());
        driver.settle();
        QCOMPARE(driver.textOf("format"), "RGB565X");
        QCOMPARE(driver.colourOnScreen({1, 1}), qRgb(255, 0, 0));
        driver.press(Qt::Key_Z, Qt::ControlModifier);
        QCOMPARE(driver.textOf("format"), "YUYV");
    }

    void theGalleryAndTheToolsFollowARunningSource() {
        WindowDriver driver;
        driver.open("pattern:ramps", "GREY 64x64");
        driver.clickPixel({9, 9});
        driver.press(Qt::Key_3);
        const auto changes = [](const auto& read) {
            QTRY_VERIFY(!read().empty());
            const auto first = read();
            QVERIFY(WindowDriver::eventually([&] { return read() != first; }));
        };
        const auto* row = driver.find<ui::ProfileView>("rowProfile");
        changes(
            [&] { return row->profiles().empty() ? std::vector<std::pair<int, int>>() : row->profiles()[0].points; });
        driver.workspace().inspection().cursor().select(Region{0, 0, 4, 4});
        driver.press(Qt::Key_2);
        changes([&] {
            return driver.captionsIn("summaries").contains('.') ? driver.captionsIn("summaries").toStdString() : "";
        });
        driver.press(Qt::Key_T);
        changes([&] {
            const QImage image = driver.workspace().gallery().tiles().at(0).thumbnail;
            return image.isNull() ? std::vector<QRgb>() : std::vector{image.pixel(5, 5)};
        });
    }

    void theHexViewIsLinkedBothWays() {
        const Scratch scratch;
        WindowDriver driver;
        driver.open(scratch.write("a", randomBytes(std::int64_t{64} * 600, 1)), "NV12 40x400");
        driver.type("stride", "64");
        driver.press(Qt::Key_1);
        auto* hex = driver.find<ui::HexView>("hex");
        driver.workspace().inspection().goTo({7, 300});
        const std::int64_t chroma = (64 * 400) + (64 * 150) + 6;
        QCOMPARE(hex->ownBytes(), std::vector<std::int64_t>({(64 * 300) + 7, chroma, chroma + 1}));
        QVERIFY(hex->viewport()->rect().contains(hex->rectOf((64 * 300) + 7)));
        QVERIFY(mentions(hex->remarkAt((64 * 300) + 63), {"plane 1, row 300, padding"}));

        hex->verticalScrollBar()->setValue(hex->verticalScrollBar()->maximum());
        const QRect lastCr = hex->rectOf((64 * 599) + 39);
        QTest::mouseClick(hex->viewport(), Qt::LeftButton, {}, lastCr.center());
        QCOMPARE(driver.textOf("pixelHeading"), "Pixel 38, 398");
        const QImage screen = hex->viewport()->grab().toImage();
        const QColor cb =
            screen.pixelColor((hex->rectOf((64 * 599) + 36).topLeft() + QPoint(2, 2)) * screen.devicePixelRatio());
        const QColor cr =
            screen.pixelColor((hex->rectOf((64 * 599) + 35).topLeft() + QPoint(2, 2)) * screen.devicePixelRatio());
        QVERIFY(cb.blue() > cb.red());
        QVERIFY(cr.red() > cr.green());
    }

    void theHistogramCarriesTheLevelsAndARegionHasStatistics() {
        const Scratch scratch;
        WindowDriver driver;
        driver.open(scratch.write("a", QByteArray::fromHex("0a14 1e28 c8c8")), "GREY 2x3");
        driver.press(Qt::Key_2);
        QVERIFY(mentions(driver.captionsIn("summaries"), {"2×3 from 0, 0", "10 200 83.33"}));
        auto* histogram = driver.find<ui::HistogramView>("histogram");
        dragOver(histogram, {histogram->xOf(255), 40}, {histogram->xOf(200), 40});
        driver.settle();
        const int white = driver.textOf("white").toInt();
        QVERIFY(std::abs(white - 200) <= 1);
        QVERIFY(mentions(histogram->readout(), {QString("Y′ = %1: %2").arg(white).arg(white == 200 ? 2 : 0)}));

        auto* picture = driver.find<ui::PictureView>("picture");
        dragOver(picture, picture->positionOf({1, 1}), picture->positionOf({0, 0}), Qt::ShiftModifier);
        driver.settle();
        QVERIFY(mentions(driver.captionsIn("summaries"), {"2×2 from 0, 0", "10 40 25.00 11.18"}));
        driver.trigger("copyCsv");
        QCOMPARE(QApplication::clipboard()->text(), "x,y,Y\n0,0,10\n1,0,20\n0,1,30\n1,1,40\n");
        driver.trigger("saveRegion");
        driver.answer(scratch.path("part.raw"));
        QCOMPARE(readFile(scratch.path("part.raw")).toHex(), "0a141e28");
        driver.trigger("saveRegion");
        driver.answer(scratch.path("part.png"));
        QCOMPARE(QImage(scratch.path("part.png")).size(), QSize(2, 2));
    }

    void profilesFollowThePixel() {
        const Scratch scratch;
        WindowDriver driver;
        driver.open(scratch.write("a", QByteArray::fromHex("010203 040506")), "GREY 3x2");
        driver.click("profilesButton");
        driver.clickPixel({2, 1});
        using Points = std::vector<std::pair<int, int>>;
        QCOMPARE(driver.find<ui::ProfileView>("rowProfile")->profiles()[0].points, Points({{0, 4}, {1, 5}, {2, 6}}));
        QCOMPARE(driver.find<ui::ProfileView>("columnProfile")->profiles()[0].points, Points({{0, 3}, {1, 6}}));
        QCOMPARE(driver.find<ui::ProfileView>("columnProfile")->title(), "Column 2");
    }

    void bitCountsNeverRoundToStuckAndAClickShowsTheBit() {
        const Scratch scratch;
        QByteArray bytes = QByteArray::fromHex("8180").repeated(200);
        bytes[399] = '\xc0';
        WindowDriver driver;
        driver.open(scratch.write("a", bytes), "GREY 20x20");
        driver.press(Qt::Key_4);
        QCOMPARE(driver.bitsIn("bitShares"), "100%[1%]0%0%0%0%0%[50%]");
        auto* shares = driver.find<ui::DrawingView>("bitShares");
        QTest::mouseClick(shares, Qt::LeftButton, {}, centreOfCell(shares, "bit 0"));
        driver.settle();
        QCOMPARE(std::pair(driver.colourOnScreen({4, 4}), driver.colourOnScreen({5, 4})),
                 std::pair(qRgb(255, 255, 255), qRgb(0, 0, 0)));
        QVERIFY(mentions(driver.badges(), {"Bit 0"}));
    }

    void theReadingCopiesAsACommand() {
        const Scratch scratch;
        WindowDriver driver;
        driver.open(scratch.write("a b", QByteArray(20, 0)), "Y10P 4x2");
        driver.press(Qt::Key_PageDown);
        driver.trigger("framescopeCommand");
        QCOMPARE(QApplication::clipboard()->text(),
                 "framescope '" + scratch.path("a b") + "' --format Y10P --size 4x2 --frame 1");
        driver.trigger("ffmpegCommand");
        QVERIFY(mentions(driver.notices(), {"FFmpeg has no format for Y10P"}));
    }
};

} // namespace framescope::test

REGISTER_SUITE(ToolsTest)
#include "tools_test.moc"
