#include "core/codec/converter.hpp"
#include "core/format/aliases.hpp"
#include "core/format/names.hpp"
#include "core/format/relation.hpp"
#include "tests/support/frames.hpp"
#include "tests/support/programs.hpp"

namespace framescope::test {

/// How layouts relate to each other, and what other projects call them.
class RelationTest : public QObject {
    Q_OBJECT

    static QString nameFound(const char* name) { return text(must(findFormat(name))->name); }

private slots:
    void theSentenceStatesTheRelation_data() {
        QTest::addColumn<QString>("expected");
        for (const auto& [pair, expected] : std::initializer_list<std::pair<const char*, const char*>>{
                 {"YUYV UYVY", "bytes swapped in each 16-bit word."},
                 {"RGB565 RGB565X", "bytes swapped in each 16-bit word."},
                 {"Y12 Y012", "the same bits shifted by 4, higher in Y012."},
                 {"Y012 Y12", "the same bits shifted by 4, lower in Y12."},
                 {"Y10P Y10BPACK", "the same samples, differently packed."},
                 {"Y10P IPU3_Y10", "the same samples, differently packed: 10 against 10.24 bits a pixel."},
                 {"Y10BPACK IPU3_Y10", "the same samples, differently packed: 10 against 10.24 bits a pixel."},
                 {"ABGR32 BGRA32", "the same bytes in another order: B,G,R,A against A,B,G,R, so alpha moves to the "
                                   "other end and the colour bits are shifted by 8."},
                 {"ABGR32 ARGB32", "bytes reversed in each pixel."},
                 {"ABGR32 XBGR32", "alpha in place of padding in ABGR32."},
                 {"XBGR32 RGBA32", "red and blue exchanged, and alpha in place of padding in RGBA32."},
                 {"RGB24 BGR24", "red and blue exchanged."},
                 {"SRGGB10 SBGGR10", "red and blue exchanged."},
                 {"NV12 NV21", "Cb and Cr exchanged."},
                 {"YUV420 YVU420", "Cb and Cr exchanged."},
                 {"NV12 YUV420", "the same samples, differently packed."},
                 {"NV12 M420", "the same samples, differently packed."},
                 {"YUV32 AYUV32", "identical."},
                 {"ARGB444 RGBA444", "the same bits shifted by 4, higher in RGBA444, with alpha at the other end."},
                 {"SRGGB8 SGRBG8",
                  "the same packing under another colour filter: 8-bit Bayer RGGB against 8-bit Bayer GRBG."},
                 {"Y16 Z16", "the same bits with another meaning: 16-bit luma against 16-bit depth."},
                 {"Y10 Y12", "the same components at another precision: 10-bit luma against 12-bit luma."},
                 {"YUYV RGB565", "different components: 8-bit Y'CbCr 4:2:2 against 5:6:5-bit RGB."}}) {
            QTest::newRow(pair) << expected;
        }
    }
    void theSentenceStatesTheRelation() {
        QFETCH(const QString, expected);
        const QStringList names = QString(QTest::currentDataTag()).split(' ');
        QCOMPARE(text(relationOf(formatNamed(names[0].toStdString()), formatNamed(names[1].toStdString())).sentence),
                 names.join(" and ") + ": " + expected);
    }

    void formatsThatLookTheSameGiveTheSamePicture() {
        const QByteArray bytes = randomBytes(4096, 9);
        std::vector<std::vector<std::uint32_t>> pictures;
        for (const Format& format : allFormats()) {
            pictures.push_back(decoded(viewOf(bytes, format.name, {32, 8})));
        }
        for (std::size_t a = 0; a < pictures.size(); ++a) {
            for (std::size_t b = 0; b < a; ++b) {
                QVERIFY(!looksTheSame(allFormats()[a], allFormats()[b]) || pictures[a] == pictures[b]);
            }
        }
        QVERIFY(looksTheSame(formatNamed("NV12"), formatNamed("NV12M")) &&
                looksTheSame(formatNamed("Y16"), formatNamed("Z16")) &&
                looksTheSame(formatNamed("XBGR32"), formatNamed("BGR32")));
    }

    void otherProjectsNamesWorkAndV4l2sMeaningWins() {
        QCOMPARE(nameFound("yuyv422"), "YUYV");
        QCOMPARE(nameFound("YUY2"), "YUYV");
        QCOMPARE(nameFound("I420"), "YUV420");
        QCOMPARE(nameFound("R10_CSI2P"), "Y10P");
        QCOMPARE(nameFound("RGB888"), "BGR24");
        QCOMPARE(nameFound("DRM_FORMAT_XRGB8888"), "XBGR32");
        QCOMPARE(nameFound("BGRx"), "XBGR32");
        QCOMPARE(nameFound("RG16"), "SRGGB16");
        QCOMPARE(nameFound("drm:RG16"), "RGB565");
        QCOMPARE(nameFound("AYUV"), "AYUV32");
        QCOMPARE(nameFound("drm:AYUV"), "VUYA32");
        QCOMPARE(nameFound("gst:Y444"), "YUV444M");
        QVERIFY(mentions(errorOf(findFormat("gst:RGBP")), {"planar RGB"}));
        QVERIFY(!findFormat("v4l2:yuyv422") && !findFormat("drm:yuyv422"));
    }

    void aNameWithTwoLayoutsSaysSo() {
        QVERIFY(mentions(text(must(otherMeaningsOf("RG16"))), {"SRGGB16", "DRM", "RGB565", "drm:RG16"}));
        for (const char* name : {"AYUV", "XYUV", "BA12", "BGRH", "RGB6", "Y444", "RGBP", "YUV444", "RGB32"}) {
            QVERIFY2(otherMeaningsOf(name), name);
        }
        for (const char* name : {"YUYV", "NV12", "drm:RG16", "V4L2_PIX_FMT_YUV444", "RGB24"}) {
            QVERIFY2(!otherMeaningsOf(name), name);
        }
    }

    void everyAliasLeadsBackToItsLayout() {
        for (const Format& format : allFormats()) {
            for (const Choice<Ecosystem>& ecosystem : ecosystemChoices) {
                if (const std::string_view alias = aliasOf(format, ecosystem.value); !alias.empty()) {
                    QVERIFY(sameLayout(*must(findFormat(fmt::format("{}:{}", ecosystem.word, alias))), format));
                    // Only V4L2 may contradict another project, since only then does one meaning win.
                    QVERIFY(std::ranges::all_of(meaningsOf(alias), [&](const Meaning& meaning) {
                        return sameLayout(*meaning.format, format) || findFormat(fmt::format("v4l2:{}", alias));
                    }));
                }
            }
        }
    }

    void ffmpegAgreesWithItsNames() {
        REQUIRE_FFMPEG();
        const QByteArray readable = run("ffmpeg", {"-v", "error", "-pix_fmts"}).output;
        const FrameView colour = viewOf(QByteArray::fromHex("d08030").repeated(256), "RGB24", {16, 16});
        int checked = 0;
        for (const Format& format : allFormats()) {
            const QByteArray name = text(aliasOf(format, Ecosystem::Ffmpeg)).toUtf8();
            const qsizetype line = readable.indexOf(' ' + name + ' ');
            if (name.isEmpty() || line < 0 || readable.at(line - 5) != 'I') {
                continue;
            }
            const FrameView stored = must(convert(colour, format, {}));
            const QByteArray theirs = convertedByFfmpeg(toByteArray(stored.frame().bytes), "16x16", name, "rgb24");
            // It fills the low bits of shallow samples in its own way.
            const int tolerance = format.toneDepth() < 8 ? 256 >> format.depthOf(Component::B) : 4;
            QVERIFY2(levelsApart(decoded(viewOf(theirs, "RGB24", {16, 16}))[136], decoded(stored)[136]) <= tolerance,
                     name);
            ++checked;
        }
        QVERIFY(checked >= 50);
    }
};

} // namespace framescope::test

REGISTER_SUITE(RelationTest)
#include "relation_test.moc"
