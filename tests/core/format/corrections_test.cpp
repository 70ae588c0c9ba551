#include "core/codec/probe.hpp"
#include "core/codec/samples.hpp"
#include "tests/support/frames.hpp"

namespace framescope::test {

class CorrectionsTest : public QObject {
    Q_OBJECT

    static FrameView correctedView(const char* hex, std::string_view format, int width,
                                   const Corrections& corrections) {
        return viewOf(QByteArray::fromHex(hex),
                      {{.format = &formatNamed(format), .size = {width, 1}, .corrections = corrections}});
    }

    static int firstLuma(const char* hex, std::string_view format, const Corrections& corrections) {
        return must(readSample(correctedView(hex, format, 1, corrections), Component::Y, 0, 0));
    }

private slots:
    void swappedBytesGiveAnotherFormat_data() {
        QTest::addColumn<QString>("other");
        QTest::newRow("RGB565") << "RGB565X";
        QTest::newRow("YUYV") << "UYVY";
        QTest::newRow("Y16") << "Y16_BE";
    }
    void swappedBytesGiveAnotherFormat() {
        QFETCH(const QString, other);
        const QByteArray bytes = randomBytes(64, 1);
        const Layout layout{
            .format = &formatNamed(QTest::currentDataTag()), .size = {16, 2}, .corrections = {.swapBytes = true}};
        QCOMPARE(decoded(viewOf(bytes, {layout})), decoded(viewOf(bytes, other.toStdString(), {16, 2})));
    }

    void swappedBytesCrossOddGroups() {
        const FrameView view = correctedView("020104030605", "RGB24", 2, {.swapBytes = true});
        QCOMPARE(decoded(view), std::vector({opaque(1, 2, 3), opaque(4, 5, 6)}));
        const FrameView word = correctedView("3ff00000", "ARGB2101010", 1, {.swapBytes = true});
        QCOMPARE(decoded(word), std::vector({opaque(255, 0, 0)}));
    }

    void bitsAndShiftPickPartOfTheWord() {
        QCOMPARE(firstLuma("6402", "Y16", {.bits = 10}), 612);
        QCOMPARE(firstLuma("2699", "Y10", {.shift = 6}), 612);
        QCOMPARE(firstLuma("9926", "Y10", {.swapBytes = true, .bits = 10, .shift = 6}), 612);
        QCOMPARE(decoded(correctedView("ff03", "Y16", 1, {.bits = 10})), std::vector({opaque(255, 255, 255)}));
    }

    void crossedLinesAreUncrossed() {
        QCOMPARE(firstLuma("1000", "Y10", {.swapBits = {{4, 9}}}), 512);
        // RGB565 crosses an 8-bit bus as two bytes, so both are affected.
        QCOMPARE(decoded(correctedView("0101", "RGB565", 1, {.swapBits = {{0, 7}}})),
                 decoded(viewOf(QByteArray::fromHex("8080"), "RGB565", {1, 1})));
    }

    void signedSamplesHaveTheirTopBitFlipped() {
        QCOMPARE(firstLuma("00", "GREY", {.isSigned = true}), 128);
        QCOMPARE(firstLuma("ff03", "Y10", {.isSigned = true}), 511);
    }

    void theProbePointsAtTheTrueBits() {
        const Probe probe =
            must(probePixel(correctedView("0264", "Y10", 1, {.swapBytes = true, .swapBits = {{0, 1}}}), {}, 0, 0));
        QCOMPARE(probe.components[0].bits[9], (BitPlace{0, 1}));
        QCOMPARE(probe.components[0].bits[0], (BitPlace{1, 1}));
        QCOMPARE(probe.components[0].bits[1], (BitPlace{1, 0}));
    }

    void impossibleCorrectionsAreRefused() {
        QVERIFY(mentions(errorOf(corrected(formatNamed("Y16"), {.bits = 12, .shift = 6})), {"12", "6", "16"}));
        QVERIFY(mentions(errorOf(corrected(formatNamed("GREY"), {.swapBits = {{1, 8}}})), {"0 to 7"}));
        QVERIFY(!corrected(formatNamed("GREY"), {.shift = 8}));
    }
};

} // namespace framescope::test

REGISTER_SUITE(CorrectionsTest)
#include "corrections_test.moc"
