#include "core/format/bit_map.hpp"
#include "core/format/names.hpp"
#include "tests/support/files.hpp"
#include "tests/support/frames.hpp"
#include "tests/support/oracle.hpp"

#include <QRegularExpression>

namespace framescope::test {

class TableTest : public QObject {
    Q_OBJECT

    static QList<QStringList> labelsOf(const Format& format, int y = 0) {
        const std::vector<BitRole> roles = bitMap(format, 0, 0, y);
        QList<QStringList> bytes(std::ssize(roles) / 8);
        for (int place = 0; place < std::ssize(roles); ++place) {
            bytes[place / 8].prepend(text(roles[place].label()));
        }
        return bytes;
    }

    static QString nameFound(const char* name) { return text(must(findFormat(name))->name); }

private slots:
    void hasEveryFormat() {
        QCOMPARE(usualFormats().size(), 168U);
        QCOMPARE(oracleLayouts().size(), 74 + 11);
    }

    void matchesTheKernelsTablesBitForBit_data() {
        QTest::addColumn<QString>("name");
        for (const QString& name : oracleLayouts().keys()) {
            QTest::newRow(qPrintable(name)) << name;
        }
    }
    void matchesTheKernelsTablesBitForBit() {
        QFETCH(const QString, name);
        const OracleLayout expected = oracleLayouts()[name];
        const Format& format = formatNamed(name.toStdString());
        QCOMPARE(format.planeCount, 1);
        QCOMPARE(labelsOf(format), expected.bytes);
        QCOMPARE(format.planeSlots[0].groupPixels, expected.pixels);
        QCOMPARE(text(fourccCharacters(format.fourcc)), expected.fourcc);
        QCOMPARE((format.fourcc >> 31) != 0, expected.bigEndian);
    }

    void bayerPacksLikeLumaUnderItsFilter_data() {
        QTest::addColumn<QString>("filter");
        QTest::addColumn<QString>("luma");
        for (const char* filter : {"BGGR", "GBRG", "GRBG", "RGGB"}) {
            QTest::addRow("S%s8", filter) << filter << "GREY";
            QTest::addRow("IPU3_S%s10", filter) << filter << "IPU3_Y10";
            for (const char* packing : {"10", "10P", "12", "12P", "14", "14P", "16"}) {
                QTest::addRow("S%s%s", filter, packing) << filter << QString("Y") + packing;
            }
        }
    }
    void bayerPacksLikeLumaUnderItsFilter() {
        QFETCH(const QString, filter);
        QFETCH(const QString, luma);
        for (const int y : {0, 1}) {
            QList<QStringList> expected = oracleLayouts()[luma].bytes;
            for (QStringList& byte : expected) {
                for (QString& label : byte) {
                    const int x = label.mid(1).section('.', 0, 0).toInt();
                    label.replace('Y', filter[(2 * y) + (x % 2)]);
                }
            }
            QCOMPARE(labelsOf(formatNamed(QTest::currentDataTag()), y), expected);
        }
    }

    void fourccsAgreeWithTheKernelHeader_data() {
        QTest::addColumn<QString>("characters");
        QTest::addColumn<bool>("isBigEndian");
        const QString header = QString::fromUtf8(readFile("/usr/include/linux/videodev2.h"));
        const QRegularExpression define(
            R"(#define V4L2_PIX_FMT_(\w+)\s+v4l2_fourcc(_be)?\('(.)', '(.)', '(.)', '(.)'\))");
        int rows = 0;
        for (const auto& match : define.globalMatch(header)) {
            const std::string name = match.captured(1).toStdString();
            if (std::ranges::count(allFormats(), name, &Format::name) != 0) {
                QTest::newRow(name.c_str()) << match.capturedTexts().mid(3).join("") << !match.captured(2).isEmpty();
                ++rows;
            }
        }
        QCOMPARE_GE(rows, 125);
    }
    void fourccsAgreeWithTheKernelHeader() {
        QFETCH(const QString, characters);
        QFETCH(const bool, isBigEndian);
        const Format& format = formatNamed(QTest::currentDataTag());
        QCOMPARE(text(fourccCharacters(format.fourcc)), characters);
        QCOMPARE((format.fourcc >> 31) != 0, isBigEndian);
    }

    void findsFormatsByAnyV4l2Name() {
        QCOMPARE(nameFound("Y10P"), "Y10P");
        QCOMPARE(nameFound("v4l2_pix_fmt_rgb565"), "RGB565");
        QCOMPARE(nameFound("RGBP"), "RGB565");
        QCOMPARE(nameFound("rgbp"), "RGB565");
        QCOMPARE(nameFound("Y16 "), "Y16");
        QCOMPARE(nameFound("Y16 -BE"), "Y16_BE");
        QCOMPARE(nameFound("AR15"), "ARGB555");
        QCOMPARE(nameFound("AR15-BE"), "ARGB555X");
        QCOMPARE(nameFound("Y04"), "Y4");
        QCOMPARE(nameFound("pGAA"), "SGBRG10P");
        QCOMPARE(nameFound("pgAA"), "SGRBG10P");
        QCOMPARE(nameFound("MJPG"), "MJPEG");
    }

    void everyFourccFindsItsFormat_data() { addFormatRows(); }
    void everyFourccFindsItsFormat() {
        QFETCH(const QString, name);
        const Format& format = formatNamed(name.toStdString());
        QVERIFY(format.fourcc == 0 || must(findFormat(fourccLabel(format.fourcc))) == &format);
    }

    void anUnknownNameGetsTheNearest() {
        QVERIFY(mentions(errorOf(findFormat("YUVY")), {"'YUVY'", "YUYV"}));
        QVERIFY(mentions(errorOf(findFormat("RGB656")), {"RGB565"}));
        QVERIFY(mentions(errorOf(findFormat("PGAA")), {"SGBRG10P", "SGRBG10P"}));
        QVERIFY(mentions(errorOf(findFormat("\x1b[2J")), {"'\\x1b[2J'"}));
        QVERIFY(!findFormat(""));
    }
};

} // namespace framescope::test

REGISTER_SUITE(TableTest)
#include "table_test.moc"
