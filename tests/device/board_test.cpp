#include "tests/device/ssh_rig.hpp"
#include "tests/support/files.hpp"
#include "tests/support/frames.hpp"
#include "tests/support/release.hpp"
#include "tests/support/suite.hpp"

#include <QJsonArray>
#include <QProcess>

namespace framescope::test {

/// The subcommands, over ssh to an emulated board that has only Dropbear and BusyBox.
class BoardTest : public QObject {
    Q_OBJECT

    static constexpr const char* vivid = "ssh://board/dev/video0";
    static constexpr qint64 barsBytes = qint64{2} * 160 * 128;

    /// Still colour bars from vivid's HDMI input.
    static QStringList captureBars(const QString& camera, const QString& output, const QString& options) {
        const QString bars = "--input 1 -f YUYV -s 160x128 --control test_pattern=1 --control osd_text_mode=2 "
                             "--control enable_capture_cropping=0 --control enable_capture_composing=0 ";
        return QStringList{"capture", camera, output} + (bars + options).split(' ', Qt::SkipEmptyParts);
    }

    static QJsonArray framesOf(const QString& recording) {
        return jsonOf(readFile(recording + ".json"))["frames"].toArray();
    }

    static bool showsBars(const QByteArray& frame) {
        const Reading reading{{.format = &formatNamed("YUYV"), .size = {160, 128}}, {Matrix::Bt709, Range::Limited}};
        return frame.size() == barsBytes && distanceFromColourBars(viewOf(frame, reading)) <= 4;
    }

    static QJsonValue named(const QJsonValue& list, const QString& name) {
        for (const auto& entry : list.toArray()) {
            if (entry.toObject()["name"] == name) {
                return entry;
            }
        }
        throw TestFailure("the list has no " + name.toStdString());
    }

    static bool helperEnds() {
        return QTest::qWaitFor([] { return onBoard("pidof framescope-helper || true").trimmed().isEmpty(); }, 30'000);
    }

private slots:
    /// It comes first, while vivid is as it was loaded.
    void vividIsListedAsItIsLocally() {
        const Outcome outcome = runFramescope({"devices", "--json", "--controls", vivid});
        QCOMPARE(outcome.errors, "");
        // The first release wrote this of a local vivid, on Linux 6.1, whose input had another name.
        const QByteArray local =
            readFile(releasedPath("devices.json")).replace("Webcam 0", "Webcam 000-0").replace("/dev/video0", vivid);
        QCOMPARE(departuresFrom(jsonOf(local), outcome.json()), QStringList());
        QVERIFY(helperEnds());
        QCOMPARE_LT(onBoard("cat /tmp/.framescope-0/framescope-helper | wc -c").toLongLong(), 2'000'000);
    }

    void aRecordingHasTheDriversBytesAndTimes() {
        const Scratch scratch;
        const auto uptime = [] { return onBoard("cut -d ' ' -f 1 /proc/uptime").toDouble(); };
        const double before = uptime();
        for (const char* camera : {vivid, "ssh://board/dev/video1"}) {
            const Outcome outcome = runFramescope(captureBars(camera, scratch.path("a"), "--count 3"));
            QVERIFY(mentions(outcome.errors, {"holds 3 frames"}));
            QVERIFY(showsBars(readFile(scratch.path("a")).mid(2 * barsBytes)));
        }
        const double seconds = framesOf(scratch.path("a"))[2].toObject()["timestamp_ns"].toDouble() / 1e9;
        QVERIFY(before < seconds && seconds < uptime());
    }

    void controlsOfEveryWidthAreSetAndRead() {
        const Scratch scratch;
        const Outcome outcome = runFramescope(
            captureBars(vivid, scratch.path("a"),
                        "--count 1 --control integer_64_bits=-5000000000 --control string=abc --control hue=-7"));
        QCOMPARE(outcome.status, 0);
        const QJsonValue controls =
            runFramescope({"devices", "--json", "--controls", vivid}).json()["devices"][0]["controls"];
        QCOMPARE(named(controls, "integer_64_bits")["value"].toInteger(), -5'000'000'000);
        QCOMPARE(named(controls, "string")["value"], "abc");
        QCOMPARE(named(controls, "hue")["value"], -7);
        QCOMPARE(runFramescope(captureBars(vivid, "-", "--count 1 --control hue=0")).status, 0);
    }

    void aPipelineIsSetUpAndItsSensorControlled() {
        const QJsonValue cameras = runFramescope({"devices", "--json", "ssh://board"}).json()["cameras"];
        const QString node = named(cameras, "Sensor B")["path"].toString();
        QVERIFY(node.startsWith("ssh://board/dev/video"));
        QCOMPARE(named(cameras, "vivid")["path"], vivid);
        QCOMPARE(runFramescope({"pipeline", "ssh://board/dev/media0"}).status, 0);
        QCOMPARE(runFramescope({"pipeline", node}).status, 1);
        // Pattern 9 is all blue, which in RGGB lights the second pixel of the second row.
        const Outcome outcome = runFramescope({"capture", node, "-", "--count", "1", "-f", "SRGGB8", "-s", "64x48",
                                               "--control", "test_pattern=9", "--control", "show_information=2"});
        QCOMPARE(outcome.output, (QByteArray(64, '\0') + QByteArray("\0\xff", 2).repeated(32)).repeated(24));
        QCOMPARE(runFramescope({"pipeline", node}).status, 0);
        QVERIFY(mentions(runFramescope({"report", node}).output, {"Sensor B", "Linux 6.12"}));
    }

    void aFileIsReadBeyondFourGigabytes() {
        onBoard("printf ABCDEFGH | dd of='/tmp/a $(b).raw' bs=1000 seek=5000000");
        const Outcome outcome = runFramescope({"probe", "ssh://board/tmp/a $(b).raw", "-f", "GREY", "-s", "4x2",
                                               "--offset", "5000000000", "--at", "1,1", "--json"});
        QCOMPARE(outcome.json()["rgb"], QJsonArray({'F', 'F', 'F'}));
    }

    void aBurstIsWholeWithinItsBudgetAndElseSaysWhatIsMissing() {
        const Scratch scratch;
        const QString path = scratch.path("a");
        const QString camera = "ssh://board-slow/dev/video0";
        QCOMPARE(runFramescope(captureBars(vivid, "-", "--count 1")).status, 0);
        const SlowLink link(500'000);
        const Outcome whole = runFramescope(captureBars(camera, path, "--count 40"));
        QVERIFY(mentions(whole.errors, {"holds 40 frames"}) && !whole.errors.contains("skipped"));

        const Outcome tight = runFramescope(captureBars(camera, path, "--count 6 -s 640x480 --board-memory 1"));
        QVERIFY(mentions(tight.errors, {"holds 6 frames", "skipped for the link", "Missing: ", "(sequence "}));
        const QJsonArray frames = framesOf(path);
        const QJsonValue last = frames[5];
        QVERIFY(last["skipped_before"].toInt() > 0);
        QCOMPARE_LT(last["skipped_before"].toInt(),
                    last["sequence"].toInt() - frames[4].toObject()["sequence"].toInt());
    }

    void aLostLinkKeepsEveryFinishedFrame_data() {
        QTest::addColumn<QString>("cause");
        QTest::newRow("cut") << "it was closed";
        QTest::newRow("frozen") << "nothing has crossed it for 8 seconds";
    }
    void aLostLinkKeepsEveryFinishedFrame() {
        QFETCH(const QString, cause);
        const Scratch scratch;
        const QString path = scratch.path("a");
        const SlowLink link(1'000'000);
        QProcess capture;
        capture.start(programPath(), captureBars("ssh://board-slow/dev/video0", path, ""));
        QVERIFY(QTest::qWaitFor([&] { return QFileInfo(path).size() >= 3 * barsBytes; }, 120'000));
        link.setFault(cause.contains("closed") ? SlowLink::Fault::Cut : SlowLink::Fault::Frozen);
        QVERIFY(capture.waitForFinished(60'000));
        QCOMPARE(capture.exitCode(), 2);
        QVERIFY(mentions(capture.readAllStandardError(), {"was lost", cause, "holds"}));
        const QByteArray frames = readFile(path);
        QCOMPARE(frames.size(), framesOf(path).size() * barsBytes);
        QVERIFY(showsBars(frames.right(barsBytes)));
        QVERIFY(helperEnds());
    }

    void aPasswordAndAHostKeyAreAskedFor() {
        const Scratch scratch;
        const QString prompt = scratch.write(
            "prompt", "#!/bin/sh\ncase $1 in *yes/no*) echo yes ;; *) echo \"$BOARD_PASSWORD\" ;; esac\n");
        QFile::setPermissions(prompt, QFile::ReadOwner | QFile::ExeOwner);
        const auto list = [&](const QString& host, const QString& policy) {
            return run("setsid", {"-w", "env", "SSH_ASKPASS=" + prompt, "SSH_ASKPASS_REQUIRE=" + policy, programPath(),
                                  "devices", "ssh://" + host + "/dev/video0"});
        };
        QVERIFY(mentions(list("board-unknown", "never").errors, {"Host key verification failed"}));
        QVERIFY(mentions(list("board-unknown", "force").output, {"vivid"}));
        QVERIFY(mentions(list("board-password", "force").output, {"vivid"}));
    }

    /// It comes last, since it leaves the board with no place for the helper.
    void aPlaceThatRunsNothingIsPassedOver() {
        onBoard("mount -o remount,noexec /tmp");
        QVERIFY(mentions(runFramescope({"devices", vivid}).output, {"vivid"}));
        onBoard("test -x /root/.framescope-0/framescope-helper");
        onBoard("for place in /root /run; do mount --bind $place $place && mount -o remount,bind,noexec $place; done");
        QVERIFY(mentions(runFramescope({"devices", vivid}).errors, {"no place for the helper"}));
    }
};

} // namespace framescope::test

REGISTER_SUITE(BoardTest)
#include "board_test.moc"
