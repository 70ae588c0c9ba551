#include "tests/support/files.hpp"
#include "tests/support/programs.hpp"
#include "tests/support/release.hpp"
#include "tests/support/suite.hpp"

#include <QDir>
#include <QJsonArray>
#include <QJsonDocument>

namespace framescope::test {

/// What the first release promised. Every expected value is that release's own output.
class ReleaseTest : public QObject {
    Q_OBJECT

    Scratch m_scratch;

    [[nodiscard]] Outcome framescope(const QString& line) const { return runFramescopeIn(m_scratch.path(""), line); }

private slots:
    void initTestCase() {
        qputenv("XDG_CONFIG_HOME", m_scratch.path("config").toUtf8());
        QVERIFY(QDir().mkpath(m_scratch.path("config/framescope/presets")));
        m_scratch.write("config/framescope/presets/sensor.json", readFile(releasedPath("preset.json")));
        QByteArray ramp;
        for (int index = 0; index < 192; ++index) {
            ramp += static_cast<char>(index * 37);
        }
        m_scratch.write("ramp.raw", ramp);
        ramp[100] = static_cast<char>(ramp[100] + 1);
        m_scratch.write("other.raw", ramp);
        QCOMPARE(framescope("convert pattern:bars bars.raw --to YUYV -s 320x240 --count 1").status, 0);
    }

    void everyOptionIsStillThere_data() {
        QTest::addColumn<QString>("subcommand");
        QTest::addColumn<QStringList>("options");
        const QJsonObject all = jsonOf(readFile(releasedPath("options.json")));
        QCOMPARE(all.size(), 11);
        for (const QString& name : all.keys()) {
            QTest::newRow(name.isEmpty() ? "window" : qPrintable(name)) << name << all[name].toVariant().toStringList();
        }
    }
    void everyOptionIsStillThere() {
        QFETCH(const QString, subcommand);
        QFETCH(const QStringList, options);
        const QString help = framescope(subcommand + " --help").output;
        for (const QString& option : options) {
            // An option keeps its names and its value, and a list of choices may grow at its end.
            const QRegularExpression listed("\\n  " + QRegularExpression::escape(option) + "[\\s|]");
            QVERIFY2(help.contains(listed), qPrintable(option));
        }
    }

    void compareTakesEachReadingOptionForOneSide() {
        const QStringList common = jsonOf(readFile(releasedPath("options.json")))[""].toVariant().toStringList();
        for (const QString& option : common) {
            const QString name = option.section(' ', 0, 0).section("--", -1);
            for (const char* side : {"--a-", "--b-"}) {
                const QString errors =
                    framescope("compare ramp.raw ramp.raw " + (side + name) + (option.contains(' ') ? " 1" : ""))
                        .errors;
                QVERIFY2(name == "version" || !errors.contains("not expected"), qPrintable(errors));
            }
        }
    }

    void jsonKeepsItsKeysAndValues_data() {
        QTest::addColumn<QJsonObject>("released");
        const QJsonArray runs = QJsonDocument::fromJson(readFile(releasedPath("runs.json"))).array();
        for (const auto& entry : runs) {
            const QJsonObject each = entry.toObject();
            QTest::newRow(qPrintable(each["arguments"].toString())) << each;
        }
    }
    void jsonKeepsItsKeysAndValues() {
        QFETCH(const QJsonObject, released);
        const Outcome outcome = framescope(released["arguments"].toString() + " --json");
        QCOMPARE(outcome.status, released["status"].toInt());
        QCOMPARE(departuresFrom(released["output"], outcome.json()), QStringList());
    }

    void aLostKeyWouldBeNoticed() {
        const QJsonObject released = jsonOf(R"({"a": 1, "b": [{"c": true}], "message": "x"})");
        QCOMPARE(departuresFrom(released, jsonOf(R"({"a": 2, "b": [{}], "message": "y", "d": 0})")).size(), 2);
    }

    void itsRecordingOpensWhole() {
        const QString recording = releasedPath("recording.raw");
        const Outcome probed = runFramescope({"probe", recording, "--at", "5,3", "--frame", "1", "--json"});
        QCOMPARE(probed.errors, "");
        const QJsonValue json = probed.json();
        QCOMPARE(json["format"], "NV12M");
        QCOMPARE(json["components"]["Y"]["value"], 179);
        QCOMPARE(json["components"]["Cr"]["bits"][0]["byte"], 1317);
        QCOMPARE(json["rgb"], QJsonArray({190, 190, 190}));
        QCOMPARE(runFramescope({"convert", recording, "-", "--to", "NV12"}).output, readFile(recording));
    }
};

} // namespace framescope::test

REGISTER_SUITE(ReleaseTest)
#include "release_test.moc"
