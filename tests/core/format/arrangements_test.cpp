#include "core/codec/converter.hpp"
#include "core/codec/probe.hpp"
#include "core/codec/samples.hpp"
#include "core/format/names.hpp"
#include "core/frame/byte_map.hpp"
#include "tests/support/frames.hpp"

namespace framescope::test {

/// Tiles, reordered words, rows from the bottom up and mosaics. The expected values are worked out by hand.
class ArrangementsTest : public QObject {
    Q_OBJECT

    static QByteArray countingBytes(int count) {
        QByteArray bytes(count, '\0');
        std::iota(bytes.begin(), bytes.end(), '\0');
        return bytes;
    }

    static QString rowOf(const FrameView& view, int y) {
        QStringList values;
        for (int x = 0; x < view.size().width; ++x) {
            const std::optional<int> value = readSample(view, view.format().storedComponents().front(), x, y);
            values << (value ? QString::number(*value) : "-");
        }
        return values.join(' ');
    }

    static qint64 positionOf(const FrameView& view, int x, int y, int component = 0) {
        return must(probePixel(view, {}, x, y)).components.at(component).bits.front().byte;
    }

private slots:
    void tilesAreReadInTheirOrder() {
        const Layout tiles = tightLayout(*must(findFormat("bytes(Y:8) tiles(2x2)")), {3, 3});
        QCOMPARE(rowOf(viewOf(countingBytes(16), {tiles}), 1), "2 3 6");
        QCOMPARE(rowOf(viewOf(countingBytes(16), {tiles}), 2), "8 9 12");
        QCOMPARE(rowOf(viewOf(countingBytes(6), {tiles}), 1), "2 3 -");
        QVERIFY(mentions(text(must(probePixel(viewOf(countingBytes(16), {tiles}), {}, 2, 1)).notes.at(0)),
                         {"tile 1 (1 across, 0 down)", "row 1, byte 0"}));

        const FrameView zigzag =
            viewOf(countingBytes(24), {tightLayout(*must(findFormat("bytes(Y:8) zigzag(1x1)")), {8, 3})});
        QCOMPARE(rowOf(zigzag, 0), "0 1 6 7 8 9 14 15");
        QCOMPARE(rowOf(zigzag, 1), "2 3 4 5 10 11 12 13");
        QCOMPARE(rowOf(zigzag, 2), "16 17 18 19 20 21 22 23");
    }

    void thePisColumnsHoldLumaAndThenChroma() {
        Layout layout = tightLayout(formatNamed("NV12_COL128"), {256, 16});
        QCOMPARE(must(measure(layout)).frameBytes, 2 * 128 * 24);
        layout.strides = {40};
        const FrameView view = randomView({layout}, 1);
        QCOMPARE(positionOf(view, 130, 3), (40 * 128) + (3 * 128) + 2);
        QCOMPARE(positionOf(view, 130, 3, 2), (40 * 128) + (17 * 128) + 3);
        QCOMPARE(view.geometry().frameBytes, 2 * 128 * 40);
    }

    void everyByteOfATiledFrameLeadsBackToItsPixel() {
        for (const Format& format : allFormats()) {
            if (!format.isTiled()) {
                continue;
            }
            const FrameView view = randomView({tightLayout(format, {270, 70})}, 2);
            const ByteMap map(view);
            for (int step = 0; step < 70; ++step) {
                const BytePurpose purpose = map.purposeOf(positionOf(view, step * 37 % 270, step));
                QVERIFY2(purpose.y == step && std::abs(purpose.x - (step * 37 % 270)) <= 1, format.name.data());
            }
        }
    }

    void reorderedWordsAreReadInOrder_data() {
        QTest::addColumn<QString>("values");
        QTest::newRow("halves32") << "2 3 0 1 6 7 4 5";
        QTest::newRow("bytes32") << "3 2 1 0 7 6 5 4";
        QTest::newRow("halves64") << "4 5 6 7 0 1 2 3";
        QTest::newRow("quarters64") << "6 7 4 5 2 3 0 1";
        QTest::newRow("bytes64") << "7 6 5 4 3 2 1 0";
    }
    void reorderedWordsAreReadInOrder() {
        QFETCH(const QString, values);
        Layout layout = tightLayout(formatNamed("GREY"), {8, 1});
        layout.corrections.reordering =
            std::ranges::find(reorderingChoices, QTest::currentDataTag(), &Choice<Reordering>::word)->value;
        const FrameView view = viewOf(countingBytes(8), {layout});
        QCOMPARE(rowOf(view, 0), values);
        QCOMPARE(positionOf(view, 0, 0), values.left(1).toInt());
    }

    void bottomUpRowsAreTurnedOver() {
        Layout layout = tightLayout(formatNamed("NV12"), {2, 4});
        layout.rowOrder = RowOrder::BottomUp;
        const FrameView view = viewOf(countingBytes(12), {layout});
        QCOMPARE(toByteArray(must(convert(view, formatNamed("NV12"), {})).frame().bytes).toHex(),
                 "06070405020300010a0b0809");
    }

    void aFlatColourComesBackThroughAnyMosaic_data() {
        QTest::addColumn<QString>("rows");
        QTest::addColumn<uint>("colour");
        QTest::newRow("quad") << "RRGG/RRGG/GGBB/GGBB" << opaque('R', 'G', 'B');
        QTest::newRow("rgb-ir") << "BGRG/GIGI/RGBG/GIGI" << opaque('R', 'G', 'B');
        QTest::newRow("rccb") << "RC/CB" << opaque('R', 'C', 'B');
        QTest::newRow("GGRGGB/GGBGGR/BRGRBG/GGBGGR/GGRGGB/RBGBRG")
            << "GGRGGB/GGBGGR/BRGRBG/GGBGGR/GGRGGB/RBGBRG" << opaque('R', 'G', 'B');
    }
    void aFlatColourComesBackThroughAnyMosaic() {
        QFETCH(const QString, rows);
        QFETCH(const uint, colour);
        // Each site holds the code of its own letter.
        const QStringList pattern = rows.split('/');
        constexpr Size size{21, 13};
        QByteArray bytes;
        for (int pixel = 0; pixel < size.pixels(); ++pixel) {
            const QString& row = pattern[pixel / size.width % pattern.size()];
            bytes += row[pixel % size.width % row.size()].toLatin1();
        }
        Layout layout = tightLayout(formatNamed("GREY"), size);
        layout.corrections.mosaic = must(parseMosaic(QTest::currentDataTag()));
        const FrameView view = viewOf(bytes, {layout});
        QCOMPARE(decoded(view), std::vector(size.pixels(), colour));
        const ProbedComponent site = must(probePixel(view, {}, 5, 5)).components.at(0);
        QCOMPARE(must(site.value), nameOf(site.component).front());
    }

    void aMosaicIsRefusedWithItsReason() {
        QVERIFY(mentions(errorOf(parseMosaic("RGX/GGB")), {"a site is R, G, B"}));
        QVERIFY(mentions(errorOf(parseMosaic("RGRGRGRGR/G")), {"1 to 8"}));
        QVERIFY(must(parseMosaic("RGRG/GBGB")).isBayer());
        QVERIFY(mentions(errorOf(corrected(formatNamed("YUYV"), {.mosaic = must(parseMosaic("quad"))})),
                         {"cannot have a mosaic"}));
    }
};

} // namespace framescope::test

REGISTER_SUITE(ArrangementsTest)
#include "arrangements_test.moc"
