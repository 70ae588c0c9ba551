#include "tests/support/files.hpp"
#include "tests/support/frames.hpp"
#include "tests/support/programs.hpp"

namespace framescope::test {

class ConvertTest : public QObject {
    Q_OBJECT

    static Outcome convert(const QString& source, const QString& output, const QString& options,
                           const QByteArray& input = {}) {
        return runFramescope(QStringList{"convert", source, output} + options.split(' ', Qt::SkipEmptyParts), input);
    }

    static void addPictureRows() {
        QTest::addColumn<QString>("name");
        QTest::addColumn<QString>("ours");
        QTest::addColumn<QString>("theirs");
        QTest::addColumn<int>("pixelBytes");
        for (const char* name : {"a.png", "a.ppm", "a.tiff"}) {
            QTest::addRow("8-bit %s", name) << name << "RGB24" << "rgb24" << 3;
            QTest::addRow("16-bit %s", name) << name << "RGB48" << "rgb48le" << 6;
        }
        QTest::newRow("PNG with alpha") << "a.png" << "RGBA32" << "rgba" << 4;
        QTest::newRow("TIFF with alpha") << "a.tif" << "RGBA32" << "rgba" << 4;
    }

private slots:
    void ffmpegReadsOurPictures_data() { addPictureRows(); }
    void ffmpegReadsOurPictures() {
        REQUIRE_FFMPEG();
        QFETCH(const QString, name);
        QFETCH(const QString, ours);
        QFETCH(const QString, theirs);
        QFETCH(const int, pixelBytes);
        const Scratch scratch;
        const QByteArray pixels = randomBytes(std::int64_t{13} * 7 * pixelBytes, 1);
        QCOMPARE(convert("-", scratch.path(name), "-s 13x7 --alpha -f " + ours + (pixelBytes == 6 ? " --depth 16" : ""),
                         pixels)
                     .errors,
                 "");
        QCOMPARE(
            run("ffmpeg", {"-v", "error", "-i", scratch.path(name), "-f", "rawvideo", "-pix_fmt", theirs, "-"}).output,
            pixels);
    }

    void weReadFfmpegsPictures_data() {
        addPictureRows();
        for (const char* name : {"a.png", "a.pgm", "a.tiff"}) {
            QTest::addRow("8-bit grey %s", name) << name << "GREY" << "gray" << 1;
            QTest::addRow("16-bit grey %s", name) << name << "Y16" << "gray16le" << 2;
        }
    }
    void weReadFfmpegsPictures() {
        REQUIRE_FFMPEG();
        QFETCH(const QString, name);
        QFETCH(const QString, ours);
        QFETCH(const QString, theirs);
        QFETCH(const int, pixelBytes);
        const Scratch scratch;
        const QByteArray pixels = randomBytes(std::int64_t{13} * 7 * pixelBytes, 2);
        QCOMPARE(run("ffmpeg",
                     {"-v", "error", "-f", "rawvideo", "-pix_fmt", theirs, "-s", "13x7", "-i", "-", scratch.path(name)},
                     pixels)
                     .status,
                 0);
        QCOMPARE(convert(scratch.path(name), "-", "--to " + ours).output, pixels);
        QCOMPARE(convert("-", "-", "--to " + ours, readFile(scratch.path(name))).output, pixels);
    }

    void everyFrameIsConvertedUnlessSomeAreNamed() {
        const QByteArray clip = "abcd"
                                "efgh"
                                "ijkl";
        QCOMPARE(convert("-", "-", "-f YUYV -s 2x1 --to UYVY", clip).output, "badc"
                                                                             "fehg"
                                                                             "jilk");
        QCOMPARE(convert("-", "-", "-f YUYV -s 2x1 --to UYVY --frame 1", clip).output, "fehg");
        QCOMPARE(convert("-", "-", "-f YUYV -s 2x1 --to UYVY --frame 1 --count 5", clip).output, "fehg"
                                                                                                 "jilk");
        QCOMPARE(convert("-", "-", "-f GREY -s 4x1 --frame 2", clip).output, "P6\n4 1\n255\niiijjjkkklll");
    }

    void matrixAndRangeDescribeTheYuvSide() {
        const QByteArray red = QByteArray::fromHex("ff0000");
        QCOMPARE(
            convert("-", "-", "-f RGB24 -s 1x1 --to YUV24 --matrix 709 --range limited", QByteArray::fromHex("800000"))
                .output.toHex(),
            "2773b8");
        QCOMPARE(convert("-", "-", "-f RGB24 -s 1x1 --to YUV24 --range full", red).output.toHex(), "4c55ff");
        QCOMPARE(convert("-", "-", "-f YUV24 -s 1x1 --to RGB24 --range limited", QByteArray::fromHex("eb8080"))
                     .output.toHex(),
                 "ffffff");
        QCOMPARE(convert("-", "-", "-f YUV24 -s 1x1 --to YUV24 --to-range full", QByteArray::fromHex("eb8080"))
                     .output.toHex(),
                 "ff8080");
    }

    void aShortFrameIsShownAsFarAsItGoes() {
        const Outcome outcome = convert("-", "-", "-f GREY -s 16x4", QByteArray(40, 'a'));
        QCOMPARE(outcome.status, 0);
        QVERIFY(mentions(outcome.errors, {"lacks 24 bytes in 2 rows"}));
        const QByteArray pixels = outcome.output.last(qsizetype{3} * 64);
        QCOMPARE(pixels.first(qsizetype{3} * 40), QByteArray(qsizetype{3} * 40, 'a'));
        const QByteArray lastRow = pixels.last(qsizetype{3} * 16);
        QVERIFY(lastRow.count(lastRow[0]) < lastRow.size());
    }

    void aShortFrameNeverBecomesRawData() {
        const Outcome trailing = convert("-", "-", "-f GREY -s 2x2 --to GREY", "abcdef");
        QCOMPARE(trailing.output, "abcd");
        QVERIFY(mentions(trailing.errors, {"Frame 1 is left out", "2 bytes"}));
        const Scratch scratch;
        QCOMPARE(convert("-", scratch.write("out", "old"), "-f GREY -s 2x2 --to GREY", "ab").status, 2);
        QCOMPARE(readFile(scratch.path("out")), "old");
        QCOMPARE(scratch.names(), QStringList{"out"});
    }

    void theInputIsNeverReplaced() {
        const Scratch scratch;
        const QString input = scratch.write("in", "abcd");
        QVERIFY(QFile::link(input, scratch.path("alias")));
        for (const QString& output : {input, scratch.path("alias"), scratch.path("./in")}) {
            QVERIFY(mentions(convert(input, output, "-f GREY -s 2x2 --to Y16").errors, {"same file"}));
        }
        QCOMPARE(
            run("sh", {"-c", R"("$0" convert - "$1" -f GREY -s 2x2 --to Y16 < "$1")", programPath(), input}).status, 2);
        QCOMPARE(readFile(input), "abcd");
    }

    void outputProblemsAreExplained() {
        const Scratch scratch;
        QVERIFY(mentions(convert("pattern:bars", scratch.path("a.bmp"), "").errors, {".png", "--to"}));
        QVERIFY(mentions(convert("pattern:bars", scratch.path("no/a.png"), "").errors, {"no such file"}));
        QVERIFY(mentions(convert("pattern:bars", "/dev/full", "--to GREY").errors, {"disk is full"}));
        QVERIFY(mentions(convert("pattern:bars", scratch.path("a.png"), "--to GREY").errors, {"raw frames"}));
        QVERIFY(scratch.names().isEmpty());
    }

    void aSidecarFromBeforeIsBroughtUpToDate() {
        const Scratch scratch;
        scratch.write("out.json", readFile(projectPath("tests/data/recording-v1.raw.json")));
        QCOMPARE(convert("-", scratch.path("out"), "-f GREY -s 2x1 --to Y16", "\x01\x02").status, 0);
        QCOMPARE(QJsonValue(runFramescope({"probe", scratch.path("out"), "--at", "1,0", "--json"})
                                .json())["components"]["Y"]["value"],
                 0x202);
    }
};

} // namespace framescope::test

REGISTER_SUITE(ConvertTest)
#include "convert_test.moc"
