#include "tests/support/board_text.hpp"
#include "tests/support/files.hpp"
#include "tests/support/programs.hpp"
#include "tests/support/suite.hpp"

#include <QJsonArray>

namespace framescope::test {

/// The pipeline subcommand on text. The boards are made up, and show what reports from real ones do. That the commands
/// work is tested on vimc, in tests/device.
class PipelineTest : public QObject {
    Q_OBJECT

    static constexpr const char* raw = "SRGGB10_1X10/640x480 field:none";
    static constexpr const char* large = "SRGGB10_1X10/1920x1080 field:none";

    static QString in(const QString& format) { return '<' + format; }
    static QString out(const QString& format) { return '>' + format; }

    static Outcome check(const QByteArray& pasted, const QStringList& options = {}) {
        return runFramescope(QStringList{"pipeline", "-", "--json"} + options, pasted);
    }

    static QStringList listOf(const Outcome& outcome, const QString& key) {
        return outcome.json()[key].toVariant().toStringList();
    }

    /// "kind: entity, entity" for each.
    static QStringList problemsOf(const Outcome& outcome) {
        QStringList problems;
        for (const auto& entry : outcome.json()["problems"].toArray()) {
            const QJsonObject problem = entry.toObject();
            problems << problem["kind"].toString() + ": " + problem["entities"].toVariant().toStringList().join(", ");
        }
        return problems;
    }

    /// One sensor and an ISP with two outputs, of which the second is not in use.
    static BoardText withIdlePath(const QString& secondPathFlags) {
        return BoardText()
            .subDevice("cam", {out(raw)})
            .subDevice("isp", {in(raw), out("YUYV8_2X8/640x480 field:none")})
            .subDevice("main", {in("YUYV8_2X8/640x480 field:none"), out("YUYV8_2X8/320x240 field:none")})
            .subDevice("self", {in("YUYV8_2X8/800x600 field:none"), out("YUYV8_2X8/800x600 field:none")})
            .videoNode("mainpath")
            .videoNode("selfpath")
            .link("cam", 0, "isp", 0)
            .link("isp", 1, "main", 0)
            .link("isp", 1, "self", 0, secondPathFlags)
            .link("main", 1, "mainpath", 0, "ENABLED,IMMUTABLE")
            .link("self", 1, "selfpath", 0, "ENABLED,IMMUTABLE");
    }

private slots:
    void aSoundPipelineIsPrintedWithWhatWasNotChecked() {
        const Scratch scratch;
        const Outcome outcome = runFramescope({"pipeline", scratch.write("board.txt", simpleBoard().bytes())});
        QCOMPARE(outcome.status, 0);
        QVERIFY(mentions(outcome.output, {"Route from 'cam 1-0010' to 'dma' (/dev/video0)", "SRGGB10_1X10 640x480",
                                          "last link of a route was not checked"}));
        QCOMPARE(listOf(check(simpleBoard().bytes()), "commands"), QStringList());
    }

    void theFieldThatDisagreesIsNamed_data() {
        QTest::addColumn<QString>("format");
        QTest::newRow("size") << large;
        QTest::newRow("code") << "SBGGR8_1X8/640x480 field:none";
    }
    void theFieldThatDisagreesIsNamed() {
        QFETCH(const QString, format);
        const Outcome outcome = check(simpleBoard(format).bytes());
        QCOMPARE(outcome.status, 1);
        QCOMPARE(problemsOf(outcome), QStringList{"format-mismatch: cam 1-0010, bridge"});
        QCOMPARE(outcome.json().value("problems")[0]["fields"], QJsonArray{QTest::currentDataTag()});
    }

    void theCommandsSetUpTheWholeRoute() {
        const Outcome outcome = check(simpleBoard(large, "").bytes());
        QCOMPARE(problemsOf(outcome),
                 QStringList({"format-mismatch: cam 1-0010, bridge", "link-disabled: bridge, dma"}));
        const QString node = "v4l2-ctl -d \"$(media-ctl -d platform:csi@1000 --entity dma)\"";
        const QStringList expected = {
            R"(media-ctl -d platform:csi@1000 --links '"bridge":1 -> "dma":0 [1]')",
            R"(media-ctl -d platform:csi@1000 --set-v4l2 '"cam 1-0010":0 [fmt:SRGGB10_1X10/1920x1080 field:none]')",
            R"(media-ctl -d platform:csi@1000 --set-v4l2 '"bridge":0 [fmt:SRGGB10_1X10/1920x1080 field:none]')",
            R"(media-ctl -d platform:csi@1000 --set-v4l2 '"bridge":1 [fmt:SRGGB10_1X10/1920x1080 field:none]')",
            node + " --set-fmt-video=width=1920,height=1080,pixelformat=RG10,field=none"};
        QCOMPARE(listOf(outcome, "commands"), expected);
    }

    void aNameStaysOneWordOfACommand() {
        const QString name = "it's $(exit 3); `x`";
        const QString line =
            listOf(check(simpleBoard(large, "ENABLED", name).bytes()), "commands").filter("exit").at(0);
        const Outcome shell = run("sh", {"-c", "printf '%s\\n' " + line});
        QCOMPARE(QString(shell.output).split('\n').at(4), '"' + name + "\":0 [fmt:SRGGB10_1X10/1920x1080 field:none]");
    }

    void aSinkThatWasSetWithoutAFieldDisagrees() {
        const auto board = [](const QString& sensor, const QString& sink) {
            return BoardText()
                .subDevice("cam", {out(sensor)})
                .subDevice("csi2", {in(sink), out(sink)})
                .videoNode("ch0")
                .link("cam", 0, "csi2", 0)
                .link("csi2", 1, "ch0", 0)
                .bytes();
        };
        const QString bare = "SRGGB10_1X10/640x480";
        QCOMPARE(check(board(raw, bare)).json().value("problems")[0]["fields"], QJsonArray{"field"});
        // A progressive sink takes any field, and an old media-ctl prints none at all.
        QCOMPARE(check(board(bare + " field:alternate", raw)).status, 0);
        QCOMPARE(check(board(bare, bare)).status, 0);
    }

    void aPathThatIsNotInUseIsNoProblemUntilItIsAskedFor() {
        QCOMPARE(check(withIdlePath("").bytes()).status, 0);
        QCOMPARE(problemsOf(check(withIdlePath("").bytes(), {"--node", "/dev/video1"})),
                 QStringList({"link-disabled: isp, self", "format-mismatch: isp, self"}));
        QVERIFY(mentions(check(withIdlePath("").bytes(), {"--node", "other"}).errors,
                         {"'other' is none of those", "'selfpath'"}));
    }

    void aSideBranchCountsAndAScalerKeepsItsSize() {
        const Outcome outcome = check(withIdlePath("ENABLED").bytes(), {"--node", "mainpath"});
        QVERIFY(mentions(outcome.json().value("problems")[0]["message"].toString(), {"'self':0", "side branch"}));
        QVERIFY(mentions(listOf(outcome, "commands").join('\n'),
                         {R"("main":1 [fmt:YUYV8_2X8/320x240)", R"("self":0 [fmt:YUYV8_2X8/640x480)"}));
    }

    void aSecondSensorAtAMultiplexerIsNotedOrSwitchedTo() {
        const QByteArray board = BoardText()
                                     .subDevice("front", {out(raw)})
                                     .subDevice("rear", {out(large)})
                                     .subDevice("mux", {in(raw), in("unknown/0x0"), out(raw)})
                                     .videoNode("dma")
                                     .link("front", 0, "mux", 0)
                                     .link("rear", 0, "mux", 1, "")
                                     .link("mux", 2, "dma", 0)
                                     .bytes();
        QCOMPARE(check(board).status, 0);
        QVERIFY(mentions(listOf(check(board), "notes").join(' '), {"'rear' is not in use", "--sensor rear"}));
        const QStringList commands = listOf(check(board, {"--sensor", "rear"}), "commands");
        QVERIFY(mentions(commands.at(0), {R"("front":0 -> "mux":0 [0])"}));
        QVERIFY(mentions(commands.at(1), {R"("rear":0 -> "mux":1 [1])"}));
        QVERIFY(mentions(commands.last(), {"width=1920,height=1080"}));
    }

    void aRoutingTableMustPassThePicture() {
        const QByteArray board = BoardText()
                                     .subDevice("cam", {out(raw)})
                                     .subDevice("rx", {in(raw), out(raw), out("")}, "0/0 -> 1/0 [ACTIVE]")
                                     .videoNode("first")
                                     .videoNode("second")
                                     .link("cam", 0, "rx", 0)
                                     .link("rx", 1, "first", 0)
                                     .link("rx", 2, "second", 0)
                                     .bytes();
        QCOMPARE(check(board).status, 0);
        const Outcome second = check(board, {"--node", "second"});
        QCOMPARE(problemsOf(second), QStringList{"route-inactive: rx"});
        QVERIFY(mentions(listOf(second, "commands").join('\n'),
                         {R"(--set-routes '"rx" [0/0->2/0[1]]')", R"("rx":2 [fmt:SRGGB10_1X10/640x480)"}));
    }

    void aPi5WaitsForEveryNodeThatIsLinked() {
        const QString embedded = "unknown/16384x1 field:none";
        const QByteArray board = BoardText("rp1-cfe")
                                     .subDevice("cam", {out(raw), out(embedded)})
                                     .subDevice("csi2", {in(raw), in(embedded), out(raw), out(embedded)})
                                     .videoNode("ch0")
                                     .videoNode("embedded")
                                     .link("cam", 0, "csi2", 0)
                                     .link("cam", 1, "csi2", 1, "ENABLED,IMMUTABLE")
                                     .link("csi2", 2, "ch0", 0)
                                     .link("csi2", 3, "embedded", 0)
                                     .bytes();
        QCOMPARE(check(board).json()["routes"].toArray().size(), 1);
        QVERIFY(mentions(listOf(check(board), "notes").join(' '), {"only once every node"}));
        const Outcome alone = check(board, {"--node", "ch0"});
        QCOMPARE(problemsOf(alone), QStringList{"idle-node: csi2, embedded"});
        QVERIFY(mentions(listOf(alone, "commands").at(0), {R"("csi2":3 -> "embedded":0 [0])"}));
        // This driver writes ten bits only in packed form.
        QVERIFY(mentions(listOf(alone, "commands").last(), {"pixelformat=pRAA"}));
    }

    void aMissingSensorIsNamedSo() {
        BoardText board =
            BoardText().subDevice("bridge", {in(raw), out(raw)}).videoNode("dma").link("bridge", 1, "dma", 0);
        const Outcome absent = check(board.bytes());
        QCOMPARE(absent.status, 1);
        QCOMPARE(problemsOf(absent), QStringList{"no-sensor: "});
        QCOMPARE(listOf(absent, "commands"), QStringList());
        QCOMPARE(problemsOf(check(board.subDevice("cam", {out(raw)}).bytes())), QStringList{"no-sensor: cam"});
    }

    void aTextThatIsCutOffIsNeverSound() {
        const QByteArray whole = simpleBoard().bytes();
        const Outcome outcome = check(whole.mid(whole.indexOf("- entity 2")));
        QCOMPARE(outcome.status, 1);
        QCOMPARE(problemsOf(outcome), QStringList{"incomplete: "});
    }

    void otherInputIsRefused() {
        const Outcome prose = check("The camera does not work.");
        QCOMPARE(prose.status, 2);
        QVERIFY(mentions(prose.errors, {"media-ctl -p"}));
        QVERIFY(mentions(runFramescope({"pipeline", "/dev/media99"}).errors, {"no such device"}));
        QVERIFY(
            mentions(runFramescope({"probe", "pattern:bars", "--at", "0,0", "--keep-pipeline"}).errors, {"no effect"}));
    }
};

} // namespace framescope::test

REGISTER_SUITE(PipelineTest)
#include "pipeline_test.moc"
