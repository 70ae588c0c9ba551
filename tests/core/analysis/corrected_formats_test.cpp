#include "core/analysis/diagnose.hpp"
#include "core/codec/converter.hpp"
#include "core/format/aliases.hpp"
#include "tests/support/files.hpp"
#include "tests/support/frames.hpp"
#include "tests/support/scene.hpp"

Q_DECLARE_METATYPE(framescope::Layout)

namespace framescope::test {

/// Diagnosis judges a format as its corrections leave it.
class CorrectedFormatsTest : public QObject {
    Q_OBJECT

    static Layout sceneAs(std::string_view format, const Corrections& corrections = {}, int width = scene::width) {
        return {.format = &formatNamed(format), .size = {width, scene::height}, .corrections = corrections};
    }

    static std::vector<Finding> findingsOf(const QByteArray& bytes, const Layout& layout) {
        return diagnose({viewOf(bytes, {layout}), bytes.size()});
    }

    static QString kindsOf(const std::vector<Finding>& findings) {
        QStringList kinds;
        for (const Finding& finding : findings) {
            kinds += text(finding.kind) + (finding.severity == Finding::Severity::Note ? " (note)" : "");
        }
        return kinds.join(", ");
    }

    static bool readAlike(const Reading& first, const Reading& second) {
        const Geometry a = must(measure(first.layout));
        const Geometry b = must(measure(second.layout));
        return sameLayout(*a.format, *b.format) && a.size == b.size && a.planes == b.planes &&
               a.frameBytes == b.frameBytes && first.layout.offset == second.layout.offset &&
               first.colorimetry == second.colorimetry;
    }

    /// The top of the scene, which is quicker to judge.
    static Layout stripAs(std::string_view format, const Corrections& corrections = {}) {
        return {.format = &formatNamed(format), .size = {scene::width, 24}, .corrections = corrections};
    }

    /// That strip with faults that wake different rules: swapped, signed and cut short, and padded.
    static QList<QByteArray> faultyStripsAs(const Format& format) {
        static const FrameView yuyv = viewOf(scene::yuyv(), {stripAs("YUYV")});
        const QByteArray healthy = toByteArray(must(convert(yuyv, format, {})).frame().bytes);
#ifdef NDEBUG
        static const QByteArray padded = scene::yuyv(48).first(qsizetype{704} * 24);
        QByteArray flipped = healthy.chopped(1000);
        std::ranges::for_each(flipped, [](char& byte) { byte ^= '\x80'; });
        return {scene::swapped(healthy), flipped, padded};
#else
        // Unoptimised, and under a sanitizer, each diagnosis takes seconds.
        return {scene::swapped(healthy)};
#endif
    }

private slots:
    void equivalentReadingsGetTheSameFindings_data() {
        QTest::addColumn<Layout>("stated");
        QTest::addColumn<Layout>("plain");
        for (const Format& from : usualFormats()) {
            const Format swappedFormat = must(corrected(from, {.swapBytes = true}));
            for (const Format& to : usualFormats()) {
                if (sameLayout(swappedFormat, to) && from.alphaMeaning == to.alphaMeaning) {
                    QTest::newRow(qPrintable(text(from.name) + " swapped"))
                        << stripAs(from.name, {.swapBytes = true}) << stripAs(to.name);
                }
            }
        }
        QTest::newRow("Y10_BE swapped") << stripAs("Y10_BE", {.swapBytes = true}) << stripAs("Y10");
        QTest::newRow("with a sign") << stripAs("YUYV", {.swapBytes = true, .isSigned = true})
                                     << stripAs("UYVY", {.isSigned = true});
        QTest::newRow("with fewer bits") << stripAs("Y16_BE", {.swapBytes = true, .bits = 12})
                                         << stripAs("Y16", {.bits = 12});
        QTest::newRow("all bits of Y10") << stripAs("Y10", {.bits = 16}) << stripAs("Y16");
        QTest::newRow("all bits of SRGGB12") << stripAs("SRGGB12", {.bits = 16}) << stripAs("SRGGB16");
    }

    void equivalentReadingsGetTheSameFindings() {
        QFETCH(const Layout, stated);
        QFETCH(const Layout, plain);
        std::size_t compared = 0;
        for (const QByteArray& bytes : faultyStripsAs(*plain.format)) {
            const std::vector<Finding> expected = findingsOf(bytes, plain);
            const std::vector<Finding> actual = findingsOf(bytes, stated);
            QCOMPARE(kindsOf(actual), kindsOf(expected));
            for (std::size_t index = 0; index < actual.size(); ++index) {
                QVERIFY2(actual[index].message.starts_with(expected[index].message), actual[index].message.c_str());
                QVERIFY(std::ranges::equal(actual[index].fixes, expected[index].fixes, &readAlike, &Fix::reading,
                                           &Fix::reading));
            }
            compared += actual.size();
        }
        QCOMPARE_GT(compared, 0U);
    }

    void aFixChangesOnlyWhatIsWrong_data() {
        QTest::addColumn<QByteArray>("bytes");
        QTest::addColumn<Layout>("stated");
        QTest::addColumn<QString>("kind");
        QTest::addColumn<Layout>("fixed");
        const Corrections swap{.swapBytes = true};
        QTest::newRow("needless swap of YUYV")
            << scene::yuyv() << sceneAs("YUYV", swap) << "component-order" << sceneAs("YUYV");
        QTest::newRow("needless swap of Y10")
            << scene::luma(10) << sceneAs("Y10", swap) << "byte-order" << sceneAs("Y10");
        QTest::newRow("needless swap of Y10P")
            << scene::packedY10() << sceneAs("Y10P", swap) << "byte-order" << sceneAs("Y10P");
        QTest::newRow("needless swap of odd rows")
            << scene::grey(327) << sceneAs("GREY", swap, 327) << "byte-order" << sceneAs("GREY", {}, 327);
        QTest::newRow("needless sign") << scene::luma(12) << sceneAs("Y12", {.isSigned = true}) << "signed"
                                       << sceneAs("Y12");
        QTest::newRow("needless swap of bits")
            << scene::luma(10) << sceneAs("Y10", {.swapBits = {{6, 5}}}) << "crossed-lines" << sceneAs("Y10");
        QTest::newRow("packing under a swap")
            << scene::swapped(scene::packedY10()) << sceneAs("Y10BPACK", swap) << "packing" << sceneAs("Y10P", swap);
        Layout padded = sceneAs("YUYV", swap);
        padded.strides = {704};
        QTest::newRow("stride under a swap")
            << scene::swapped(scene::yuyv(48)) << sceneAs("YUYV", swap) << "stride" << padded;
        Layout narrower = sceneAs("GREY", swap, 327);
        narrower.strides = {327};
        QTest::newRow("odd stride under a swap")
            << scene::swapped(scene::grey(327)) << sceneAs("GREY", swap) << "stride" << narrower;
        const Layout bars{.format = &formatNamed("SRGGB10"), .size = {160, 128}, .corrections = swap};
        Layout rightBars = bars;
        rightBars.format = &formatNamed("SBGGR10");
        QTest::newRow("bars under a swap")
            << scene::swapped(readFile(vividPath("tight/SBGGR10.raw"))) << bars << "bayer-order" << rightBars;
    }

    void aFixChangesOnlyWhatIsWrong() {
        QFETCH(const QByteArray, bytes);
        QFETCH(const Layout, stated);
        QFETCH(const QString, kind);
        QFETCH(const Layout, fixed);
        const std::vector<Finding> findings = findingsOf(bytes, stated);
        QCOMPARE(kindsOf(findings).section(", ", 0, 0), kind);
        QVERIFY2(findings[0].fixes.at(0).reading.layout == fixed, findings[0].fixes[0].label.c_str());
        QCOMPARE(kindsOf(findingsOf(bytes, fixed)), "");
    }

    void setPaddingIsPlacedAtItsStoredByte() {
        // Rows of three bytes, so that pairs straddle them. The stray bit is stored in byte 2, and read as byte 3.
        const Layout layout{.format = &formatNamed("Y6"), .size = {3, 2}, .corrections = {.swapBytes = true}};
        const std::vector<Finding> findings = findingsOf(QByteArray::fromHex("404041404040"), layout);
        QCOMPARE(kindsOf(findings), "padding-not-zero");
        QVERIFY(mentions(text(findings[0].message), {"byte 2."}));
    }
};

} // namespace framescope::test

REGISTER_SUITE(CorrectedFormatsTest)
#include "corrected_formats_test.moc"
