#include "tests/support/files.hpp"
#include "tests/support/frames.hpp"
#include "tests/support/jpegs.hpp"
#include "tests/support/programs.hpp"
#include "tests/support/scene.hpp"
#include "tests/support/suite.hpp"

#include <QJsonArray>

namespace framescope::test {

/// Every option is obeyed or refused, by every subcommand and source.
class OptionsTest : public QObject {
    Q_OBJECT

    Scratch m_scratch;

    [[nodiscard]] Outcome framescope(const QString& line, const QByteArray& input = {}) const {
        return runFramescopeIn(m_scratch.path(""), line, input);
    }

    static QByteArray swabbed(const QByteArray& bytes) {
        return run("dd", {"conv=swab", "bs=1M", "iflag=fullblock"}, bytes).output;
    }

private slots:
    void initTestCase() {
        REQUIRE_FFMPEG();
        qputenv("XDG_CONFIG_HOME", m_scratch.path("config").toUtf8());
        const QByteArray planes = randomBytes(2 * 96, 1);
        m_scratch.write("raw", planes + randomBytes(4000, 2));
        m_scratch.write("clip.y4m", "YUV4MPEG2 W8 H8 C420\nFRAME\n" + planes.left(96) + "FRAME\n" + planes.right(96));
        m_scratch.write("dump", QByteArray("rdhV\0\0\0\x60", 8) + planes.left(96) + QByteArray("rdhV\0\0\0\x60", 8) +
                                    planes.right(96));
        m_scratch.write("two.pgm", "P5 8 8 255 " + planes.left(64) + "P5 8 8 255 " + planes.right(64));
        m_scratch.write("clip.mjpeg", jpegOf("red") + jpegOf("blue"));
        for (const char* name : {"pages-a.tif", "animated.png", "fortran.npy"}) {
            m_scratch.write(name, readFile(projectPath("tests/data/cases/") + name));
        }
    }

    void anOptionChangesTheAnswerOrIsNamed_data() {
        QTest::addColumn<QString>("source");
        QTest::addColumn<QString>("option");
        for (const char* source : {"raw -f NV12 -s 8x8", "clip.y4m", "dump -f NV12 -s 8x8", "two.pgm", "clip.mjpeg",
                                   "pages-a.tif", "animated.png", "fortran.npy"}) {
            for (const char* option :
                 {"--stride 40", "--offset 1", "--frame-size 1000 --frame 1", "--frame 1", "--row-order seq-bt",
                  "--plane-offsets 1", "--swap-bytes", "--bits 3", "--shift 2", "--swap-bits 0,7", "--signed",
                  "--matrix 2020", "--hue-range 180", "--radix 16"}) {
                QTest::addRow("%s %s", source, option) << source << option;
            }
        }
    }
    void anOptionChangesTheAnswerOrIsNamed() {
        QFETCH(const QString, source);
        QFETCH(const QString, option);
        const QString line = "convert " + source + " - ";
        const Outcome plain = framescope(line + (option.contains("--frame-size") ? "--frame 1" : ""));
        const Outcome changed = framescope(line + option);
        const bool isSaid = changed.status == 2 || changed.errors.contains(option.section(' ', 0, 0));
        QVERIFY2(changed.output != plain.output || isSaid, qPrintable(changed.errors));
    }

    void whatCannotApplyIsRefused_data() {
        QTest::addColumn<QString>("named");
        const auto row = [](const char* line, const char* named) { QTest::newRow(line) << named; };
        row("probe clip.mjpeg --at 0,0 --swap-bytes", "--swap-bytes");
        row("probe clip.mjpeg --at 0,0 -s 8x8", "--size");
        row("guess clip.mjpeg --signed", "--signed");
        row("probe clip.y4m --at 0,0 --frame-size 1000", "--frame-size");
        row("guess clip.y4m --frame 2", "past the end");
        row("guess raw --frame 1", "--frame-size");
        row("probe raw -f GREY -s 8x8 --at 0,0 --gamma 2.2", "--gamma");
        row("probe raw -f YUYV -s 8x8 --at 0,0 --colour-map heat", "--component");
        row("presets --save a -f GREY -s 8x8 --frame 2", "--frame");
        row("presets -f GREY", "--save");
        row("formats --names --json", "Choose one");
        row("- --frame 3", "--frame");
    }
    void whatCannotApplyIsRefused() {
        QFETCH(const QString, named);
        const Outcome outcome = framescope(QTest::currentDataTag());
        QCOMPARE(outcome.status, 2);
        QVERIFY(mentions(outcome.errors, {named}));
    }

    void anOffsetSkipsJpegFramesInAFileAndInAPipe() {
        const QString options = QString(" - --to RGB24 -f MJPEG --offset %1").arg(jpegOf("red").size());
        const QByteArray blue = framescope("convert clip.mjpeg - --to RGB24 --frame 1").output;
        QCOMPARE(blue.size(), 64 * 48 * 3);
        QCOMPARE(framescope("convert clip.mjpeg" + options).output, blue);
        QCOMPARE(framescope("convert -" + options, readFile(m_scratch.path("clip.mjpeg"))).output, blue);
    }

    void swappingBytesMovesNoRow_data() {
        QTest::addColumn<QString>("format");
        QTest::addColumn<QString>("layout");
        QTest::addColumn<int>("length");
        QTest::newRow("Y10P") << "Y10P" << "-s 1284x4 --stride 1605" << 4 * 1605;
        QTest::newRow("GREY") << "GREY" << "-s 3x2" << 6;
        QTest::newRow("an odd frame") << "GREY" << "-s 3x3" << 9;
        QTest::newRow("RGB24") << "RGB24" << "-s 5x4" << 60;
        QTest::newRow("NV12") << "NV12" << "-s 5x4" << 32;
    }
    void swappingBytesMovesNoRow() {
        QFETCH(const QString, format);
        QFETCH(const QString, layout);
        QFETCH(const int, length);
        const QByteArray frame = randomBytes(length, 5);
        const Outcome outcome =
            framescope(QString("convert - - --raw --to %1 -f %1 %2 --swap-bytes").arg(format, layout), swabbed(frame));
        QCOMPARE(outcome.errors, "");
        QCOMPARE(outcome.output, frame);
    }

    void anOptionSwitchesOffASidecarsCorrection_data() {
        QTest::addColumn<QString>("correction");
        QTest::addColumn<QString>("on");
        QTest::newRow("--no-swap-bytes") << R"("swap_bytes": true)" << "--swap-bytes";
        QTest::newRow("--swap-bytes=false") << R"("swap_bytes": true)" << "--swap-bytes";
        QTest::newRow("--no-signed") << R"("signed": true)" << "--signed";
        QTest::newRow("--no-bits") << R"("bits": 9)" << "--bits 9";
        QTest::newRow("--no-shift") << R"("shift": 3)" << "--shift 3";
        QTest::newRow("--no-swap-bits") << R"("swap_bits": [[1, 9]])" << "--swap-bits 1,9";
    }
    void anOptionSwitchesOffASidecarsCorrection() {
        QFETCH(const QString, correction);
        QFETCH(const QString, on);
        const QString off = QTest::currentDataTag();
        const QByteArray frame = randomBytes(32, 7);
        m_scratch.write("described", frame);
        m_scratch.write(
            "described.json",
            (R"({"kind": "framescope-sidecar", "version": 1, "layout": {"format": "Y16", "width": 4, "height": 4, "corrections": {)" +
             correction + "}}}")
                .toUtf8());
        const QString line = "convert described - --to Y16 ";
        const QByteArray corrected = framescope(line).output;
        QVERIFY(corrected.size() == frame.size() && corrected != frame);
        QCOMPARE(framescope(line + off).output, frame);
        QCOMPARE(framescope(line + on + ' ' + off).output, frame);
        QCOMPARE(framescope(line + off + ' ' + on).output, corrected);
    }

    void aFixThatRemovesACorrectionIsGivenAsOptions() {
        m_scratch.write("scene", scene::yuyv());
        const QString line = "diagnose scene -f YUYV -s 328x200 --swap-bytes --json ";
        const Outcome wrong = framescope(line);
        QCOMPARE(wrong.status, 1);
        const QString fix = wrong.json().value("findings")[0]["fix"].toVariant().toStringList().join(' ');
        QCOMPARE(framescope(line + fix).status, 0);
        QCOMPARE(framescope("convert scene - --to YUYV -f YUYV -s 328x200 --swap-bytes " + fix).output, scene::yuyv());
    }

    void guessKeepsToCorrectionsAndLooksAtTheFrameNamed() {
        const QByteArray frame = scene::words([](int x, int y) { return scene::valueAt(x, y, 10); });
        m_scratch.write("swapped", swabbed(frame));
        const QJsonValue corrected = framescope("guess swapped --swap-bytes --json").json().value("candidates")[0];
        QCOMPARE(corrected["format"], "Y10");
        QVERIFY(corrected["options"].toArray().contains("--swap-bytes"));
        m_scratch.write("late", QByteArray(frame.size(), '\0') + frame);
        const QJsonValue second = framescope(QString("guess late --frame 1 --frame-size %1 --json").arg(frame.size()))
                                      .json()
                                      .value("candidates")[0];
        QCOMPARE(second["width"], scene::width);
        QCOMPARE(second["height"], scene::height);
        QCOMPARE(second["frames"], 2);
    }
};

} // namespace framescope::test

REGISTER_SUITE(OptionsTest)
#include "options_test.moc"
