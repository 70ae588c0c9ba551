#include "core/codec/probe.hpp"
#include "tests/support/frames.hpp"
#include "tests/support/oracle.hpp"

namespace framescope::test {

/// Reads random bytes both through the product and through the oracle's layouts and maths.
class ExactReadingTest : public QObject {
    Q_OBJECT

    static constexpr int offset = 7;
    static constexpr int height = 3;

    struct Case {
        OracleLayout oracle;
        Layout layout;
        QByteArray file;

        explicit Case(const QString& name) : oracle(oracleLayouts()[name]) {
            // The row ends inside a group, and its padding puts later rows at odd addresses.
            const int groups = 2 + (64 / oracle.pixels);
            layout = {.format = &formatNamed(name.toStdString()),
                      .size = {((groups - 1) * oracle.pixels) + 1, height},
                      .strides = {(groups * oracle.bytes.size()) + 3}};
            file = randomBytes(offset + (layout.strides[0] * height), qChecksum(name.toUtf8()));
        }

        [[nodiscard]] FrameView view(const Colorimetry& colorimetry = {}) const {
            return must(FrameView::open(frameOf(file).skipping(offset), {layout, colorimetry}));
        }

        [[nodiscard]] QMap<QString, std::vector<BitPlace>> placesAt(int x, int y) const {
            const std::int64_t group = offset + (y * layout.strides[0]) + (x / oracle.pixels * oracle.bytes.size());
            QMap<QString, std::vector<BitPlace>> result;
            for (const auto& [component, places] : oracle.placesOf(x % oracle.pixels).asKeyValueRange()) {
                for (const auto& [byte, bit] : places) {
                    result[component].push_back({group + byte, bit});
                }
            }
            return result;
        }

        [[nodiscard]] QMap<QString, OracleValue> valuesAt(int x, int y) const {
            QMap<QString, OracleValue> values;
            for (const auto& [component, places] : placesAt(x, y).asKeyValueRange()) {
                OracleValue& sample = values[component];
                for (const BitPlace& place : places) {
                    sample.value |= ((file.at(place.byte) >> place.bit) & 1) << sample.depth++;
                }
            }
            return values;
        }
    };

    static void addOracleRows(bool withHsv) {
        QTest::addColumn<QString>("name");
        for (const auto& [name, layout] : oracleLayouts().asKeyValueRange()) {
            if (withHsv || layout.family != "hsv") {
                QTest::newRow(qPrintable(name)) << name;
            }
        }
    }

private slots:
    void everyBitIsReadFromItsPlace_data() { addOracleRows(true); }
    void everyBitIsReadFromItsPlace() {
        QFETCH(const QString, name);
        const Case test(name);
        const FrameView view = test.view();
        for (int pixel = 0; pixel < view.size().pixels(); ++pixel) {
            const int x = pixel / height;
            const int y = pixel % height;
            const auto places = test.placesAt(x, y);
            const auto values = test.valuesAt(x, y);
            const Probe probe = must(probePixel(view, {}, x, y));
            QCOMPARE(std::ssize(probe.components), places.size());
            for (const ProbedComponent& component : probe.components) {
                const QString key = text(nameOf(component.component));
                QCOMPARE(component.bits, places[key]);
                QCOMPARE(component.value, values[key].value);
                QCOMPARE(component.depth, values[key].depth);
            }
        }
    }

    void coloursFollowThePublishedMaths_data() { addOracleRows(false); }
    void coloursFollowThePublishedMaths() {
        QFETCH(const QString, name);
        const Case test(name);
        const auto [width, rows] = test.layout.size;
        std::vector<QMap<QString, OracleValue>> values;
        values.reserve(test.layout.size.pixels());
        for (int pixel = 0; pixel < width * rows; ++pixel) {
            values.push_back(test.valuesAt(pixel % width, pixel / width));
        }
        for (const auto& [matrix, kr, kb] : {std::tuple{Matrix::Bt601, 0.299, 0.114},
                                             {Matrix::Bt709, 0.2126, 0.0722},
                                             {Matrix::Bt2020, 0.2627, 0.0593},
                                             {Matrix::Smpte240m, 0.2122, 0.0865}}) {
            for (const std::optional<Range> range : {std::optional<Range>(), {Range::Limited}, {Range::Full}}) {
                const FrameView view = test.view({matrix, range});
                const std::vector<std::uint32_t> pixels = decoded(view);
                const bool limited = range ? range == Range::Limited : test.oracle.family == "yuv";
                for (int pixel = 0; pixel < width * rows; ++pixel) {
                    const std::array<double, 3> expected = oracleColour(values[pixel], kr, kb, limited);
                    const std::array<int, 3> exact = must(must(probePixel(view, {}, pixel % width, pixel / width)).rgb);
                    for (int channel = 0; channel < 3; ++channel) {
                        QVERIFY(std::abs(exact[channel] - expected[channel]) < 0.500001);
                        QVERIFY(std::abs(((pixels[pixel] >> (16 - (8 * channel))) & 0xff) - expected[channel]) < 0.65);
                    }
                    QCOMPARE(pixels[pixel] >> 24, 255U);
                }
            }
        }
    }

    void setPaddingIsPointedOut() {
        const Probe probe = must(probePixel(viewOf(QByteArray::fromHex("6486"), "Y10", {1, 1}), {}, 0, 0));
        QCOMPARE(probe.groups[0].bytes[1].strayBits(), 0x84);
        QVERIFY(mentions(text(probe.notes.at(0)), {"must be zero"}));
        QVERIFY(must(probePixel(viewOf(QByteArray::fromHex("ffffffff"), "XBGR32", {1, 1}), {}, 0, 0)).notes.empty());
    }

    void doubtfulAlphaIsPointedOut_data() {
        QTest::addColumn<QString>("name");
        for (const char* name : {"YUV444", "YUV555", "RGB444", "RGB555", "RGB555X", "RGB32", "BGR32"}) {
            QTest::newRow(name) << name;
        }
    }
    void doubtfulAlphaIsPointedOut() {
        QFETCH(const QString, name);
        const Probe probe = must(probePixel(viewOf("abcd", name.toStdString(), {1, 1}), {}, 0, 0));
        QVERIFY(mentions(text(probe.notes.at(0)), {"lpha", name}));
    }

    void aShortFrameIsReadAsFarAsItGoes() {
        // Two whole rows of 8 pixels, then one group and the high bytes of the next.
        const FrameView view = viewOf(QByteArray(29, '\xff'), "Y10P", {8, 4});
        QCOMPARE(view.completePixels(2), 4);
        QCOMPARE(must(view.shortfall()).lackingBytes, 11);
        QCOMPARE(must(view.shortfall()).lackingRows, 2);
        QCOMPARE(must(probePixel(view, {}, 3, 2)).components[0].value, 1023);
        QCOMPARE(must(probePixel(view, {}, 4, 2)).components[0].value, std::nullopt);
        const std::vector<std::uint32_t> pixels = decoded(view);
        QCOMPARE(std::ranges::count(pixels, opaque(255, 255, 255)), 20);
        QVERIFY(mentions(errorOf(probePixel(view, {}, 8, 0)), {"outside", "0 to 7"}));
    }

    void aMissingLastPaddingIsNoShortfall() {
        QVERIFY(
            viewOf(QByteArray(12, 0), {{.format = &formatNamed("GREY"), .size = {4, 2}, .strides = {8}}}).isComplete());
    }
};

} // namespace framescope::test

REGISTER_SUITE(ExactReadingTest)
#include "exact_reading_test.moc"
