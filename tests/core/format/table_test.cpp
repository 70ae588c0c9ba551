#include "core/format/bit_map.hpp"
#include "core/format/names.hpp"
#include "core/format/notation.hpp"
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
        QCOMPARE(allFormats().size(), 157U);
        QCOMPARE(oracleLayouts().size(), 74 + 10);
    }

    void matchesTheKernelsTablesBitForBit() {
        for (const auto& [name, expected] : oracleLayouts().asKeyValueRange()) {
            const Format& format = formatNamed(name.toStdString());
            QCOMPARE(format.planeCount, 1);
            QCOMPARE(labelsOf(format), expected.bytes);
            QCOMPARE(format.planeSlots[0].groupPixels, expected.pixels);
            QCOMPARE(text(fourccCharacters(format.fourcc)), expected.fourcc);
            QCOMPARE((format.fourcc >> 31) != 0, expected.bigEndian);
        }
    }

    void bayerPacksLikeLumaUnderItsFilter() {
        const QRegularExpression pattern("^(IPU3_)?S([RGB]{4})(.*)$");
        int checked = 0;
        for (const Format& format : allFormats()) {
            const auto match = pattern.match(text(format.name));
            if (!match.hasMatch()) {
                continue;
            }
            const QString twin = match.captured(3) == "8" ? "GREY" : match.captured(1) + "Y" + match.captured(3);
            for (const int y : {0, 1}) {
                QList<QStringList> expected = oracleLayouts()[twin].bytes;
                for (QStringList& byte : expected) {
                    for (QString& label : byte) {
                        label.replace('Y', match.captured(2)[(2 * y) + (label.mid(1).section('.', 0, 0).toInt() % 2)]);
                    }
                }
                QCOMPARE(labelsOf(format, y), expected);
            }
            ++checked;
        }
        QCOMPARE(checked, 36);
    }

    void fourccsAgreeWithTheKernelHeader() {
        const QString header = QString::fromUtf8(readFile("/usr/include/linux/videodev2.h"));
        const QRegularExpression define(
            R"(#define V4L2_PIX_FMT_(\w+)\s+v4l2_fourcc(_be)?\('(.)', '(.)', '(.)', '(.)'\))");
        int checked = 0;
        for (const auto& match : define.globalMatch(header)) {
            const auto format = std::ranges::find(allFormats(), match.captured(1).toStdString(), &Format::name);
            if (format != allFormats().end()) {
                QCOMPARE(text(fourccCharacters(format->fourcc)), match.capturedTexts().mid(3).join(""));
                QCOMPARE((format->fourcc >> 31) != 0, !match.captured(2).isEmpty());
                ++checked;
            }
        }
        QVERIFY(checked >= 125);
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
        for (const Format& format : allFormats()) {
            QCOMPARE(must(findFormat(fourccLabel(format.fourcc))), &format);
        }
    }

    void anUnknownNameGetsTheNearest() {
        QVERIFY(mentions(errorOf(findFormat("YUVY")), {"'YUVY'", "YUYV"}));
        QVERIFY(mentions(errorOf(findFormat("RGB656")), {"RGB565"}));
        QVERIFY(mentions(errorOf(findFormat("PGAA")), {"SGBRG10P", "SGRBG10P"}));
        QVERIFY(mentions(errorOf(findFormat("\x1b[2J")), {"'\\x1b[2J'"}));
        QVERIFY(!findFormat(""));
    }

    void theNotationRefusesBrokenRows() {
        QVERIFY_THROWS_EXCEPTION(std::logic_error, notation::bytes("Y0[7:4] Y0[4:1]"));
        QVERIFY_THROWS_EXCEPTION(std::logic_error, notation::bytes("Y0[9:2]"));
        QVERIFY_THROWS_EXCEPTION(std::logic_error, notation::le(16, "R:5 G:5 B:5"));
        QVERIFY_THROWS_EXCEPTION(std::logic_error, notation::bytes("Y:8*3 Cb:8*2"));
    }
};

} // namespace framescope::test

REGISTER_SUITE(TableTest)
#include "table_test.moc"
