#include "core/analysis/comparison.hpp"
#include "core/analysis/histogram.hpp"
#include "core/analysis/region_text.hpp"
#include "core/codec/converter.hpp"
#include "core/codec/probe.hpp"
#include "core/codec/samples.hpp"
#include "core/frame/byte_map.hpp"
#include "tests/support/frames.hpp"

namespace framescope::test {

class MeasurementsTest : public QObject {
    Q_OBJECT

private slots:
    void statisticsCountEachSampleOnce() {
        const FrameView view =
            viewOf(QByteArray::fromHex("02 10 04 20  04 30 04 20  05 10 05 20  07 30 09 20"), "YUYV", {4, 2});
        const std::vector<Histogram> all = histogramsOf(view, Region::whole(view.size()));
        QCOMPARE(std::tuple(all[0].minimum(), all[0].maximum(), all[0].mean(), all[0].deviation()),
                 std::tuple(2, 9, 5.0, 2.0));
        QCOMPARE(all[0].countWithBit(2), 6);
        QCOMPARE(all[1].total(), 4);
        const std::vector<Histogram> part = histogramsOf(view, {1, 1, 2, 1});
        QCOMPARE(std::tuple(part[0].mean(), part[1].mean()), std::tuple(6.0, 32.0));
    }

    void bayerStatisticsGoByTheSite() {
        const std::vector<Histogram> histograms =
            histogramsOf(viewOf(QByteArray::fromHex("01020102 04090409"), "SRGGB8", {4, 2}), {1, 0, 3, 2});
        QCOMPARE(std::tuple(histograms[0].total(), histograms[1].total(), histograms[2].total()), std::tuple(1, 3, 2));
        QCOMPARE(histograms[2].minimum(), 9);
    }

    void oneBitShowsAsAPicture() {
        const std::uint32_t on = opaque(255, 255, 255);
        const std::uint32_t off = opaque(0, 0, 0);
        QCOMPARE(decoded(viewOf(QByteArray::fromHex("0100 fe03"), "Y10", {2, 1}), {.bit = 0}), std::vector({on, off}));
        QCOMPARE(decoded(viewOf(QByteArray::fromHex("2000 dfff"), "RGB565", {2, 1}), {.solo = Component::G, .bit = 0}),
                 std::vector({on, off}));
    }

    void storedValuesAreComparedWhateverThePacking() {
        const FrameView a = randomView({tightLayout(formatNamed("Y10P"), {12, 3})}, 1);
        QByteArray words = toByteArray(must(convert(a, formatNamed("Y10"), {})).frame().bytes);
        QCOMPARE(must(compareFrames(a, viewOf(words, "Y10", {12, 3}), {})).totals.differingPixels, 0);
        words[qsizetype{2} * 17] = static_cast<char>(words.at(qsizetype{2} * 17) ^ 2);
        const FrameComparison result = must(compareFrames(a, viewOf(words, "Y10", {12, 3}), {.wantsMap = true}));
        QVERIFY(result.totals.comparesStoredValues);
        QCOMPARE(std::tuple(result.totals.differingPixels, result.totals.components[0].largest), std::tuple(1, 2));
        QCOMPARE(must(result.totals.components[0].psnr()), 10 * std::log10(1023.0 * 1023 * 36 / 4));
        for (const int direction : {1, -1}) {
            QCOMPARE(nextDifference(must(result.map), 5, 1, direction), std::pair(5, 1));
        }
    }

    void displayedColoursAreComparedOtherwiseAndSaidToBe() {
        const Comparison totals = must(compareFrames(viewOf(QByteArray::fromHex("0000ff 050000"), "RGB24", {2, 1}),
                                                     viewOf(QByteArray::fromHex("1f00 0008"), "RGB565", {2, 1}), {}))
                                      .totals;
        QVERIFY(!totals.comparesStoredValues);
        QVERIFY(mentions(text(totals.notes.at(0)), {"Displayed colours", "RGB565"}));
        QCOMPARE(std::tuple(totals.differingPixels, totals.components[0].largest), std::tuple(1, 3));
    }

    void aPixelThatOnlyOneSideHasDiffers() {
        QCOMPARE(must(compareFrames(viewOf("aaaa", "GREY", {2, 2}), viewOf("aaa", "GREY", {2, 2}), {}))
                     .totals.differingPixels,
                 1);
        QVERIFY(mentions(errorOf(compareFrames(viewOf("aa", "GREY", {2, 1}), viewOf("aa", "GREY", {1, 2}), {})),
                         {"2x1", "1x2"}));
    }

    void everyByteLeadsBackToAPixelThatUsesIt_data() {
        // The arrangements suite has the tiled ones.
        addFormatRows(
            [](const Format& format) { return !format.isTiled() && format.planeSlots[0].strideAlignment == 1; });
    }

    void everyByteLeadsBackToAPixelThatUsesIt() {
        QFETCH(const QString, name);
        const Format& format = formatNamed(name.toStdString());
        Layout layout{.format = &format,
                      .size = {100, 8},
                      .rowOrder = format.fourcc % 3 == 0 ? RowOrder::BottomFieldFirst : RowOrder::TopDown};
        layout.strides[0] = must(measure(layout)).planes[0].stride + 8;
        const FrameView view = randomView({layout}, 2);
        const ByteMap map(view);
        std::int64_t pixelBytes = 0;
        for (std::int64_t offset = 0; offset < view.frame().size(); ++offset) {
            const BytePurpose purpose = map.purposeOf(offset);
            QVERIFY(purpose.kind != BytePurpose::Kind::Unused);
            pixelBytes += purpose.kind == BytePurpose::Kind::Pixels ? 1 : 0;
            if (purpose.kind == BytePurpose::Kind::Pixels && offset % 37 == 0) {
                const std::vector<ProbedByte> group =
                    must(probePixel(view, {}, purpose.x, purpose.y)).groups[purpose.plane].bytes;
                const auto byte = std::ranges::find(group, offset, &ProbedByte::position);
                QVERIFY(byte != group.end());
                QCOMPARE(byte->roles, purpose.roles);
            }
        }
        QCOMPARE(pixelBytes, must(measure(tightLayout(format, layout.size))).frameBytes);
    }

    void aRegionKeepsItsValues_data() {
        QTest::addColumn<QString>("name");
        for (const char* name : {"Y10P", "NV12", "SGRBG12P"}) {
            QTest::newRow(name) << name;
        }
    }

    void aRegionKeepsItsValues() {
        QFETCH(const QString, name);
        const FrameView view = randomView({tightLayout(formatNamed(name.toStdString()), {20, 10})}, 3);
        const FrameView part = must(convert(view, view.format(), {}, Region{6, 2, 7, 5}));
        for (const Component component : view.format().storedComponents()) {
            QCOMPARE(readSample(part, component, 6, 4), readSample(view, component, 12, 6));
        }
    }

    void aRegionCopiesAsText() {
        const FrameView view = viewOf(QByteArray::fromHex("0100 0200 0300 ff03"), "Y10", {2, 2});
        QCOMPARE(text(must(regionText(view, {0, 1, 2, 1}, TextStyle::Csv))), "x,y,Y\n0,1,3\n1,1,1023\n");
        QCOMPARE(text(must(regionText(view, {1, 0, 1, 2}, TextStyle::Table))),
                 "Y of Y10, 1x2 pixels from 1,0\n   2\n1023\n");
        QVERIFY(mentions(text(must(regionText(view, {0, 0, 2, 2}, TextStyle::CArray))).simplified(),
                         {"static const uint16_t pixels_Y[2][2] = { { 1, 2}, { 3, 1023}, };"}));
    }
};

} // namespace framescope::test

REGISTER_SUITE(MeasurementsTest)
#include "measurements_test.moc"
