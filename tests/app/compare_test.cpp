#include "core/codec/converter.hpp"
#include "core/open/open.hpp"
#include "core/store/commands.hpp"
#include "tests/support/files.hpp"
#include "tests/support/frames.hpp"
#include "tests/support/programs.hpp"

#include <QRegularExpression>

namespace framescope::test {

/// The compare subcommand, and the commands that the window copies.
class CompareTest : public QObject {
    Q_OBJECT

    static Outcome compare(const QString& a, const QString& b, const QString& options) {
        return runFramescope(QStringList{"compare", a, b} + options.split(' ', Qt::SkipEmptyParts));
    }

    /// Runs a copied command in a folder, with this build as `framescope`.
    static Outcome runCopied(const Scratch& scratch, const std::string& command) {
        return run("bash", {"-c", R"(cd "$0" && PATH=$(dirname "$1"):$PATH && )" + text(command), scratch.path(""),
                            programPath()});
    }

private slots:
    void theStatusSaysWhetherTheyDiffer() {
        const Scratch scratch;
        const QString a = scratch.write("a", "abcd"
                                             "efgh");
        const Outcome same = compare(a,
                                     scratch.write("b", "badc"
                                                        "fehg"),
                                     "-f YUYV -s 2x1 --b-format UYVY --json");
        QCOMPARE(same.status, 0);
        QCOMPARE(same.json()["identical"], true);
        QVERIFY(QJsonValue(same.json())["components"]["Y"]["psnr"].isNull());

        const Outcome different = compare(a,
                                          scratch.write("c", "abcd"
                                                             "efih"),
                                          "-f YUYV -s 2x1 --json");
        const QJsonValue json = different.json();
        QCOMPARE(different.status, 1);
        QCOMPARE(json["differing_pixels"], 1);
        QCOMPARE(json["components"]["Y"]["max"], 2);
        QCOMPARE(json["first_difference"], QJsonObject({{"frame", 1}, {"x", 1}, {"y", 0}}));
        QCOMPARE(compare(a, scratch.path("c"), "-f YUYV -s 2x1 --frame 0").status, 0);

        const Outcome shorter = compare(a, scratch.write("d", "abcd"), "-f YUYV -s 2x1");
        QCOMPARE(shorter.status, 1);
        QVERIFY(mentions(shorter.output, {"A has 2 frames and B has 1"}));
        QCOMPARE(compare(a, a, "-f GREY -s 2x2 --b-size 4x1").status, 2);
    }

    void aPictureKeepsItsOwnLayout() {
        const Scratch scratch;
        const QString raw = scratch.write("a", randomBytes(24, 1));
        QCOMPARE(runFramescope({"convert", raw, scratch.path("a.png"), "-f", "RGB565", "-s", "4x3"}).status, 0);
        const Outcome outcome = compare(raw, scratch.path("a.png"), "-f RGB565 -s 4x3");
        QCOMPARE(outcome.status, 0);
        QVERIFY(mentions(outcome.output, {"Identical displayed colours"}));
    }

    void psnrAgreesWithFfmpeg_data() {
        QTest::addColumn<QString>("theirs");
        QTest::addColumn<QString>("options");
        QTest::addColumn<int>("frameBytes");
        QTest::newRow("4:2:0 at an odd size") << "yuv420p" << "-s 33x17" << (33 * 17) + (2 * 17 * 9);
        QTest::newRow("16-bit luma") << "gray16le" << "-s 40x30" << 2 * 40 * 30;
        QTest::newRow("RGB") << "rgb24" << "-s 40x30" << 3 * 40 * 30;
    }
    void psnrAgreesWithFfmpeg() {
        REQUIRE_FFMPEG();
        QFETCH(const QString, theirs);
        QFETCH(const QString, options);
        QFETCH(const int, frameBytes);
        const Scratch scratch;
        const QByteArray first = randomBytes(std::int64_t{3} * frameBytes, 1);
        QByteArray second = randomBytes(first.size(), 2);
        for (qsizetype index = 0; index < first.size(); ++index) {
            // More noise in each frame, so that the way frames are averaged matters.
            second[index] = static_cast<char>(first.at(index) ^ (second.at(index) & ((4 << (index / frameBytes)) - 1)));
        }
        QStringList arguments;
        for (const QString& path : {scratch.write("a", first), scratch.write("b", second)}) {
            arguments << "-f" << "rawvideo" << "-pix_fmt" << theirs << options.split(' ') << "-i" << path;
        }
        const QString report = run("ffmpeg", arguments + QStringList{"-lavfi", "psnr", "-f", "null", "-"}).errors;
        const QJsonObject ours = compare(scratch.path("a"), scratch.path("b"), options + " --json -f " + theirs)
                                     .json()["components"]
                                     .toObject();
        QVERIFY(!ours.isEmpty());
        for (const QString& name : ours.keys()) {
            const QString letter = QString(name).replace("Cb", "u").replace("Cr", "v").toLower();
            const auto match = QRegularExpression("PSNR.* " + letter + ":([0-9.]+)").match(report);
            QVERIFY(std::abs(match.captured(1).toDouble() - ours[name]["psnr"].toDouble()) < 1e-4);
        }
    }

    void aCopiedFfmpegCommandGivesOurPicture_data() {
        QTest::addColumn<QString>("name");
        QTest::addColumn<int>("padding");
        QTest::addColumn<int>("tolerance");
        QTest::newRow("padded BGR24") << "BGR24" << 12 << 0;
        QTest::newRow("padded UYVY") << "UYVY" << 32 << 1;
        QTest::newRow("padded NV12") << "NV12" << 16 << 1;
        QTest::newRow("tight Y10") << "Y10" << 0 << 2;
    }
    void aCopiedFfmpegCommandGivesOurPicture() {
        REQUIRE_FFMPEG();
        QFETCH(const QString, name);
        QFETCH(const int, padding);
        QFETCH(const int, tolerance);
        Reading reading{{.format = &formatNamed(name.toStdString()), .size = {48, 20}, .offset = 10},
                        {Matrix::Bt709, Range::Full}};
        reading.layout.strides[0] = must(measure(reading.layout)).planes[0].stride + padding;
        const FrameView photo = viewOf(randomBytes(std::int64_t{48} * 20 * 3, 5), "RGB24", {48, 20});
        const QByteArray frame = toByteArray(must(encode(reading, [&] { return painterOf(photo, {}); })).bytes);
        const Scratch scratch;
        const std::string path =
            scratch.write("-it's $(a) b:c.raw", QByteArray(10 + frame.size(), 'x') + frame).toStdString();
        const CommandSubject subject{
            {path}, SourceKind::File, reading, 1, must(must(openClip({path}))->read(1, reading.layout))};

        QCOMPARE(runCopied(scratch, must(commandFor(Tool::Ffmpeg, subject))).status, 0);
        const std::string ours = must(commandFor(Tool::Framescope, subject));
        QCOMPARE(runCopied(scratch, "framescope convert" + ours.substr(ours.find(' ')) + " ours.png").status, 0);
        const QJsonObject errors =
            compare(scratch.path("frame.png"), scratch.path("ours.png"), "--json").json()["components"].toObject();
        QCOMPARE(errors.size(), 3);
        for (const auto& error : errors) {
            QCOMPARE_LE(error.toObject()["max"].toInt(), tolerance);
        }
        const QByteArray rgb = runFramescope({"convert", scratch.path("ours.png"), "-", "--to", "RGB24"}).output;
        QCOMPARE_LE(levelsApart(decoded(viewOf(rgb, "RGB24", {48, 20})).back(), decoded(viewOf(frame, reading)).back()),
                    1);
    }

    void aCopiedGstreamerCommandGivesOurPicture() {
        REQUIRE_GSTREAMER();
        const FrameView photo =
            viewOf(QByteArray::fromHex("d08030").repeated(48 * 10) + QByteArray::fromHex("2060c0").repeated(48 * 10),
                   "RGB24", {48, 20});
        const Scratch scratch;
        for (const char* name :
             {"BGR24", "XRGB32", "RGB565", "GREY", "Y16", "UYVY", "NV12", "YVU420", "P010", "YUV422P10"}) {
            Reading reading{{.format = &formatNamed(name), .size = {48, 20}, .offset = 10},
                            {Matrix::Bt709, Range::Full}};
            reading.layout.strides[0] = must(measure(reading.layout)).planes[0].stride + 16;
            const QByteArray frame = toByteArray(must(encode(reading, [&] { return painterOf(photo, {}); })).bytes);
            const std::string path =
                scratch.write("-it's $(a) b!c.raw", QByteArray(10 + frame.size(), 'x') + frame).toStdString();
            const CommandSubject subject{
                {path}, SourceKind::File, reading, 1, must(must(openClip({path}))->read(1, reading.layout))};
            // There is no screen to hold the picture on.
            const QString command = text(must(commandFor(Tool::Gstreamer, subject)))
                                        .remove(" ! imagefreeze")
                                        .replace("autovideosink", "video/x-raw,format=RGB ! filesink location=theirs");
            QCOMPARE(runCopied(scratch, command.toStdString()).status, 0);
            const std::vector<std::uint32_t> theirs =
                decoded(viewOf(readFile(scratch.path("theirs")), "RGB24", {48, 20}));
            const std::vector<std::uint32_t> ours = decoded(viewOf(frame, reading));
            QVERIFY2(levelsApart(theirs.front(), ours.front()) <= 3 && levelsApart(theirs.back(), ours.back()) <= 3,
                     name);
        }
    }

    void commandsExistOnlyWhereTheToolCanReadIt() {
        CommandSubject subject{
            {"/a b.raw"}, SourceKind::File, {{.format = &formatNamed("Y10P"), .size = {8, 2}, .strides = {16}}}};
        QVERIFY(mentions(errorOf(commandFor(Tool::Ffmpeg, subject)), {"no format for Y10P"}));
        QCOMPARE(
            text(must(commandFor(Tool::V4l2Ctl, subject))),
            "v4l2-ctl -d /dev/video0 --set-fmt-video=width=8,height=2,pixelformat=Y10P,bytesperline=16 --stream-mmap "
            "--stream-count=1 --stream-to=frame.raw");
        subject.reading.layout = {.format = &formatNamed("RGB24"), .size = {8, 2}, .strides = {25}};
        QVERIFY(mentions(errorOf(commandFor(Tool::Ffmpeg, subject)), {"strides"}));
        QVERIFY(mentions(text(must(commandFor(Tool::Gstreamer, subject))),
                         {"'/a b.raw'", "format=rgb ", "'plane-strides=<25>'"}));
        subject.reading.layout = {.format = &formatNamed("RGB565"), .size = {8, 2}, .corrections = {.swapBytes = true}};
        QVERIFY(mentions(text(must(commandFor(Tool::Ffmpeg, subject))), {"rgb565be"}));
        subject.reading.layout = {.format = &formatNamed("YUV420P10"), .size = {8, 2}};
        QVERIFY(mentions(errorOf(commandFor(Tool::V4l2Ctl, subject)), {"V4L2 has no format"}));
        subject.request = {.source = "/a", .forceRaw = true, .isSingle = true, .radix = 16};
        QCOMPARE(text(must(commandFor(Tool::Framescope, subject))),
                 "framescope /a --format YUV420P10 --size 8x2 --raw --single --radix 16");
    }
};

} // namespace framescope::test

REGISTER_SUITE(CompareTest)
#include "compare_test.moc"
