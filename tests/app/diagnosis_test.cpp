#include "tests/support/files.hpp"
#include "tests/support/frames.hpp"
#include "tests/support/programs.hpp"
#include "tests/support/scene.hpp"

#include <QJsonArray>

namespace framescope::test {

/// The guess and diagnose subcommands. tests/bench/evaluation measures how often they are right.
class DiagnosisTest : public QObject {
    Q_OBJECT

    static Outcome runOn(const QString& command, const QByteArray& bytes, const QString& options = {}) {
        const Scratch scratch;
        return runFramescope(QStringList{command, scratch.write("dump", bytes), "--json"} +
                             options.split(' ', Qt::SkipEmptyParts));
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

    /// Each finding as "kind" or "kind (note)". Anything but a list of findings gives what the program said instead.
    static QString kindsIn(const Outcome& outcome) {
        const QJsonValue findings = outcome.json()["findings"];
        if (!findings.isArray()) {
            return "no findings in: " + outcome.output + outcome.errors;
        }
        QStringList kinds;
        for (const QJsonValue finding : findings.toArray()) {
            kinds += finding["kind"].toString() + (finding["severity"] == "note" ? " (note)" : "");
        }
        return kinds.join(", ");
    }

    static QString faultsIn(const Outcome& outcome) {
        QStringList kinds = kindsIn(outcome).split(", ");
        kinds.removeIf([](const QString& kind) { return kind.endsWith("(note)"); });
        return kinds.join(", ");
    }

    /// The options of the first finding's first fix.
    static QString firstFix(const Outcome& outcome) {
        return QJsonValue(outcome.json())["findings"][0]["fix"].toVariant().toStringList().join(' ');
    }

    /// Adds a row for each of vivid's files in these folders and formats.
    static void addVividRows(const QStringList& folders, const QStringList& formats) {
        QTest::addColumn<QString>("path");
        QTest::addColumn<QString>("format");
        for (const QString& folder : folders) {
            for (const QString& format : formats) {
                const QString file = QString("%1/%2.raw").arg(folder, format);
                QTest::newRow(qPrintable(file)) << vividPath(file) << format;
            }
        }
    }

private slots:
    void aDumpIsGuessedFromItsBytes() {
        const Outcome tight = runOn("guess", scene::yuyv());
        QCOMPARE(bestGuess(tight), "YUYV 328x200 stride 656 offset 0, 1");
        QVERIFY(QJsonValue(tight.json())["candidates"][0]["same_as"].toArray().contains("YVYU"));
        QCOMPARE(bestGuess(runOn("guess", randomBytes(64, 1) + scene::yuyv(48).repeated(3))),
                 "YUYV 328x200 stride 704 offset 64, 3");
        QCOMPARE(bestGuess(runFramescope({"guess", "-", "--json"}, scene::luma(12))),
                 "Y12 328x200 stride 656 offset 0, 1");
    }

    void aBlankTopDecidesNothing() {
        const QByteArray band(qsizetype{656} * 120, '\0');
        QCOMPARE(bestGuess(runOn("guess", band + scene::luma(12) + band)), "Y12 328x440 stride 656 offset 0, 1");
        // Black beside the top rows alone is picture, not padding.
        const QByteArray corner =
            scene::words([](int x, int y) { return x >= 300 && y < 130 ? 0 : scene::valueAt(x, y, 12); });
        QCOMPARE(bestGuess(runOn("guess", corner)), "Y12 328x200 stride 656 offset 0, 1");
    }

    void colourBarsAreKnownByTheirColours_data() {
        addVividRows({"tight", "padded"},
                     {"YUYV", "YVYU", "UYVY", "RGB24", "BGR24", "RGB565", "RGB565X", "XBGR32", "NV12", "NV21", "YVU420",
                      "YUV422P", "GREY", "Y10", "SRGGB8", "SBGGR10", "SGRBG12", "HSV24"});
    }

    void colourBarsAreKnownByTheirColours() {
        QFETCH(const QString, path);
        QFETCH(const QString, format);
        QCOMPARE(bestGuess(runOn("guess", readFile(path))).section(" stride", 0, 0), format + " 160x128");
    }

    void barsThatRunOnAreCutByTheirProportions() {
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
        QCOMPARE(kindsIn(runOn("diagnose", pixels, "-s 328x200 -f RGBA32")), "");
    }

    void bigEndianWordsAreGuessedWithTheirCorrection() {
        const Outcome outcome = runOn("guess", scene::swapped(scene::luma(10)));
        QCOMPARE(bestGuess(outcome), "Y10 328x200 stride 656 offset 0, 1");
        QVERIFY(QJsonValue(outcome.json())["candidates"][0]["options"].toArray().contains("--swap-bytes"));
    }

    void whatHasNoRowsGetsNoGuess_data() {
        QTest::addColumn<QByteArray>("bytes");
        QTest::addColumn<QString>("verdict");
        const QByteArray avc = QByteArray::fromHex("000000016742001e95a82801 0000000168ce3c80 0000000165");
        const QByteArray hevc = QByteArray::fromHex("0000000140010c01ffff 00000001420101 000000012601");
        QTest::newRow("noise") << randomBytes(307200, 2) << "Cannot tell";
        QTest::newRow("flat") << QByteArray(307200, '\x40') << "Cannot tell";
        QTest::newRow("empty") << QByteArray() << "Cannot tell";
        QTest::newRow("H.264") << avc + randomBytes(90000, 3) << "H.264";
        QTest::newRow("H.265") << hevc + randomBytes(90000, 3) << "H.265";
    }

    void whatHasNoRowsGetsNoGuess() {
        QFETCH(const QByteArray, bytes);
        QFETCH(const QString, verdict);
        const QJsonObject answer = runOn("guess", bytes).json();
        QCOMPARE(answer["candidates"], QJsonArray());
        QVERIFY(mentions(answer["message"].toString(), {verdict}));
    }

    void aFaultIsNamedAndItsFixRemovesIt_data() {
        QTest::addColumn<QString>("kind");
        QTest::addColumn<QByteArray>("bytes");
        QTest::addColumn<QString>("format");
        QTest::addColumn<QString>("words");
        QTest::addColumn<QString>("fix");
        const auto add = [](const char* kind, const QByteArray& bytes, const char* format, const char* words,
                            const char* fix) {
            QTest::addRow("%s in %s", kind, format) << kind << bytes << format << words << fix;
        };
        add("stride", scene::yuyv(48), "YUYV", "48 bytes of padding", "--stride 704");
        add("stride", scene::words([](int x, int y) { return 64 + (scene::valueAt(x, y, 12) % 7); }, 112), "Y10",
            "every 768 bytes", "--stride 768");
        add("stride", greyWithLateChroma(), "NV12", "32 bytes late", "--plane-offsets 0,65632");
        add("byte-order", scene::swapped(scene::luma(12)), "Y12", "big-endian", "--swap-bytes");
        add("component-order", scene::yuyv(), "UYVY", "as YUYV, not UYVY", "--format YUYV");
        add("packing", scene::packedY10(), "Y10BPACK", "packed as Y10P", "--format Y10P");
        add("bit-alignment", scene::luma(12), "Y16", "12-bit data", "--bits 12");
        add("bit-alignment", scene::luma(10, [](int value) { return (value << 4) | (value >> 6); }), "Y10",
            "top bits are repeated", "--bits 10 --shift 4");
        add("bit-alignment", scene::luma(8, [](int value) { return (value + 10) << 2; }), "SRGGB10", "bits 11 to 2",
            "--bits 10 --shift 2");
        add("crossed-lines",
            scene::luma(10, [](int value) { return (value & ~0x60) | ((value & 0x20) << 1) | ((value & 0x40) >> 1); }),
            "Y10", "lines 5 and 6", "--swap-bits 5,6");
        add("signed", scene::luma(12, [](int value) { return value ^ 0x800; }), "Y12", "jump from one end", "--signed");
        add("signed", scene::luma(10, [](int value) { return value ^ 0x2000; }), "Y14", "start just at 8192",
            "--signed");
        add("signed", scene::words([](int x, int y) {
                return (scene::valueAt(x, y, 8) / 2 + 64 + 0x7f00 + ((x + y) % 3 << 8)) ^ 0x8080;
            }),
            "YUYV", "are signed", "--signed");
        add("range", scene::words([](int x, int y) { return scene::valueAt(x, y, 8) | 0x8000; }), "YUYV",
            "is full range", "--range full");
        add("padding-not-zero", scene::luma(10, [](int value) { return value | 0x8000; }), "Y10",
            "65600 of 65600 places, first in byte 1.", "--bits 16");
        add("bayer-order", scene::bayer(10), "SGRBG10", "are the two greens", "--format SRGGB10");
        add("mixed-formats",
            scene::yuyv().first(65600) + scene::luma(12, [](int value) { return 18000 + (value / 2); }).first(65600),
            "YUYV", "lower half is Y16", "--format Y16 --size 328x100 --offset 65600 --frame-size 131200");
        add("short-frame", scene::luma(10).chopped(6560), "Y10", "6560 bytes in 10 rows", "--size 328x190");
        add("trailing-bytes", scene::luma(10) + randomBytes(100, 4), "Y10", "100 bytes left over",
            "--frame-size 131300");
    }

    void aFaultIsNamedAndItsFixRemovesIt() {
        QFETCH(const QString, kind);
        QFETCH(const QByteArray, bytes);
        QFETCH(const QString, format);
        QFETCH(const QString, words);
        QFETCH(const QString, fix);
        const QString options = "-s 328x200 -f " + format;
        const Outcome outcome = runOn("diagnose", bytes, options);
        QCOMPARE(kindsIn(outcome).section(", ", 0, 0), kind);
        QCOMPARE(outcome.status, 1);
        QVERIFY(mentions(QJsonValue(outcome.json())["findings"][0]["message"].toString(), {words}));
        QCOMPARE(firstFix(outcome), fix);
        const Outcome fixed = runOn("diagnose", bytes, options + ' ' + fix);
        QCOMPARE(faultsIn(fixed), "");
        QCOMPARE(fixed.status, 0);
    }

    void aFaultThatLosesDataHasNoFix_data() {
        QTest::addColumn<QByteArray>("bytes");
        QTest::addColumn<QString>("format");
        QTest::addColumn<QString>("kind");
        QTest::addColumn<QString>("words");
        QTest::newRow("middle line") << scene::luma(10, [](int value) { return value | 0x10; }) << "Y10" << "stuck-line"
                                     << "line 4 is stuck at 1";
        QTest::newRow("top line") << scene::luma(12, [](int value) { return value | 0x800; }) << "Y12" << "stuck-line"
                                  << "line 11 is stuck at 1";
        QTest::newRow("repeats") << scene::luma(10).repeated(4) << "Y10" << "repeated-frames" << "3 of 4 frames";
    }

    void aFaultThatLosesDataHasNoFix() {
        QFETCH(const QByteArray, bytes);
        QFETCH(const QString, format);
        QFETCH(const QString, kind);
        QFETCH(const QString, words);
        const Outcome outcome = runOn("diagnose", bytes, "-s 328x200 -f " + format);
        const QJsonValue finding = QJsonValue(outcome.json())["findings"][0];
        QCOMPARE(kindsIn(outcome), kind);
        QCOMPARE(outcome.status, 1);
        QVERIFY(mentions(finding["message"].toString(), {words}));
        QCOMPARE(finding["fixes"], QJsonArray());
    }

    void vividsBarsHaveNoFault_data() {
        QTest::addColumn<QString>("path");
        QTest::addColumn<QString>("format");
        for (const auto& row : readTable(vividPath("MANIFEST.tsv"))) {
            if (row["file"].startsWith("tight")) {
                QTest::newRow(qPrintable(row["file"])) << vividPath(row["file"]) << row["format"];
            }
        }
    }

    void vividsBarsHaveNoFault() {
        QFETCH(const QString, path);
        QFETCH(const QString, format);
        QCOMPARE(faultsIn(runFramescope({"diagnose", path, "--json", "-s", "160x128", "-f", format})), "");
    }

    void paddedBarsShowTheirStride_data() { addVividRows({"padded"}, {"YUYV", "NV12", "GREY", "RGB24", "SBGGR10"}); }

    void paddedBarsShowTheirStride() {
        QFETCH(const QString, path);
        QFETCH(const QString, format);
        QCOMPARE(firstFix(runOn("diagnose", readFile(path), "-s 160x128 -f " + format)), "--stride 704");
    }

    void misreadBarsNameTheirFormat_data() {
        QTest::addColumn<QString>("truth");
        QTest::addColumn<QString>("stated");
        QTest::addColumn<QString>("kind");
        for (const auto& [truth, stated, kind] : {std::tuple{"YUYV", "UYVY", "component-order"},
                                                  {"YVYU", "YUYV", "component-order"},
                                                  {"BGR24", "RGB24", "component-order"},
                                                  {"NV21", "NV12", "component-order"},
                                                  {"RGB565X", "RGB565", "byte-order"},
                                                  {"SBGGR10", "SRGGB10", "bayer-order"},
                                                  {"Y10", "Y10P", "packing"}}) {
            QTest::addRow("%s as %s", truth, stated) << truth << stated << kind;
        }
    }

    void misreadBarsNameTheirFormat() {
        QFETCH(const QString, truth);
        QFETCH(const QString, stated);
        QFETCH(const QString, kind);
        const Outcome outcome =
            runOn("diagnose", readFile(vividPath("tight/" + truth + ".raw")), "-s 160x128 -f " + stated);
        QCOMPARE(kindsIn(outcome).section(", ", 0, 0), kind);
        QCOMPARE(firstFix(outcome), "--format " + truth);
    }

    void patternsHaveNoFault_data() {
        QTest::addColumn<QString>("pattern");
        QTest::addColumn<QString>("format");
        for (const char* pattern : {"bars", "ramps", "zoneplate"}) {
            for (const char* format :
                 {"YUYV", "UYVY", "NV12", "YUV444", "RGB565", "ARGB555", "ABGR32", "Y10", "SRGGB10"}) {
                QTest::addRow("%s in %s", pattern, format) << pattern << format;
            }
        }
    }

    void patternsHaveNoFault() {
        QFETCH(const QString, pattern);
        QFETCH(const QString, format);
        QCOMPARE(faultsIn(runFramescope({"diagnose", "pattern:" + pattern, "--json", "-f", format, "-s", "640x480"})),
                 "");
    }

    void realFramesHaveNoFault_data() {
        REQUIRE_OUTSIDE_FRAMES();
        QTest::addColumn<QString>("path");
        QTest::addColumn<QString>("options");
        for (const auto& row : readTable(outsideFramePath("real/MANIFEST.tsv"))) {
            const QString swap = row["transform"] == "swap16" ? "--swap-bytes" : "";
            QTest::newRow(qPrintable(row["file"]))
                << outsideFramePath("real/" + row["file"])
                << QString("-f %1 -s %2x%3 --stride %4 %5")
                       .arg(row["format"], row["width"], row["height"], row["stride"], swap);
        }
    }

    void realFramesHaveNoFault() {
        QFETCH(const QString, path);
        QFETCH(const QString, options);
        QCOMPARE(faultsIn(runOn("diagnose", readFile(path), options)), "");
    }

    void healthyFramesHaveAtMostANote_data() {
        QTest::addColumn<QByteArray>("bytes");
        QTest::addColumn<QString>("format");
        QTest::addColumn<QString>("notes");
        const QByteArray dithered = scene::words([](int x, int y) {
            const int level = 80 + (scene::valueAt(x / 8, y / 8, 8) / 8) + (4 * ((x + y) % 2)) + (2 * (y % 2));
            return ((level >> 3) << 11) | ((level >> 2) << 5) | (level >> 3);
        });
        const QByteArray checkers =
            scene::words([](int x, int y) { return (x / 2 + y / 2) % 2 == 0 ? 0xf800 : 0x07e0; });
        QTest::newRow("colour") << scene::yuyv() << "YUYV" << "";
        QTest::newRow("10 bits") << scene::luma(10) << "Y10" << "";
        QTest::newRow("16 bits") << scene::luma(16) << "Y16" << "";
        QTest::newRow("dark") << scene::luma(5) << "Y10" << "";
        QTest::newRow("black") << QByteArray(131200, '\0') << "RGB565" << "";
        QTest::newRow("noise") << randomBytes(131200, 5) << "Y16" << "";
        QTest::newRow("dither") << dithered << "RGB565" << "";
        QTest::newRow("checkers") << checkers << "RGB565" << "";
        QTest::newRow("lines") << scene::words([](int /*x*/, int y) { return y % 2 * 0xffff; }) << "RGB565" << "";
        QTest::newRow("idle low bits") << scene::luma(8, [](int value) { return value << 2; }) << "Y10"
                                       << "bit-alignment (note)";
        QTest::newRow("telemetry") << randomBytes(1312, 6) + scene::luma(16).sliced(1312) << "Y16"
                                   << "metadata-rows (note)";
    }

    void healthyFramesHaveAtMostANote() {
        QFETCH(const QByteArray, bytes);
        QFETCH(const QString, format);
        QFETCH(const QString, notes);
        const Outcome outcome = runOn("diagnose", bytes, "-s 328x200 -f " + format);
        QCOMPARE(kindsIn(outcome), notes);
        QCOMPARE(outcome.status, 0);
    }
};

} // namespace framescope::test

REGISTER_SUITE(DiagnosisTest)
#include "diagnosis_test.moc"
