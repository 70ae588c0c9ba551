#include "core/analysis/guess.hpp"
#include "core/base/text.hpp"
#include "core/store/arguments.hpp"
#include "tests/support/files.hpp"
#include "tests/support/frames.hpp"
#include "tests/support/jpegs.hpp"
#include "tests/support/scene.hpp"

#include <QtEndian>

Q_DECLARE_METATYPE(framescope::ReadOptions)

namespace framescope::test {

/// What guessLayout() does with the values that it is given.
class KnownValuesTest : public QObject {
    Q_OBJECT

    static Guess guessOf(const QByteArray& bytes, const ReadOptions& known) {
        const Frame frame = frameOf(bytes);
        return guessLayout(ByteSource::over(frame.bytes), known);
    }

    /// The even rows of the scene's words, and then the odd ones.
    static QByteArray asFields(const QByteArray& frame) {
        constexpr qsizetype stride = 656;
        QByteArray fields;
        for (const int first : {0, 1}) {
            for (int y = first; y < scene::height; y += 2) {
                fields += frame.sliced(y * stride, stride);
            }
        }
        return fields;
    }

    static QByteArray bigEndianArgb2101010() {
        QByteArray bytes;
        for (int at = 0; at < scene::width * scene::height; ++at) {
            const auto value = static_cast<quint32>(scene::valueAt(at % scene::width, at / scene::width, 10));
            const quint32 word = qToBigEndian((3U << 30) | (value << 20) | ((value * 3 / 4) << 10) | (value / 2));
            bytes.append(reinterpret_cast<const char*>(&word), sizeof word);
        }
        return bytes;
    }

private slots:
    void everyCandidateHasThem_data() {
        QTest::addColumn<QByteArray>("bytes");
        QTest::addColumn<ReadOptions>("known");
        QTest::addColumn<QString>("best");
        QTest::addColumn<int>("frames");
        const auto add = [](const char* name, const QByteArray& bytes, const ReadOptions& known, const QString& best,
                            int frames = 1) { QTest::newRow(name) << bytes << known << best << frames; };
        const ReadOptions swap{.corrections = {.swapBytes = true}};
        add("swapped Y10", scene::swapped(scene::luma(10)), swap, "Y10 --size 328x200 --swap-bytes");
        add("swapped SRGGB12", scene::swapped(scene::bayer(12)), swap, "SRGGB12 --size 328x200 --swap-bytes");
        add("swapped YUYV", scene::swapped(scene::yuyv()), swap, "YUYV --size 328x200 --swap-bytes");
        add("swapped Y10P", scene::swapped(scene::packedY10()), swap, "Y10P --size 328x200 --swap-bytes");
        add("swapped odd rows", scene::swapped(scene::grey(327)), swap, "GREY --size 327x200 --swap-bytes");
        add("swapped long words", bigEndianArgb2101010(), swap, "ARGB2101010 --size 328x200 --swap-bytes");
        add("swapped bars", scene::swapped(readFile(vividPath("tight/SBGGR10.raw"))), swap,
            "SBGGR10 --size 160x128 --swap-bytes");
        add("swapped after an odd offset", "abc" + scene::swapped(scene::luma(10)),
            {.offset = 3, .corrections = {.swapBytes = true}}, "Y10 --size 328x200 --offset 3 --swap-bytes");
        add("shifted", scene::luma(10, [](int value) { return value << 3; }), {.corrections = {.bits = 10, .shift = 3}},
            "Y10 --size 328x200 --bits 10 --shift 3");
        add("crossed", scene::luma(10, [](int value) { return (value & 0x1fe) | (value >> 9) | ((value & 1) << 9); }),
            {.corrections = {.swapBits = {{0, 9}}}}, "Y10 --size 328x200 --swap-bits 0,9");
        QByteArray signedNv12 = scene::nv12();
        std::ranges::for_each(signedNv12, [](char& byte) { byte ^= '\x80'; });
        add("signed", signedNv12, {.corrections = {.isSigned = true}}, "NV12 --size 328x200 --signed");

        add("tight stride", scene::yuyv(), {.strides = PlaneValues{656}}, "YUYV --size 328x200 --stride 656");
        add("chroma stride", scene::nv12(0, 384), {.strides = PlaneValues{328, 384}},
            "NV12 --size 328x200 --stride 328,384");
        add("late chroma", scene::nv12(2624), {.planeOffsets = PlaneValues{0, 68224}},
            "NV12 --size 328x200 --plane-offsets 0,68224");
        add("late first plane", randomBytes(100, 1) + scene::nv12(), {.planeOffsets = PlaneValues{100, 65700}},
            "NV12 --size 328x200 --plane-offsets 100,65700");
        add("long header", randomBytes(300001, 1) + scene::yuyv(48).repeated(2), {.offset = 300001},
            "YUYV --size 328x200 --stride 704 --offset 300001", 2);
        add("bars after a header", randomBytes(50, 1) + readFile(vividPath("tight/YVYU.raw")), {.offset = 50},
            "YVYU --size 160x128 --offset 50");
        add("tight frames", scene::yuyv().repeated(4), {.frameSize = 262400}, "YUYV --size 328x400 --frame-size 262400",
            2);
        add("a gap after each frame", (scene::yuyv() + QByteArray(3968, '\0')).repeated(3), {.frameSize = 135168},
            "YUYV --size 328x200 --frame-size 135168", 3);
        add("frames of bars", readFile(vividPath("tight/YUYV.raw")), {.frameSize = 10240},
            "YUYV --size 160x32 --frame-size 10240", 4);
        add("fields", asFields(scene::yuyv()), {.rowOrder = RowOrder::TopFieldFirst},
            "YUYV --size 328x200 --row-order seq-tb");
        add("frames of fields", asFields(scene::luma(12)).repeated(3), {.rowOrder = RowOrder::TopFieldFirst},
            "Y12 --size 328x200 --row-order seq-tb", 3);
    }

    void everyCandidateHasThem() {
        QFETCH(const QByteArray, bytes);
        QFETCH(const ReadOptions, known);
        QFETCH(const QString, best);
        QFETCH(const int, frames);
        const Guess guess = guessOf(bytes, known);
        QVERIFY2(!guess.candidates.empty(), guess.verdict.c_str());
        QCOMPARE(text(joined(argumentsFor({guess.candidates[0].layout}), " ")), "--format " + best);
        QCOMPARE(guess.candidates[0].frames, frames);
        for (const Candidate& candidate : guess.candidates) {
            const Layout& layout = candidate.layout;
            QCOMPARE(errorOf(measure(layout)), "");
            QCOMPARE(layout.corrections, known.corrections);
            QCOMPARE(layout.strides, known.strides.value_or(layout.strides));
            QCOMPARE(layout.planeOffsets, known.planeOffsets.value_or(PlaneValues{}));
            QCOMPARE(layout.offset, known.offset.value_or(layout.offset));
            QCOMPARE(layout.frameSize, known.frameSize.value_or(0));
            QCOMPARE(layout.rowOrder, known.rowOrder.value_or(RowOrder::TopDown));
        }
    }

    void ifNothingFitsTheVerdictSaysWhy_data() {
        QTest::addColumn<ReadOptions>("known");
        QTest::addColumn<QString>("reason");
        QTest::newRow("too many bits") << ReadOptions{.corrections = {.bits = 17}} << "the corrections";
        QTest::newRow("too many for the format")
            << ReadOptions{.format = &formatNamed("YUYV"), .corrections = {.bits = 10}} << "do not fit";
        QTest::newRow("offset past the end") << ReadOptions{.offset = 131200} << "only 131200 bytes";
        QTest::newRow("negative offset") << ReadOptions{.offset = -1} << "the offset";
        QTest::newRow("frame smaller than a row") << ReadOptions{.frameSize = 100} << "the frame size";
        QTest::newRow("a plane too many")
            << ReadOptions{.format = &formatNamed("YUYV"), .planeOffsets = PlaneValues{0, 64}} << "1 plane";
        QTest::newRow("not compressed") << ReadOptions{.format = &formatNamed("MJPEG")} << "JPEG picture";
    }

    void ifNothingFitsTheVerdictSaysWhy() {
        QFETCH(const ReadOptions, known);
        QFETCH(const QString, reason);
        const Guess guess = guessOf(scene::yuyv(), known);
        QCOMPARE(guess.candidates.size(), 0U);
        QVERIFY(mentions(text(guess.verdict), {reason}));
    }

    void aJpegObeysThemToo() {
        const QByteArray jpeg = jpegOf("red");
        const Guess guess = guessOf("header" + jpeg, {.format = &formatNamed("JPEG"), .offset = 6});
        QCOMPARE(guess.candidates.size(), 1U);
        QCOMPARE(text(joined(argumentsFor({guess.candidates[0].layout}), " ")), "--format JPEG --offset 6");
        QVERIFY(mentions(text(guessOf(jpeg, {.size = Size{3, 3}}).verdict), {"JPEG", "the size"}));
        QVERIFY(mentions(text(guessOf(jpeg, {.corrections = {.isSigned = true}}).verdict), {"the corrections"}));
    }
};

} // namespace framescope::test

REGISTER_SUITE(KnownValuesTest)
#include "known_values_test.moc"
