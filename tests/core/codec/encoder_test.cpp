#include "core/codec/converter.hpp"
#include "core/codec/probe.hpp"
#include "core/codec/samples.hpp"
#include "tests/support/frames.hpp"

namespace framescope::test {

class EncoderTest : public QObject {
    Q_OBJECT

    static bool sameSamples(const FrameView& a, const FrameView& b) {
        for (const Component component : a.format().storedComponents()) {
            for (int pixel = 0; pixel < a.size().pixels(); ++pixel) {
                const int x = pixel % a.size().width;
                const int y = pixel / a.size().width;
                if (must(readSample(a, component, x, y)) != must(readSample(b, component, x, y))) {
                    return false;
                }
            }
        }
        return true;
    }

    static QByteArray convertedHex(const char* hex, std::string_view from, Size size, std::string_view to,
                                   const Colorimetry& colour = {}) {
        return toByteArray(
                   must(convert(viewOf(QByteArray::fromHex(hex), from, size), formatNamed(to), colour)).frame().bytes)
            .toHex();
    }

private slots:
    void roundTripsKeepEveryValue_data() { addFormatRows(); }
    void roundTripsKeepEveryValue() {
        QFETCH(const QString, name);
        const Format& format = formatNamed(name.toStdString());
        const FrameView source = randomView({tightLayout(format, {53, 7})}, 11);
        const FrameView repacked = must(convert(source, format, {}));
        QVERIFY(sameSamples(source, repacked));
        for (int x = 0; x < 53; ++x) {
            for (const ProbedGroup& group : must(probePixel(repacked, {}, x, 6)).groups) {
                QVERIFY(std::ranges::none_of(group.bytes, &ProbedByte::strayBits));
            }
        }
        // Through colours too, where colours can hold it all: grey has no hue, and shows one component.
        const bool hidesComponent = format.model() == ColourModel::Grey &&
                                    format.storedComponents().size() > (format.has(Component::A) ? 2 : 1);
        if (format.model() != ColourModel::Hsv && !hidesComponent) {
            Reading padded = source.reading();
            padded.layout.strides[0] = source.geometry().planes[0].stride + (format.isTiled() ? 640 : 12);
            const Frame encoded = must(encode(padded, [&] { return painterOf(source, {.alpha = true}); }));
            QVERIFY(sameSamples(source, must(FrameView::open(encoded, padded))));
        }
    }

    void colourBarsSurviveEveryFormat_data() {
        addFormatRows(
            [](const Format& format) { return format.family != Family::TwoChannels && format.toneDepth() > 1; });
    }
    void colourBarsSurviveEveryFormat() {
        QFETCH(const QString, name);
        QByteArray row;
        for (const char* bar : {"ffffff", "ffff00", "00ffff", "00ff00", "ff00ff", "ff0000", "0000ff", "000000"}) {
            row += QByteArray::fromHex(bar).repeated(20);
        }
        const Format& format = formatNamed(name.toStdString());
        const FrameView stored = must(convert(viewOf(row.repeated(8), "RGB24", {160, 8}), format, {Matrix::Bt709}));
        // A step of hue is 6 levels.
        const int halfStep = format.model() == ColourModel::Hsv ? 3 : 128 >> std::min(format.toneDepth(), 8);
        QVERIFY(distanceFromColourBars(stored) <=
                std::max(halfStep, format.toneDepth() < 8 ? vividTolerance(format) / 2 : 1));
    }

    void knownColoursGetTheirPublishedCodes() {
        QCOMPARE(convertedHex("ff0000 ff0000", "RGB24", {2, 1}, "YUYV"), "515a51f0");
        QCOMPARE(convertedHex("ff0000 ff0000", "RGB24", {2, 1}, "UYVY", {Matrix::Bt709}), "663ff03f");
        QCOMPARE(convertedHex("ffffff 000000", "RGB24", {2, 1}, "Y210"), "00eb008000100080");
        QCOMPARE(convertedHex("ff8000", "RGB24", {1, 1}, "RGB565X"), "fc00");
        QCOMPARE(convertedHex("ff", "GREY", {1, 1}, "Y10"), "ff03");
        QCOMPARE(convertedHex("102030", "RGB24", {1, 1}, "ABGR32"), "302010ff");
        QCOMPARE(convertedHex("0000ff", "RGB24", {1, 1}, "HSV24", {.hueRange = HueRange::To180}), "78ffff");
        QCOMPARE(convertedHex("ff0001", "RGB24", {1, 1}, "HSV24"), "00ffff");
    }

    void valuesOutsideTheGamutPassBetweenYuvFormats() {
        QCOMPARE(convertedHex("ff 00 01 fe", "YUYV", {2, 1}, "UYVY"), "00fffe01");
        QCOMPARE(convertedHex("ff 00 01 fe", "YUYV", {2, 1}, "Y216"), "00ff0000000100fe");
        QCOMPARE(convertedHex("10 20 30  11 40 50", "YUV24", {2, 1}, "YUYV"), "10301140");
    }

    void chromaOfBothFieldsSurvivesAConversion() {
        // The top field has Cb 0x60 and Cr 0x70, and the bottom field 0xa0 and 0x80.
        const Layout fields{.format = &formatNamed("NV12"), .size = {2, 4}, .rowOrder = RowOrder::TopFieldFirst};
        const FrameView source = viewOf(QByteArray::fromHex("1122 3344 5566 7788  6070 a080"), {fields});
        const auto hexIn = [&](std::string_view name) {
            return toByteArray(must(convert(source, formatNamed(name), {})).frame().bytes).toHex();
        };
        QCOMPARE(hexIn("NV12"), "1122556633447788"
                                "6070a080");
        QCOMPARE(must(convert(source, formatNamed("NV12"), {})).geometry().rowOrder, RowOrder::InterleavedFields);
        QCOMPARE(hexIn("NV16"), "1122556633447788"
                                "6070a0806070a080");
    }

    void compressedFormatsAreNotWritten() {
        QVERIFY(mentions(errorOf(convert(viewOf("a", "GREY", {1, 1}), formatNamed("MJPEG"), {})), {"not written"}));
    }
};

} // namespace framescope::test

REGISTER_SUITE(EncoderTest)
#include "encoder_test.moc"
