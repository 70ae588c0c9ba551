#include "tests/support/files.hpp"
#include "tests/support/frames.hpp"
#include "tests/support/programs.hpp"
#include "tests/support/scene.hpp"

#include <QJsonArray>
#include <QtEndian>

namespace framescope::test {

/// The guess and diagnose subcommands. tests/bench/evaluation measures how often they are right.
class DiagnosisTest : public QObject {
    Q_OBJECT

    static Outcome runOn(const QString& command, const QByteArray& bytes, const QString& options = {}) {
        const Scratch scratch;
        return runFramescope(QStringList{command, scratch.write("dump", bytes), "--json"} +
                             options.split(' ', Qt::SkipEmptyParts));
    }

    static QByteArray luma(int depth, const std::function<int(int)>& stored = std::identity()) {
        return scene::words([&](int x, int y) { return stored(scene::valueAt(x, y, depth)); });
    }

    /// Four high bytes, then their low bits from the bottom up.
    static QByteArray packedY10() {
        QByteArray bytes;
        for (int at = 0; at < scene::width * scene::height; at += 4) {
            int lowBits = 0;
            for (int index = 0; index < 4; ++index) {
                const int value = scene::valueAt((at + index) % scene::width, at / scene::width, 10);
                bytes += static_cast<char>(value >> 2);
                lowBits |= (value & 3) << (2 * index);
            }
            bytes += static_cast<char>(lowBits);
        }
        return bytes;
    }

    /// Its chroma has no edges to match with luma's.
    static QByteArray greyWithLateChroma() {
        QByteArray bytes;
        for (int at = 0; at < scene::width * scene::height; ++at) {
            bytes += static_cast<char>(16 + (scene::valueAt(at % scene::width, at / scene::width, 8) * 219 / 255));
        }
        return bytes + QByteArray(32, '\0') + QByteArray(bytes.size() / 2, '\x80');
    }

    static QString bestGuess(const Outcome& outcome) {
        const QJsonValue best = outcome.json()["candidates"].toArray().at(0);
        return QString("%1 %2x%3 stride %4 offset %5, %6")
            .arg(best["format"].toString())
            .arg(best["width"].toInt())
            .arg(best["height"].toInt())
            .arg(best["stride"].toInt())
            .arg(best["offset"].toInt())
            .arg(best["frames"].toInt());
    }

private slots:
    void aDumpIsGuessedFromItsBytes() {
        const Outcome tight = runOn("guess", scene::yuyv());
        QCOMPARE(bestGuess(tight), "YUYV 328x200 stride 656 offset 0, 1");
        QVERIFY(QJsonValue(tight.json())["candidates"][0]["same_as"].toArray().contains("YVYU"));
        QCOMPARE(bestGuess(runOn("guess", randomBytes(64, 1) + scene::yuyv(48).repeated(3))),
                 "YUYV 328x200 stride 704 offset 64, 3");
        QCOMPARE(bestGuess(runFramescope({"guess", "-", "--json"}, luma(12))), "Y12 328x200 stride 656 offset 0, 1");
    }

    void aBlankTopDecidesNothing() {
        const QByteArray band(656 * 120, '\0');
        QCOMPARE(bestGuess(runOn("guess", band + luma(12) + band)), "Y12 328x440 stride 656 offset 0, 1");
        // Black beside the top rows alone is picture, not padding.
        const QByteArray corner =
            scene::words([](int x, int y) { return x >= 300 && y < 130 ? 0 : scene::valueAt(x, y, 12); });
        QCOMPARE(bestGuess(runOn("guess", corner)), "Y12 328x200 stride 656 offset 0, 1");
    }

    void colourBarsAreKnownByTheirColours() {
        for (const QString format :
             {"YUYV", "YVYU", "UYVY", "RGB24", "BGR24", "RGB565", "RGB565X", "XBGR32", "NV12", "NV21", "YVU420",
              "YUV422P", "GREY", "Y10", "SRGGB8", "SBGGR10", "SGRBG12", "HSV24"}) {
            for (const QString folder : {"tight/", "padded/"}) {
                const Outcome outcome = runOn("guess", readFile(vividPath(folder + format + ".raw")));
                QVERIFY2(bestGuess(outcome).startsWith(format + " 160x128"), outcome.output);
            }
        }
        const QByteArray frames = readFile(vividPath("tight/YUYV.raw")).repeated(3);
        QCOMPARE(bestGuess(runOn("guess", frames)), "YUYV 160x128 stride 320 offset 0, 3");
        QCOMPARE(QJsonValue(runOn("guess", frames).json())["candidates"][0]["same_as"], QJsonArray());
        // 1440 rows are three frames of 4:3 or four of 16:9, and nothing says which.
        QByteArray row;
        for (const char* bar : {"ffffff", "ffff00", "00ffff", "00ff00", "ff00ff", "ff0000", "0000ff", "000000"}) {
            row += QByteArray::fromHex(bar).repeated(80);
        }
        const QJsonValue offered = QJsonValue(runOn("guess", row.repeated(1440)).json())["candidates"];
        QCOMPARE(QSet({offered[0]["height"].toInt(), offered[1]["height"].toInt()}), QSet({360, 480}));
        QCOMPARE_LT(offered[0]["confidence"].toDouble(), 0.5);
    }

    void anOverlaysAlphaIsNoFault() {
        QByteArray pixels;
        for (int at = 0; at < scene::width * scene::height; ++at) {
            const int x = at % scene::width;
            const bool isClear = x / 60 % 2 == 0;
            const auto level = static_cast<char>(isClear ? 0 : scene::valueAt(x, at / scene::width, 8));
            pixels.append('\0').append(2, level).append(isClear ? '\0' : '\xff');
        }
        const Outcome outcome = runOn("diagnose", pixels, "-s 328x200 -f RGBA32");
        QVERIFY2(outcome.status == 0, outcome.output);
    }

    void bigEndianWordsAreGuessedWithTheirCorrection() {
        const Outcome outcome = runOn("guess", luma(10, [](int value) { return qbswap(static_cast<quint16>(value)); }));
        QCOMPARE(bestGuess(outcome), "Y10 328x200 stride 656 offset 0, 1");
        QVERIFY(QJsonValue(outcome.json())["candidates"][0]["options"].toArray().contains("--swap-bytes"));
    }

    void whatHasNoRowsGetsNoGuess() {
        for (const auto& [bytes, verdict] :
             {std::pair{randomBytes(307200, 2), "Cannot tell"},
              {QByteArray(307200, '\x40'), "Cannot tell"},
              {QByteArray(), "Cannot tell"},
              {QByteArray::fromHex("000000016742001e95a82801 0000000168ce3c80 0000000165") + randomBytes(90000, 3),
               "H.264"}}) {
            const QJsonObject answer = runOn("guess", bytes).json();
            QCOMPARE(answer["candidates"], QJsonArray());
            QVERIFY(mentions(answer["message"].toString(), {verdict}));
        }
    }

    void aFaultIsNamedAndItsFixCuresIt_data() {
        QTest::addColumn<QString>("kind");
        QTest::addColumn<QByteArray>("bytes");
        QTest::addColumn<QString>("format");
        QTest::addColumn<QString>("expected");
        const auto add = [](const char* kind, const QByteArray& bytes, const QString& format, const QString& expected) {
            QTest::addRow("%s in %s", kind, qPrintable(format)) << QString(kind) << bytes << format << expected;
        };
        add("stride", scene::yuyv(48), "YUYV", "--stride 704");
        add("byte-order", luma(12, [](int value) { return qbswap(static_cast<quint16>(value)); }), "Y12",
            "--swap-bytes");
        add("component-order", scene::yuyv(), "UYVY", "YUYV");
        add("bit-alignment", luma(12), "Y16", "--bits 12");
        add("bit-alignment", luma(10, [](int value) { return (value << 4) | (value >> 6); }), "Y10", "--shift 4");
        add("crossed-lines",
            luma(10, [](int value) { return (value & ~0x60) | ((value & 0x20) << 1) | ((value & 0x40) >> 1); }), "Y10",
            "--swap-bits 5,6");
        add("bit-alignment", luma(8, [](int value) { return (value + 10) << 2; }), "SRGGB10", "--shift 2");
        add("stride", scene::words([](int x, int y) { return 64 + (scene::valueAt(x, y, 12) % 7); }, 112), "Y10",
            "--stride 768");
        add("stride", greyWithLateChroma(), "NV12", "--plane-offsets 0,65632");
        add("signed", luma(12, [](int value) { return value ^ 0x800; }), "Y12", "--signed");
        add("signed", luma(10, [](int value) { return value ^ 0x2000; }), "Y14", "--signed");
        add("range", scene::words([](int x, int y) { return scene::valueAt(x, y, 8) | 0x8000; }), "YUYV",
            "--range full");
        add("stuck-line", luma(10, [](int value) { return value | 0x10; }), "Y10", "line 4 is stuck at 1");
        add("stuck-line", luma(12, [](int value) { return value | 0x800; }), "Y12", "line 11 is stuck at 1");
        add("padding-not-zero", luma(10, [](int value) { return value | 0x8000; }), "Y10", "");
        add("signed", scene::words([](int x, int y) {
                return (scene::valueAt(x, y, 8) / 2 + 64 + 0x7f00 + ((x + y) % 3 << 8)) ^ 0x8080;
            }),
            "YUYV", "--signed");
        add("packing", packedY10(), "Y10BPACK", "Y10P");
        add("bayer-order",
            scene::words([](int x, int y) { return scene::valueAt(x, y, 10) * (2 + x % 2 + y % 2) / 4; }), "SGRBG10",
            "SRGGB10");
        add("mixed-formats",
            scene::yuyv().first(65600) + luma(12, [](int value) { return 18000 + (value / 2); }).first(65600), "YUYV",
            "lower half is Y16");
        add("short-frame", luma(10).chopped(6560), "Y10", "");
        add("trailing-bytes", luma(10) + randomBytes(100, 4), "Y10", "100");
        add("repeated-frames", luma(10).repeated(4), "Y10", "3 of 4");
    }

    void aFaultIsNamedAndItsFixCuresIt() {
        QFETCH(const QString, kind);
        QFETCH(const QByteArray, bytes);
        QFETCH(const QString, format);
        QFETCH(const QString, expected);
        const QString options = "-s 328x200 -f " + format;
        const Outcome outcome = runOn("diagnose", bytes, options);
        const QJsonValue finding = outcome.json()["findings"].toArray().at(0);
        QVERIFY2(finding["kind"] == kind, outcome.output);
        QCOMPARE(finding["severity"], "fault");
        QCOMPARE(outcome.status, 1);
        const QString fix = finding["fix"].toVariant().toStringList().join(' ');
        QVERIFY2((fix + finding["message"].toString()).contains(expected), outcome.output);
        if (!fix.isEmpty()) {
            const Outcome fixed = runOn("diagnose", bytes, options + ' ' + fix);
            QVERIFY2(fixed.status == 0, fixed.output + fixed.errors.toUtf8());
        }
    }

    void telemetryRowsAreANote() {
        const Outcome outcome = runOn("diagnose", randomBytes(1312, 6) + luma(16).sliced(1312), "-s 328x200 -f Y16");
        QVERIFY(mentions(outcome.output, {"metadata-rows", "note"}));
        QCOMPARE(outcome.status, 0);
    }

    void vividsBarsHaveNoFault() {
        for (const auto& row : readTable(vividPath("MANIFEST.tsv"))) {
            if (!row["file"].startsWith("tight")) {
                continue;
            }
            const Outcome outcome =
                runFramescope({"diagnose", vividPath(row["file"]), "-s", "160x128", "-f", row["format"]});
            QVERIFY2(outcome.status == 0, row["file"].toUtf8() + outcome.output);
        }
    }

    void paddedBarsShowTheirStride() {
        for (const QString format : {"YUYV", "NV12", "GREY", "RGB24", "SBGGR10"}) {
            const Outcome outcome =
                runOn("diagnose", readFile(vividPath("padded/" + format + ".raw")), "-s 160x128 -f " + format);
            QVERIFY2(QJsonValue(outcome.json())["findings"][0]["fix"] == QJsonArray({"--stride", "704"}),
                     outcome.output);
        }
    }

    void misreadBarsNameTheirFormat() {
        for (const auto& [truth, stated, kind] : {std::tuple{"YUYV", "UYVY", "component-order"},
                                                  {"YVYU", "YUYV", "component-order"},
                                                  {"BGR24", "RGB24", "component-order"},
                                                  {"NV21", "NV12", "component-order"},
                                                  {"RGB565X", "RGB565", "byte-order"},
                                                  {"SBGGR10", "SRGGB10", "bayer-order"}}) {
            const Outcome outcome = runOn("diagnose", readFile(vividPath(QString("tight/%1.raw").arg(truth))),
                                          QString("-s 160x128 -f ") + stated);
            const QJsonValue finding = outcome.json()["findings"].toArray().at(0);
            QVERIFY2(finding["kind"] == kind && finding["fix"] == QJsonArray({"--format", truth}), outcome.output);
        }
    }

    void packedBarsAreNotTakenForWords() {
        const Outcome outcome = runOn("diagnose", readFile(vividPath("tight/Y10.raw")), "-s 160x128 -f Y10P");
        const QJsonValue finding = outcome.json()["findings"].toArray().at(0);
        QVERIFY2(finding["kind"] == "packing" && finding["fix"] == QJsonArray({"--format", "Y10"}), outcome.output);
    }

    void ditherAndCheckersAreNoFault() {
        const QByteArray dithered = scene::words([](int x, int y) {
            const int level = 80 + (scene::valueAt(x / 8, y / 8, 8) / 8) + (4 * ((x + y) % 2)) + (2 * (y % 2));
            return ((level >> 3) << 11) | ((level >> 2) << 5) | (level >> 3);
        });
        const QByteArray checkers =
            scene::words([](int x, int y) { return (x / 2 + y / 2) % 2 == 0 ? 0xf800 : 0x07e0; });
        const QByteArray lines = scene::words([](int /*x*/, int y) { return y % 2 * 0xffff; });
        for (const QByteArray& bytes : {dithered, checkers, lines}) {
            const Outcome outcome = runOn("diagnose", bytes, "-s 328x200 -f RGB565");
            QVERIFY2(outcome.status == 0, outcome.output);
        }
    }

    void patternsHaveNoFault() {
        for (const char* pattern : {"pattern:bars", "pattern:ramps", "pattern:zoneplate"}) {
            for (const char* format :
                 {"YUYV", "UYVY", "NV12", "YUV444", "RGB565", "ARGB555", "ABGR32", "Y10", "SRGGB10"}) {
                const Outcome outcome = runFramescope({"diagnose", pattern, "-f", format, "-s", "640x480"});
                QVERIFY2(outcome.status == 0, QByteArray(pattern) + ' ' + format + ' ' + outcome.output);
            }
        }
    }

    void realFramesHaveNoFault() {
        REQUIRE_OUTSIDE_FRAMES();
        for (const auto& row : readTable(outsideFramePath("real/MANIFEST.tsv"))) {
            const Outcome outcome = runOn("diagnose", readFile(outsideFramePath("real/" + row["file"])),
                                          QString("-f %1 -s %2x%3 --stride %4 %5")
                                              .arg(row["format"], row["width"], row["height"], row["stride"],
                                                   row["transform"] == "swap16" ? "--swap-bytes" : ""));
            QVERIFY2(outcome.status == 0, row["file"].toUtf8() + outcome.output);
        }
    }

    void healthyFramesHaveNoFault() {
        const QByteArray idleLowBits = luma(8, [](int value) { return value << 2; });
        for (const auto& [bytes, format] : {std::pair{scene::yuyv(), "YUYV"},
                                            {luma(10), "Y10"},
                                            {luma(16), "Y16"},
                                            {luma(5), "Y10"},
                                            {idleLowBits, "Y10"},
                                            {QByteArray(131200, '\0'), "RGB565"},
                                            {randomBytes(131200, 5), "Y16"}}) {
            const Outcome outcome = runOn("diagnose", bytes, QString("-s 328x200 -f ") + format);
            QVERIFY2(outcome.status == 0, outcome.output);
        }
        QVERIFY(mentions(runOn("diagnose", idleLowBits, "-s 328x200 -f Y10").output, {"note", "always zero"}));
    }
};

} // namespace framescope::test

REGISTER_SUITE(DiagnosisTest)
#include "diagnosis_test.moc"
