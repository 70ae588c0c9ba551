#include "tests/support/files.hpp"
#include "tests/support/frames.hpp"
#include "tests/support/programs.hpp"

#include <QJsonArray>
#include <QProcess>

#include <csignal>

namespace framescope::test {

/// Sources as people have them, presets, and conversions that are stopped.
class InputsTest : public QObject {
    Q_OBJECT

    Scratch m_scratch;
    QByteArray m_frame = randomBytes(48, 1);

    static Outcome asGrey(const QString& source, const QString& options, const QByteArray& input = {}) {
        return runFramescope(
            QStringList{"convert", source, "-", "--to", "GREY"} + options.split(' ', Qt::SkipEmptyParts), input);
    }

private slots:
    void initTestCase() { qputenv("XDG_CONFIG_HOME", m_scratch.path("config").toUtf8()); }

    void pipesCarryContainersAndText() {
        const QByteArray marked = QByteArray("rdhV\0\0\0\x30", 8) + m_frame;
        for (const QByteArray& input : {m_frame + m_frame, marked + marked, (m_frame + m_frame).toHex(' '),
                                        run("gzip", {"-c"}, m_frame + m_frame).output}) {
            QCOMPARE(asGrey("-", "-f GREY -s 8x6", input).output, m_frame + m_frame);
        }
        QCOMPARE(asGrey("-", "", "YUV4MPEG2 W8 H6 Cmono\nFRAME\n" + m_frame).output, m_frame);
        QCOMPARE(asGrey("-", "-f GREY -s 8x7 --raw", marked).output, marked);
    }

    void doubtsAndDamageReachTheUser() {
        QVERIFY(mentions(asGrey(m_scratch.write("yuyv_to_nv12_8x6.raw", m_frame), "").errors,
                         {"more than one format", "--format"}));
        const Outcome damaged =
            asGrey(m_scratch.write("log.txt", "0x01 0x02 0x03 0x04\n0x05 0xO6 0x07 0x08\n"), "-f GREY -s 4x2");
        QCOMPARE(damaged.status, 2);
        QVERIFY(mentions(damaged.errors, {"log.txt", "line 2", "0xO6"}));
    }

    void aSeriesIsAClipExceptBesideItself() {
        const QString first = m_scratch.write("grey-8x6-0001.bin", m_frame);
        const QString second = m_scratch.write("grey-8x6-0002.bin", m_frame);
        const Outcome whole = asGrey(first, "");
        QCOMPARE(whole.output, m_frame + m_frame);
        QVERIFY(mentions(whole.errors, {"--single"}));
        QCOMPARE(asGrey(first, "--single").output, m_frame);
        for (const QString& other :
             {second, m_scratch.write("one_8x6.grey", m_frame), m_scratch.write("two_8x6.grey", m_frame + m_frame)}) {
            QCOMPARE(runFramescope({"compare", first, other}).status, 0);
        }
        QVERIFY(mentions(runFramescope({"convert", first, second, "--to", "Y10"}).errors, {"never replaced"}));
    }

    void presetsAreSavedUsedAndDeleted() {
        const QString file = m_scratch.write("dump", m_frame);
        const QString layout =
            m_scratch.write("v4l2.txt", "Width/Height : 3/6\nPixel Format : 'GREY'\nBytes per Line : 8\n");
        QCOMPARE(asGrey(file, "--layout-from " + layout).output.first(6), m_frame.first(3) + m_frame.sliced(8, 3));
        QCOMPARE(runFramescope({"presets", "--save", "näh", "--layout-from", layout}).status, 0);
        QCOMPARE(asGrey(file, "--preset näh").output, asGrey(file, "-f GREY -s 3x6 --stride 8").output);
        QCOMPARE(asGrey(file, "-s 8x6 --preset näh").output, m_frame);
        QCOMPARE(runFramescope({"presets", "--json"}).json()["presets"].toArray().at(0)["name"], "näh");
        QVERIFY(mentions(asGrey(file, "--preset far").errors, {"no preset 'far'", "näh"}));
        QVERIFY(
            mentions(runFramescope({"presets", "--save", "../up", "-f", "GREY", "-s", "2x2"}).errors, {"cannot name"}));
        QCOMPARE(runFramescope({"presets", "--delete", "näh"}).status, 0);
        QCOMPARE(runFramescope({"presets"}).output, "");
    }

    void anInterruptedConversionLeavesTheOldFile() {
        for (const auto& [name, options] : {std::pair{"out.raw", "--to NV12"}, {"out.png", "--depth 16"}}) {
            for (const int signal : {SIGINT, SIGKILL}) {
                const Scratch folder;
                const QString out = folder.write(name, "old");
                QProcess process;
                process.start(programPath(),
                              QStringList{"convert", "pattern:zoneplate", out, "-s", "3000x3000", "--progress"} +
                                  QString(options).split(' '));
                process.setReadChannel(QProcess::StandardError);
                QVERIFY(process.waitForReadyRead());
                ::kill(static_cast<pid_t>(process.processId()), signal);
                QVERIFY(process.waitForFinished());
                QVERIFY(signal == SIGKILL || mentions(process.readAll(), {out.endsWith("raw") ? "frame 1 of 120" : "0%",
                                                                          "Cancelled", "as it was"}));
                QCOMPARE(readFile(out), "old");
                QCOMPARE(folder.names(), QStringList{name});
            }
        }
    }
};

} // namespace framescope::test

REGISTER_SUITE(InputsTest)
#include "inputs_test.moc"
