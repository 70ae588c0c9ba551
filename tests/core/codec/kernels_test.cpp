#include "core/base/numbers.hpp"
#include "core/codec/gather_plan.hpp"
#include "core/codec/plain_decoder.hpp"
#include "core/codec/samples.hpp"
#include "core/codec/unpacker.hpp"
#include "core/format/names.hpp"
#include "core/store/arguments.hpp"
#include "tests/support/frames.hpp"

#include <QtEndian>

#include <hwy/targets.h>
#include <rapidcheck.h>

namespace framescope::test {

/// Every case runs on each vector target that this CPU has.
class KernelsTest : public QObject {
    Q_OBJECT

    static int worstDifference(const FrameView& view, const Display& display) {
        const std::vector<std::uint32_t> fast = decoded(view, display);
        const Shading shading(view.format(), view.colorimetry(), display);
        int worst = 0;
        for (int y = 0; y < view.size().height; ++y) {
            for (int x = 0; x < view.completePixels(y); ++x) {
                worst = std::max(worst, levelsApart(fast[(y * view.size().width) + x],
                                                    screenPixel(plainColour(view, shading, x, y))));
            }
        }
        return worst;
    }

    static bool unpacksExactly(const FrameView& view) {
        SampleRow row(view.size().width);
        for (const Component component : view.format().storedComponents()) {
            const Unpacker unpacker(view.format(), component, Alignment::Value);
            for (int y = 0; y < view.size().height; ++y) {
                unpacker.unpack(view, y, row);
                for (int x = 0; x < view.completePixels(y); ++x) {
                    if (readSample(view, component, x, y) != row.data()[x]) {
                        return false;
                    }
                }
            }
        }
        return true;
    }

    static int anyIn(int least, int most) {
        return *rc::gen::resize(rc::kNominalSize, rc::gen::inRange(least, most + 1));
    }

    static const char* oneOf(const std::vector<const char*>& words) {
        return words[anyIn(0, static_cast<int>(words.size()) - 1)];
    }

    /// Samples of any depth, cut into parts that lie anywhere among padding.
    static const Format& anyTypedFormat() {
        if (anyIn(0, 4) == 0) {
            return *must(findFormat(oneOf(
                {"bytes(Y:8 Cb:8) + bytes(Cr:8)", "bytes(Cb:8) + bytes(Y:8 Cr:8)", "bytes(G:8) + le16(R:5 x:6 B:5)",
                 "bytes(H:8) + bytes(S:8 V:8)", "le32(x:16 Y:16) + be16(x:16 Cr:16 x:16 Cb:16) subsampled(4x2)",
                 "bytes(Y:8*2) + bytes(Cb:8*3) subsampled(2x1) + bytes(Cr:4*2) subsampled(2x1)"})));
        }
        const QStringList components = QString(oneOf({"Y", "R G B", "Y Cb Cr", "R G B A"})).split(' ');
        const int pixels = anyIn(1, components.size() == 1 ? 9 : 3);
        QStringList fields;
        int bits = 0;
        for (const QString& component : components) {
            const int depth = anyIn(1, 16);
            const int cut = anyIn(0, 1) == 0 ? 0 : anyIn(0, depth - 1);
            for (int index = 0; index < pixels; ++index) {
                fields << QString("%1%2[%3:%4]").arg(component).arg(index).arg(depth - 1).arg(cut);
                if (cut > 0) {
                    fields << QString("%1%2[%3:0]").arg(component).arg(index).arg(cut - 1);
                }
            }
            bits += pixels * depth;
        }
        const int wordBits = *rc::gen::element(8, 16, 32);
        const int padding = roundUp(anyIn(0, 3) == 0 ? anyIn(bits, 256) : bits, wordBits) - bits;
        if (padding > 0) {
            fields << QString("x:%1").arg(padding);
        }
        for (int swaps = anyIn(0, 2) * anyIn(0, 9); swaps > 0; --swaps) {
            fields.swapItemsAt(anyIn(0, static_cast<int>(fields.size()) - 1), 0);
        }
        const QString notation = QString("%1%2(%3)%4")
                                     .arg(oneOf({"le", "be", "lsb"}))
                                     .arg(wordBits)
                                     .arg(fields.join(' '), anyIn(0, 4) == 0 ? " tiles(7x3)" : "");
        return *must(findFormat(notation.toStdString()));
    }

    static Reading anyReading() {
        const Format& format =
            anyIn(0, 1) == 0 ? anyTypedFormat() : allFormats()[anyIn(0, static_cast<int>(allFormats().size()) - 1)];
        Layout layout{.format = &format, .size = {anyIn(1, 200), anyIn(1, 9)}, .offset = anyIn(0, 70)};
        layout.rowOrder = rowOrderChoices[anyIn(0, static_cast<int>(rowOrderChoices.size()) - 1)].value;
        layout.corrections = {.swapBytes = anyIn(0, 3) == 0, .isSigned = anyIn(0, 3) == 0};
        if (anyIn(0, 3) == 0) {
            layout.corrections.swapBits = {{anyIn(0, 3), anyIn(4, 7)}};
        } else if (anyIn(0, 3) == 0 && format.toneDepth() >= 8) {
            layout.corrections.bits = anyIn(1, format.toneDepth() - 2);
            layout.corrections.shift = anyIn(0, 2);
        }
        if (anyIn(0, 5) == 0) {
            layout.corrections.reordering = reorderingChoices.at(anyIn(1, 5)).value;
        }
        if (format.family == Family::Bayer && anyIn(0, 1) == 0) {
            layout.corrections.mosaic = must(parseMosaic(oneOf({"quad", "rgb-ir", "rccb", "RGB", "R/G/B/I/C"})));
        }
        RC_PRE(measure(layout).has_value());
        layout.strides[0] = must(measure(layout)).planes[0].stride + (format.isTiled() ? 0 : anyIn(0, 9));
        return {
            layout,
            {static_cast<Matrix>(anyIn(0, 3)), static_cast<Range>(anyIn(0, 1)), static_cast<HueRange>(anyIn(0, 1))}};
    }

    static Display anyDisplay(const Format& format) {
        Display display{.alpha = anyIn(0, 1) == 0, .bayerView = static_cast<BayerView>(anyIn(0, 2))};
        if (anyIn(0, 3) == 0) {
            display.solo = *rc::gen::elementOf(format.namedComponents());
        }
        if (anyIn(0, 1) == 0) {
            const int top = largestValue(format.toneDepth());
            const int black = anyIn(0, top - 1);
            display.levels = {black, anyIn(0, 1) == 0 ? anyIn(black + 1, top) : std::min(top, black + anyIn(1, 9))};
            display.gamma = anyIn(0, 3) == 0 ? 2.2 : 1;
            display.colourMap = anyIn(0, 3) == 0 ? ColourMap::Rainbow : ColourMap::Grey;
        }
        display.smoothChroma = anyIn(0, 2) == 0;
        display.redGain = anyIn(5, 30) / 10.0;
        return display;
    }

private slots:
    void initTestCase_data() {
        QTest::addColumn<qint64>("target");
        const std::int64_t supported = hwy::SupportedTargets();
        for (const std::int64_t target : {HWY_AVX3, HWY_AVX2, HWY_SSE4, HWY_NEON}) {
            if ((supported & target) != 0) {
                QTest::newRow(hwy::TargetName(target)) << qint64{target};
            }
        }
        QTest::newRow("emulated") << qint64{HWY_EMU128 | HWY_SCALAR};
    }

    void init() {
        QFETCH_GLOBAL(const qint64, target);
        hwy::SetSupportedTargetsForTest(target);
    }

    void cleanup() { hwy::SetSupportedTargetsForTest(0); }

    void everyFormatMatchesThePlainVersion_data() { addFormatRows(); }
    void everyFormatMatchesThePlainVersion() {
        QFETCH(const QString, name);
        const Format& format = formatNamed(name.toStdString());
        for (const int width : {1, 2, 31, 33, 101, 257}) {
            const FrameView view = randomView({{.format = &format, .size = {width, 5}, .offset = width % 7}}, width);
            QVERIFY(unpacksExactly(view));
            QCOMPARE_LE(worstDifference(view, {}), 1);
        }
    }

    void anyReadingAndDisplayMatchesThePlainVersion() {
        QVERIFY(rc::check([] {
            const Reading reading = anyReading();
            FrameView view = randomView(reading, anyIn(0, 1'000'000));
            if (anyIn(0, 4) == 0) {
                const ByteSpan bytes = view.frame().bytes;
                view = viewOf(toByteArray(bytes.first(anyIn(0, static_cast<int>(bytes.size())))), reading);
            }
            RC_LOG() << shellLine(argumentsFor(reading)) << " in " << view.frame().size() << " bytes\n";
            RC_ASSERT(unpacksExactly(view));
            RC_ASSERT(worstDifference(view, anyDisplay(view.format())) <= 1);
        }));
    }

    /// Narrow levels magnify the last bit of an interpolated value, so all the values here lie between them.
    void sixteenBitBayerMatchesUnderAnyLevels_data() {
        QTest::addColumn<int>("span");
        QTest::addColumn<double>("gamma");
        for (const int span : {1, 9, 100, 255, 1023, 1024, 5000}) {
            QTest::addRow("%d apart", span) << span << 1.0;
            QTest::addRow("%d apart, with gamma", span) << span << 2.2;
        }
    }
    void sixteenBitBayerMatchesUnderAnyLevels() {
        QFETCH(const int, span);
        QFETCH(const double, gamma);
        constexpr int black = 1000;
        constexpr Size size{70, 8};
        QByteArray bytes = randomBytes(2 * size.pixels(), span);
        for (qsizetype at = 0; at < bytes.size(); at += 2) {
            const int value = black + (qFromLittleEndian<quint16>(&bytes[at]) % (span + 1));
            qToLittleEndian(static_cast<quint16>(value), &bytes[at]);
        }
        const Display display{.levels = Levels{black, black + span}, .gamma = gamma};
        QCOMPARE_LE(worstDifference(viewOf(bytes, "SRGGB16", size), display), 1);
    }

    void smoothChromaMatchesInEveryRowOrder_data() {
        QTest::addColumn<QString>("name");
        QTest::addColumn<RowOrder>("order");
        for (const char* name : {"YUYV", "NV12", "P010", "YUV410", "YUV420P16"}) {
            for (const Choice<RowOrder>& order : rowOrderChoices) {
                QTest::newRow(fmt::format("{} {}", name, order.word).c_str()) << name << order.value;
            }
        }
    }
    void smoothChromaMatchesInEveryRowOrder() {
        QFETCH(const QString, name);
        QFETCH(const RowOrder, order);
        const FrameView view =
            randomView({{.format = &formatNamed(name.toStdString()), .size = {37, 19}, .rowOrder = order}}, 4);
        QCOMPARE_LE(worstDifference(view, {.smoothChroma = true}), 1);
        QCOMPARE_LE(worstDifference(view, {.solo = Component::Cb, .smoothChroma = true}), 1);
    }

    void smoothChromaStaysWithinItsField() {
        // 2x8 pixels. Each field has two rows of chroma: Cb is 0 and 64 in the top one, and 128 and 192 in the other.
        const QByteArray bytes = QByteArray(16, 0) + QByteArray::fromHex("0000 4000 8000 c000");
        const FrameView view =
            viewOf(bytes, {{.format = &formatNamed("NV12"), .size = {2, 8}, .rowOrder = RowOrder::TopFieldFirst}});
        const std::vector<std::uint32_t> pixels = decoded(view, {.solo = Component::Cb, .smoothChroma = true});
        constexpr std::array expected = {0, 128, 16, 144, 48, 176, 64, 192};
        for (std::size_t y = 0; y < expected.size(); ++y) {
            QCOMPARE(pixels[2 * y], opaque(expected[y], expected[y], expected[y]));
        }
    }

    /// Holds the worked example at the top of gather_plan.cpp to what the planner does.
    void y10pIsPlannedAsItsExampleSays() {
        const Plane& plane = formatNamed("Y10P").planeSlots[0];
        const kernels::Gather gather = must(planGather(plane, fieldsOf(plane, Component::Y), 9));
        const kernels::Shuffles& shuffles = gather.shuffles;
        QCOMPARE(gather.stepCount, 2);
        QCOMPARE(gather.windows, 1);
        QCOMPARE(gather.masks, (std::array<std::uint16_t, 3>{0xff00, 0xc000}));
        QCOMPARE(gather.shiftsDown, (std::array{0, 8, 0}));
        QCOMPARE(QList<int>(shuffles.multipliers[1].begin(), shuffles.multipliers[1].begin() + 4),
                 QList({64, 16, 4, 1}));
        if (kernels::vectorLanes() == 16) {
            QCOMPARE(QList<int>(shuffles.words[0].begin(), shuffles.words[0].begin() + 8),
                     QList({0, 1, 2, 3, 1, 2, 3, 4}));
            constexpr int highByteOfLane9 = 19;
            QCOMPARE(shuffles.byteIndices[0][0][highByteOfLane9], 2);
            QCOMPARE(shuffles.byteIndices[1][0][highByteOfLane9], 5);
        }
        const FrameView view = viewOf(QByteArray::fromHex("00 99 00 00 c9"), "Y10P", {4, 1});
        SampleRow row(4);
        Unpacker(view.format(), Component::Y, Alignment::Top).unpack(view, 0, row);
        QCOMPARE(row.data()[1], 0x9980);
    }

    void onlyPixelsOfUpToFourSamplesAreSwizzled() {
        QVERIFY(planSwizzle(8, 2, {2, 1, 0, 3}));
        QVERIFY(!planSwizzle(10, 2, {4, 1, 0, opaqueSample}));
    }

    void aCutPixelDoesNotColourItsNeighbour() {
        const FrameView view = viewOf(QByteArray::fromHex("80808080 ff"), "UYVY", {4, 1});
        QCOMPARE(decoded(view, {.smoothChroma = true})[1], opaque(130, 130, 130));
        QVERIFY(worstDifference(view, {.smoothChroma = true}) <= 1);
    }

    void strongChromaOnTheNarrowestLevelsStaysWhite() {
        const FrameView view = viewOf(QByteArray(8, '\xff'), "Y216", {2, 1});
        for (const Matrix matrix : {Matrix::Bt709, Matrix::Bt2020}) {
            const FrameView read = must(FrameView::open(view.frame(), {view.reading().layout, {matrix}}));
            QCOMPARE(decoded(read, {.levels = Levels{0, 1}})[0], opaque(255, 255, 255));
        }
    }

    void eightBitRgbIsExact() {
        const QByteArray bytes = randomBytes(std::int64_t{4} * 1000, 3);
        const std::vector<std::uint32_t> pixels = decoded(viewOf(bytes, "ABGR32", {1000, 1}), {.alpha = true});
        QCOMPARE(QByteArray(reinterpret_cast<const char*>(pixels.data()), bytes.size()), bytes);
    }

    void aRegionIsThatPartOfTheWhole() {
        const FrameView view = randomView({tightLayout(formatNamed("SRGGB10P"), {90, 9})}, 5);
        const std::vector<std::uint32_t> whole = decoded(view);
        constexpr std::uint32_t untouched = 0x12345678;
        std::vector<std::uint32_t> part(std::size_t{50} * 4, untouched);
        Decoder(view, {}).decode({13, 3, 41, 4}, 0, {part.data(), 50});
        for (int index = 0; index < std::ssize(part); ++index) {
            QCOMPARE(part[index], index % 50 < 41 ? whole[((3 + (index / 50)) * 90) + 13 + (index % 50)] : untouched);
        }
    }

    void anyStartAndAlignmentGivesTheSamePixels_data() {
        QTest::addColumn<QString>("name");
        for (const char* name : {"YUYV", "Y41P", "IPU3_Y10", "Y10P", "RGB24", "BGR48_12", "YUV48_12", "YUV410"}) {
            QTest::newRow(name) << name;
        }
    }
    void anyStartAndAlignmentGivesTheSamePixels() {
        QFETCH(const QString, name);
        const FrameView view = randomView({tightLayout(formatNamed(name.toStdString()), {1000, 2})}, 7);
        const std::vector<std::uint32_t> whole = decoded(view);
        for (int x = 0; x < 40; ++x) {
            const int width = x % 2 == 0 ? 900 + x : x;
            const int misalignment = x * 7 % 16;
            std::vector<std::uint32_t> part(1000);
            std::vector<std::uint32_t> expected = part;
            std::copy_n(whole.begin() + 1000 + x, width, expected.begin() + misalignment);
            Decoder(view, {}).decode({x, 1, width, 1}, 0, {part.data() + misalignment, width});
            QCOMPARE(part, expected);
        }
    }

    /// A picture this large is written past the cache, and its strips are not.
    void aLargePictureEqualsItsStrips() {
        const FrameView view = randomView({tightLayout(formatNamed("Y10P"), {2100, 2000})}, 8);
        std::vector<std::uint32_t> strips(view.size().pixels());
        for (const int x : {0, 1050}) {
            Decoder(view, {}).decode({x, 0, 1050, 2000}, 0, {strips.data() + x, 2100});
        }
        QVERIFY(decoded(view) == strips);
    }

    void halvingAveragesEveryPixel() {
        const QByteArray bytes = randomBytes(std::int64_t{157} * 7, 6);
        const FrameView view = viewOf(bytes, "GREY", {157, 7});
        std::vector<std::uint32_t> small(std::size_t{79} * 4);
        Decoder(view, {}).decode(Region::whole(view.size()), 1, {small.data(), 79});
        for (int index = 0; index < std::ssize(small); ++index) {
            int sum = 0;
            for (int corner = 0; corner < 4; ++corner) {
                const int x = std::min((2 * (index % 79)) + (corner % 2), 156);
                const int y = std::min((2 * (index / 79)) + (corner / 2), 6);
                sum += static_cast<std::uint8_t>(bytes[(y * 157) + x]);
            }
            QVERIFY(std::abs((small[index] & 0xff) - (sum / 4.0)) <= 1);
        }
    }
};

} // namespace framescope::test

REGISTER_SUITE(KernelsTest)
#include "kernels_test.moc"
