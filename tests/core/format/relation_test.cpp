#include "core/format/relation.hpp"
#include "tests/support/frames.hpp"

namespace framescope::test {

/// How layouts relate to each other.
class RelationTest : public QObject {
    Q_OBJECT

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

    void formatsThatLookTheSameGiveTheSamePicture_data() {
        QTest::addColumn<QString>("first");
        QTest::addColumn<QString>("second");
        for (const Format& first : allFormats()) {
            for (const Format& second : allFormats()) {
                if (first.name < second.name && looksTheSame(first, second)) {
                    QTest::newRow(fmt::format("{} {}", first.name, second.name).c_str())
                        << text(first.name) << text(second.name);
                }
            }
        }
    }
    void formatsThatLookTheSameGiveTheSamePicture() {
        QFETCH(const QString, first);
        QFETCH(const QString, second);
        const QByteArray bytes = randomBytes(4096, 9);
        QCOMPARE(decoded(viewOf(bytes, first.toStdString(), {32, 8})),
                 decoded(viewOf(bytes, second.toStdString(), {32, 8})));
    }

    void buffersDepthAndAlphaDoNotChangeTheLook() {
        QVERIFY(looksTheSame(formatNamed("NV12"), formatNamed("NV12M")));
        QVERIFY(looksTheSame(formatNamed("Y16"), formatNamed("Z16")));
        QVERIFY(looksTheSame(formatNamed("XBGR32"), formatNamed("BGR32")));
    }
};

} // namespace framescope::test

REGISTER_SUITE(RelationTest)
#include "relation_test.moc"
