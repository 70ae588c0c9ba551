#include "tests/support/files.hpp"
#include "tests/support/frames.hpp"
#include "tests/support/jpegs.hpp"
#include "tests/support/programs.hpp"
#include "tests/support/suite.hpp"

#include <QJsonArray>

namespace framescope::test {

/// No wrong or partial answer without a word: nothing is dropped, and stored means stored.
class SilenceTest : public QObject {
    Q_OBJECT

    QByteArray m_frame = randomBytes(48, 1);

    static Outcome onCases(const QString& line, const QByteArray& input = {}) {
        return runFramescopeIn(projectPath("tests/data/cases"), line, input);
    }

    static QString valuesOf(const Outcome& probed) {
        QStringList values;
        const QJsonObject components = probed.json()["components"].toObject();
        for (const QString& name : components.keys()) {
            values << QString("%1=%2").arg(name).arg(components[name]["value"].toInt());
        }
        return values.join(' ');
    }

    /// Frame n is flat, with the value 10n.
    static QByteArray flat(int number) { return {48, static_cast<char>(10 * number)}; }

private slots:
    void eachCaseGivesItsStoredValue_data() {
        QTest::addColumn<QString>("values");
        const auto row = [](const char* arguments, const char* values) { QTest::newRow(arguments) << values; };
        row("animated.png --at 0,0 --frame 2", "Y=120");
        row("two-text.pgm --at 0,0 --frame 1", "Y=60");
        row("two-binary.pgm --at 0,0 --frame 1", "Y=60");
        row("tiles.tif --at 20,17", "Y=54");
        row("alpha.tif --at 0,0", "A=64 B=50 G=100 R=200");
        row("turned.tif --at 1,0", "Y=1");
        row("big-endian.npy -f Y16_BE --at 0,0", "Y=700");
        row("big-endian.npy --at 0,0", "Y=700");
        row("interlaced.y4m --at 0,1", "Cb=200 Cr=200 Y=128");
        row("interlaced.y4m --at 0,2", "Cb=90 Cr=90 Y=128");
        row("planes.bin --layout-from planes.txt --at 0,0", "Cb=79 Cr=95 Y=99");
    }
    void eachCaseGivesItsStoredValue() {
        QFETCH(const QString, values);
        QCOMPARE(valuesOf(onCases(QString("probe --json ") + QTest::currentDataTag())), values);
    }

    void eachCaseSaysWhatItMust_data() {
        QTest::addColumn<int>("status");
        QTest::addColumn<QStringList>("words");
        const auto row = [](const char* arguments, int status, const QStringList& words) {
            QTest::newRow(arguments) << status << words;
        };
        row("compare series-a/frame-000001.raw series-b/frame-000001.raw -f GREY -s 32x24", 1,
            {"Frame 1 cannot be read", "is empty", "5,5 of frame 2"});
        row("compare series-a/frame-000001.raw series-b/frame-000001.raw -f GREY -s 32x24 --count 2", 1,
            {"not all could be compared"});
        row("compare pages-a.tif pages-b.tif", 1, {"3 frames", "5,5 of frame 2"});
        row("compare pages-a.tif pages-b.tif --frame 2", 1, {"5,5 of frame 2"});
        row("guess animated.png", 0, {"(3 frames)"});
        row("guess two-text.pgm", 0, {"(2 frames)"});
        row("convert pages-a.tif /dev/null --type png", 0, {"has 3 frames"});
        row("probe turned.tif --at 0,0", 0, {"as stored", "90 degrees clockwise"});
        row("probe fortran.npy --at 1,0", 0, {"byte 152"});
        row("probe planes.bin --layout-from planes.txt --at 0,0", 0, {"BT.709, limited range"});
        row("probe thumbnail-first.dng --at 1,0", 2, {"DNG", "cannot read"});
        row("probe logo_32x24_rgb24.bmp --at 0,0", 2, {"BMP", "cannot read"});
        row("probe logo_32x24_rgb24.bmp -f BGR24 -s 32x24 --offset 54 --at 0,0", 0, {"starts like a BMP"});
        row("probe first-row-error.csv -f GREY -s 32x24 --at 0,0", 2, {"line 1", "#VALUE!"});
        row("probe memory.mif -f GREY -s 32x24 --at 1,0", 2, {"MIF", "cannot read"});
    }
    void eachCaseSaysWhatItMust() {
        QFETCH(const int, status);
        QFETCH(const QStringList, words);
        const Outcome outcome = onCases(QTest::currentDataTag());
        QVERIFY(mentions(outcome.output + outcome.errors, words));
        QCOMPARE(outcome.status, status);
    }

    void interlacedChromaSurvivesAConversion() {
        const Outcome copied = onCases("convert interlaced.y4m - --to YUV420");
        QCOMPARE(copied.output, readFile(projectPath("tests/data/cases/interlaced.y4m")).right(48));
        QVERIFY(mentions(copied.errors, {"--row-order interlaced"}));
        // Cb, two samples to a row, for the first four rows.
        QCOMPARE(onCases("convert interlaced.y4m - --to YUV422P").output.sliced(32, 8).toHex(), "5a5ac8c85a5ac8c8");
    }

    void paddedPlanesComeThroughAPipeToo() {
        const QByteArray dump = readFile(projectPath("tests/data/cases/planes.bin"));
        QCOMPARE(valuesOf(onCases("probe - --layout-from planes.txt --at 0,0 --frame 1 --json", dump + dump)),
                 "Cb=79 Cr=95 Y=99");
    }

    void aSeriesIsReadPastItsDamage_data() {
        QTest::addColumn<QString>("pattern");
        QTest::addColumn<int>("damaged");
        QTest::addColumn<int>("length");
        for (const char* pattern : {"cap-000%1.raw", "frame%1.raw"}) {
            for (const auto& [damaged, length] : {std::pair{0, 0}, {1, 0}, {3, 0}, {1, 20}, {3, 20}}) {
                QTest::addRow("%s, file %d of %d bytes", pattern, damaged, length) << pattern << damaged << length;
            }
        }
    }
    void aSeriesIsReadPastItsDamage() {
        QFETCH(const QString, pattern);
        QFETCH(const int, damaged);
        QFETCH(const int, length);
        const Scratch scratch;
        QByteArray sound;
        for (int number = 0; number < 4; ++number) {
            scratch.write(pattern.arg(number + 1), flat(number).left(number == damaged ? length : 48));
            sound += number == damaged ? QByteArray() : flat(number);
        }
        const Outcome outcome =
            runFramescopeIn(scratch.path(""), "convert " + pattern.arg(1) + " - --to GREY -f GREY -s 8x6");
        QCOMPARE(outcome.output, sound);
        QVERIFY(mentions(outcome.errors, {QString("Frame %1 ").arg(damaged)}));
        QCOMPARE(outcome.status, length == 0 ? 1 : 0);
    }

    void aSeriesKeepsEveryFrameOfEveryFileAndSaysWhatItSkips() {
        const Scratch scratch;
        scratch.write("a-01.raw", flat(0));
        scratch.write("a-02.raw", flat(1) + flat(2));
        scratch.write("a-05.raw", flat(3));
        const Outcome outcome = runFramescopeIn(scratch.path(""), "convert a-01.raw - --to GREY -f GREY -s 8x6");
        QCOMPARE(outcome.output, flat(0) + flat(1) + flat(2) + flat(3));
        QVERIFY(mentions(outcome.errors, {"skips 2 numbers"}));
        QCOMPARE(
            runFramescopeIn(scratch.path(""), "probe a-01.raw -f GREY -s 8x6 --frame 2 --at 0,0 --json").json()["file"],
            "a-02.raw");
        scratch.write("one.raw", flat(0));
        QVERIFY(mentions(runFramescopeIn(scratch.path(""), "compare a-01.raw one.raw -f GREY -s 8x6").output,
                         {"without the 2 files"}));
    }

    void aMarkedClipIsReadPastItsDamage_data() {
        QTest::addColumn<QByteArray>("content");
        QTest::addColumn<QString>("options");
        const QByteArray dumpMark("rdhV\0\0\0\x30", 8);
        for (const auto& [name, header, mark, options] : {std::tuple<const char*, QByteArray, QByteArray, const char*>{
                                                              "Y4M", "YUV4MPEG2 W8 H6 Cmono\n", "FRAME\n", ""},
                                                          {"v4l2-ctl", "", dumpMark, "-f GREY -s 8x6"},
                                                          {"PGM", "", "P5\n8 6\n255\n", ""}}) {
            const QByteArray before = header + mark + flat(0);
            const QByteArray after = mark + flat(2) + mark + flat(3);
            QTest::addRow("%s, bytes lost", name) << before + mark + flat(1).left(30) + after << options;
            QTest::addRow("%s, mark destroyed", name) << before + "?" + mark.sliced(1) + flat(1) + after << options;
        }
    }
    void aMarkedClipIsReadPastItsDamage() {
        QFETCH(const QByteArray, content);
        QFETCH(const QString, options);
        const Scratch scratch;
        scratch.write("clip", content);
        for (const char* source : {"clip", "-"}) {
            const Outcome outcome =
                runFramescopeIn(scratch.path(""), QString("convert %1 - --to GREY %2").arg(source, options), content);
            QCOMPARE(outcome.output, flat(0) + flat(2) + flat(3));
            QVERIFY(mentions(outcome.errors, {"Frame 1 "}));
            QCOMPARE(outcome.status, 1);
        }
        const QJsonValue compared = runFramescopeIn(scratch.path(""), "compare clip clip --json " + options).json();
        QCOMPARE(compared["identical"], false);
        QCOMPARE(compared["frames_a"], 4);
        QCOMPARE(compared["uncompared"][0]["frame"], 1);
    }

    void aDamagedJpegSpoilsOnlyItself() {
        REQUIRE_FFMPEG();
        const QByteArray green = jpegOf("green");
        const Scratch scratch;
        for (const QByteArray& damaged :
             {"XX" + green.sliced(2), green.left(4) + QByteArray(green.size() - 6, '\0') + green.right(2)}) {
            const QByteArray clip = jpegOf("red") + damaged + jpegOf("blue");
            scratch.write("clip", clip);
            for (const char* source : {"clip", "-"}) {
                const Outcome outcome =
                    runFramescopeIn(scratch.path(""), QString("convert %1 - --to GREY -f MJPEG").arg(source), clip);
                QCOMPARE(outcome.output.size(), 2 * 64 * 48);
                QVERIFY(mentions(outcome.errors, {"Frame 1 cannot be read"}));
            }
            const Outcome diagnosed = runFramescopeIn(scratch.path(""), "diagnose clip");
            QCOMPARE(diagnosed.status, 0);
            QVERIFY(mentions(diagnosed.output, {"note (damaged-frame): Frame 1"}));
        }
        scratch.write("cut", green.chopped(10));
        QVERIFY(mentions(runFramescopeIn(scratch.path(""), "diagnose cut").output, {"fault (damaged-frame)"}));
    }

    void identicalMeansThatAllWasRead_data() {
        QTest::addColumn<QByteArray>("a");
        QTest::addColumn<QByteArray>("b");
        QTest::addColumn<QString>("options");
        QTest::addColumn<bool>("identical");
        const QByteArray array = readFile(projectPath("tests/data/cases/big-endian.npy"));
        const QByteArray png = readFile(projectPath("tests/data/cases/animated.png"));
        const QByteArray tiff = readFile(projectPath("tests/data/cases/tiles.tif"));
        const QByteArray packed = run("gzip", {"-c"}, randomBytes(48'000, 2)).output.chopped(8);
        const QByteArray pgm = "P5 8 6 127 ";
        QTest::newRow("the same short tail") << m_frame + "abc" << m_frame + "abc" << "-f NV12 -s 8x4" << true;
        QTest::newRow("tails that make no pixel") << m_frame + "abc" << m_frame + "abd" << "-f NV12 -s 8x4" << false;
        const QByteArray mark("rdhV\0\0\0\x30", 8);
        QTest::newRow("marked frames longer than the layout")
            << mark + m_frame << mark + m_frame.chopped(1) + "x" << "-f GREY -s 8x4" << false;
        QTest::newRow("row padding") << QByteArray("ab1cd1") << QByteArray("ab2cd2")
                                     << "-f GREY -s 2x2 --stride 3 --raw" << true;
        QTest::newRow("a second array") << array + array << array << "" << false;
        QTest::newRow("a second PNG") << png + png << png << "" << false;
        QTest::newRow("a second TIFF") << tiff + tiff << tiff << "" << false;
        QTest::newRow("bytes after a PNG") << png + "more" << png << "" << false;
        QTest::newRow("animations cut short") << png.chopped(30) << png.chopped(30) << "" << false;
        QTest::newRow("gzip cut short") << packed << packed << "-f GREY -s 8x6" << false;
        QTest::newRow("samples above white")
            << pgm + QByteArray(48, '\x81') << pgm + QByteArray(48, '\x01') << "" << false;
        QTest::newRow("a line end after a PGM") << pgm + flat(1) + "\n" << pgm + flat(1) << "" << true;
    }
    void identicalMeansThatAllWasRead() {
        QFETCH(const QByteArray, a);
        QFETCH(const QByteArray, b);
        QFETCH(const QString, options);
        QFETCH(const bool, identical);
        const Scratch scratch;
        scratch.write("a", a);
        scratch.write("b", b);
        const Outcome outcome = runFramescopeIn(scratch.path(""), "compare a b --json " + options);
        QCOMPARE(outcome.json()["identical"], identical);
        QCOMPARE(outcome.status, identical ? 0 : 1);
    }

    void bytesLeftOverUnderANamedLayoutAreSaid_data() {
        QTest::addColumn<int>("unused");
        for (const char* line : {"probe %1 --at 0,0", "convert %1 out.png", "convert %1 out.raw --to GREY --count 1",
                                 "compare %1 %1", "diagnose %1", "guess %1"}) {
            QTest::newRow(line) << 0;
        }
    }
    void bytesLeftOverUnderANamedLayoutAreSaid() {
        const Scratch scratch;
        scratch.write("tall_16x12.nv12", randomBytes(16 * 16 * 3 / 2, 3));
        scratch.write("even_16x12.nv12", randomBytes(16 * 12 * 3, 3));
        const QString line = QTest::currentDataTag();
        QVERIFY(mentions(runFramescopeIn(scratch.path(""), line.arg("tall_16x12.nv12")).errors,
                         {"warning", "96 bytes left over", "16x16"}));
        QVERIFY(!runFramescopeIn(scratch.path(""), line.arg("even_16x12.nv12")).errors.contains("left over"));
    }

    void aRealFrameWithMoreRowsThanItsNameSaysDrawsAWarning() {
        REQUIRE_OUTSIDE_FRAMES();
        QVERIFY(mentions(runFramescope({"probe", outsideFramePath("field/puppets_480x270.nv12"), "--at", "0,0"}).errors,
                         {"12960 bytes left over", "480x288"}));
        QVERIFY(mentions(runFramescope({"probe", outsideFramePath("field/chart_14bit.dng"), "--at", "0,0"}).errors,
                         {"DNG"}));
    }

    void aKnownSignatureIsNeverReadAsRawWithoutAWord_data() {
        QTest::addColumn<QString>("ffmpegOptions");
        for (const auto& [name, options] : {std::pair{"GIF", "-f gif"},
                                            {"WebP", "-f webp"},
                                            {"BMP", "-f image2pipe -c:v bmp"},
                                            {"PAM", "-f image2pipe -c:v pam"},
                                            {"PBM", "-f image2pipe -c:v pbm"},
                                            {"PFM", "-f image2pipe -c:v pfm"},
                                            {"TGA", "-f image2pipe -c:v targa -rle 0 -pix_fmt bgr24"},
                                            {"AVI", "-f avi -c:v rawvideo"},
                                            {"Matroska", "-f matroska -c:v ffv1"},
                                            {"H.264", "-f h264"},
                                            {"MPEG", "-f mpegts"}}) {
            QTest::newRow(name) << options;
        }
    }
    void aKnownSignatureIsNeverReadAsRawWithoutAWord() {
        REQUIRE_FFMPEG();
        QFETCH(const QString, ffmpegOptions);
        const QString type = QTest::currentDataTag();
        const QByteArray content =
            run("ffmpeg", ("-v error -f lavfi -i testsrc2=s=64x48 -frames:v 1 " + ffmpegOptions + " -").split(' '))
                .output;
        QVERIFY(!content.isEmpty());
        const Scratch scratch;
        for (const QString& name :
             {QString("cap_640x480_yuyv.raw"), QString("cap.png"), QString("cap_%1x1.grey").arg(content.size())}) {
            scratch.write(name, content);
            QVERIFY(mentions(runFramescopeIn(scratch.path(""), "probe --at 0,0 " + name).errors, {type}));
        }
        for (const char* source : {"cap.png", "-"}) {
            const QString line = QString("probe --at 0,0 -f GREY -s 8x6 ") + source;
            const Outcome told = runFramescopeIn(scratch.path(""), line, content);
            QCOMPARE(told.status, 0);
            QVERIFY(mentions(told.errors, {"warning", type}));
            QCOMPARE(runFramescopeIn(scratch.path(""), line + " --raw", content).errors, "");
        }
    }

    void anotherProgramsJsonIsNotTakenForASidecarsPlace() {
        const Scratch scratch;
        scratch.write("dump", m_frame);
        scratch.write("out.raw.json", "{}");
        QCOMPARE(runFramescopeIn(scratch.path(""), "convert dump out.raw --to Y10 -f GREY -s 8x6").status, 0);
        QCOMPARE(readFile(scratch.path("out.raw.json")), "{}");
    }
};

} // namespace framescope::test

REGISTER_SUITE(SilenceTest)
#include "silence_test.moc"
