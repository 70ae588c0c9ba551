#include "core/codec/converter.hpp"
#include "core/open/open.hpp"
#include "core/store/commands.hpp"
#include "tests/support/files.hpp"
#include "tests/support/frames.hpp"
#include "tests/support/programs.hpp"

#include <QRegularExpression>

namespace framescope::test {

/// The compare subcommand, and the framescope command that the window copies.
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

    void aCopiedFramescopeCommandReadsTheSameFrame() {
        const Reading reading{{.format = &formatNamed("NV12"), .size = {48, 20}, .strides = {64}, .offset = 10},
                              {Matrix::Bt709, Range::Full}};
        const QByteArray frame = randomBytes(must(measure(reading.layout)).frameBytes, 5);
        const Scratch scratch;
        const std::string path =
            scratch.write("-it's $(a) b:c.raw", QByteArray(10 + frame.size(), 'x') + frame).toStdString();
        const std::string command = must(commandFor(Tool::Framescope, {{path}, SourceKind::File, reading, 1}));

        QCOMPARE(runCopied(scratch, "framescope convert" + command.substr(command.find(' ')) + " ours.png").status, 0);
        const QByteArray rgb = runFramescope({"convert", scratch.path("ours.png"), "-", "--to", "RGB24"}).output;
        const std::vector<std::uint32_t> shown = decoded(viewOf(rgb, "RGB24", {48, 20}));
        const auto isClose = [](std::uint32_t a, std::uint32_t b) { return levelsApart(a, b) <= 1; };
        QVERIFY(std::ranges::equal(shown, decoded(viewOf(frame, reading)), isClose));
    }
};

} // namespace framescope::test

REGISTER_SUITE(CompareTest)
#include "compare_test.moc"
