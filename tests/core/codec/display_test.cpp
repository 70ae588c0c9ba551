#include "core/analysis/levels.hpp"
#include "core/codec/probe.hpp"
#include "tests/support/frames.hpp"

namespace framescope::test {

class DisplayTest : public QObject {
    Q_OBJECT

    static std::uint32_t grey(int level) { return opaque(level, level, level); }
    static FrameView hexView(const char* hex, std::string_view format, Size size) {
        return viewOf(QByteArray::fromHex(hex), format, size);
    }

private slots:
    void levelsStretchTheDisplayAndLeaveValuesAlone() {
        const FrameView view = hexView("6400 8c00 c800 ff03", "Y16", {4, 1});
        const Display display{.levels = Levels{100, 200}};
        QCOMPARE(decoded(view, display), std::vector({grey(0), grey(102), grey(255), grey(255)}));
        QCOMPARE(must(probePixel(view, display, 1, 0)).components[0].value, 140);
    }

    void tenBitsInY16AreNoticedAndFitted() {
        const FrameView view = hexView("4000 0002 ac03", "Y16", {3, 1});
        QCOMPARE(shallowerDepthOf(view), 10);
        QCOMPARE(fittedLevels(view), (Levels{64, 940}));
        QCOMPARE(shallowerDepthOf(hexView("4000 00c0", "Y16", {2, 1})), std::nullopt);
        QCOMPARE(shallowerDepthOf(hexView("0000 ff0f", "SRGGB16", {2, 1})), 12);
        QCOMPARE(fittedLevels(hexView("5555", "GREY", {2, 1})), (Levels{0, 255}));
    }

    void autoFitIgnoresAHotPixel() {
        QByteArray bytes = QByteArray(5000, 10) + QByteArray(5000, 50);
        bytes[77] = '\xff';
        QCOMPARE(fittedLevels(viewOf(bytes, "GREY", {100, 100})), (Levels{10, 50}));
    }

    void oneComponentAloneIsGrey() {
        const FrameView view = hexView("eb 20 10 c0", "YUYV", {2, 1});
        QCOMPARE(decoded(view, {.solo = Component::Y}), std::vector({grey(255), grey(0)}));
        QCOMPARE(decoded(view, {.solo = Component::Cr}), std::vector({grey(0xc0), grey(0xc0)}));
        QCOMPARE(decoded(hexView("1122", "Y8I", {1, 1}), {.solo = Component::Yr}), std::vector({grey(0x22)}));
    }

    void picturesAreOpaqueUnlessAlphaIsAskedFor() {
        const FrameView view = hexView("10203040", "RGBA32", {1, 1});
        QCOMPARE(decoded(view)[0], 0xff102030U);
        QCOMPARE(decoded(view, {.alpha = true})[0], 0x40102030U);
    }

    void smoothChromaIsSitedBetweenItsPixels() {
        const FrameView view = hexView("80 00 80 00  80 80 80 00", "YUYV", {4, 1});
        QCOMPARE(decoded(view, {.solo = Component::Cb}), std::vector({grey(0), grey(0), grey(128), grey(128)}));
        QCOMPARE(decoded(view, {.solo = Component::Cb, .smoothChroma = true}),
                 std::vector({grey(0), grey(32), grey(96), grey(128)}));
    }

    void bayerShowsAsMosaicTintedOrDemosaiced() {
        const FrameView view = hexView("c8 64  64 32", "SRGGB8", {2, 2});
        QCOMPARE(decoded(view), std::vector(4, opaque(200, 100, 50)));
        QCOMPARE(decoded(view, {.bayerView = BayerView::Mosaic}),
                 std::vector({grey(200), grey(100), grey(100), grey(50)}));
        QCOMPARE(decoded(view, {.bayerView = BayerView::Tinted}),
                 std::vector({opaque(200, 0, 0), opaque(0, 100, 0), opaque(0, 100, 0), opaque(0, 0, 50)}));
        QCOMPARE(decoded(view, {.redGain = 0.5, .blueGain = 2})[0], grey(100));
        QCOMPARE(decoded(view, {.levels = Levels{50, 250}})[0], opaque(191, 64, 0));
        // 255 * (v / 255) ^ (1 / 2)
        QCOMPARE(decoded(view, {.gamma = 2})[0], opaque(226, 160, 113));
    }

    void hsvHasTwoHueRanges() {
        const QByteArray bytes = QByteArray::fromHex("00ffff 3cffff 80ffff 1e8080");
        Reading reading{tightLayout(formatNamed("HSV24"), {4, 1}), {.hueRange = HueRange::To180}};
        const std::vector<std::uint32_t> to180 = decoded(viewOf(bytes, reading));
        QCOMPARE(to180[0], opaque(255, 0, 0));
        QCOMPARE(to180[1], opaque(0, 255, 0));
        QCOMPARE(to180[3], opaque(128, 128, 64));
        reading.colorimetry.hueRange = HueRange::To256;
        QCOMPARE(decoded(viewOf(bytes, reading))[2], opaque(0, 255, 255));
    }

    void heatGrowsLighterWithTheValue() {
        QByteArray ramp(256, 0);
        std::iota(ramp.begin(), ramp.end(), 0);
        const std::vector<std::uint32_t> pixels =
            decoded(viewOf(ramp, "GREY", {256, 1}), {.colourMap = ColourMap::Heat});
        const auto luma = [&](int x) {
            return (0.3 * ((pixels[x] >> 16) & 255)) + (0.59 * ((pixels[x] >> 8) & 255)) + (0.11 * (pixels[x] & 255));
        };
        for (int x = 4; x < 256; x += 4) {
            QVERIFY(luma(x) > luma(x - 4));
        }
        QVERIFY(levelsApart(pixels[128], grey(128)) > 50);
    }
};

} // namespace framescope::test

REGISTER_SUITE(DisplayTest)
#include "display_test.moc"
