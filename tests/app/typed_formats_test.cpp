#include "tests/support/files.hpp"
#include "tests/support/programs.hpp"
#include "tests/support/suite.hpp"

#include <QFileInfo>
#include <QJsonArray>

namespace framescope::test {

class TypedFormatsTest : public QObject {
    Q_OBJECT

    static constexpr const char* middleTwelve = "le16(x:2 Y:12 x:2)";

    /// With the folder as its working folder, and as the user's configuration.
    static Outcome runIn(const Scratch& home, const QStringList& arguments) {
        return run("env",
                   QStringList{"-C", home.path(""), "XDG_CONFIG_HOME=" + home.path(""), programPath()} + arguments);
    }

private slots:
    void aSavedFormatWorksByItsNameUntilItIsDeleted() {
        const Scratch home;
        home.write("a.raw", QByteArray::fromHex("f3ea"));
        const QStringList probe = {"probe", "a.raw", "-f", "fpga12", "-s", "1x1", "--at", "0,0", "--json"};
        QCOMPARE(runIn(home, {"formats", "--save", "FPGA12", middleTwelve}).status, 0);
        QCOMPARE(runIn(home, probe).json()["components"].toObject()["Y"].toObject()["value"], 0xabc);
        QCOMPARE(runIn(home, {"formats", "--json"}).json()["saved"].toArray()[0].toObject()["notation"], middleTwelve);

        // The preset holds the definition.
        QCOMPARE(runIn(home, {"presets", "--save", "rig", "-f", "FPGA12", "-s", "1x1"}).status, 0);
        QCOMPARE(runIn(home, {"formats", "--delete", "FPGA12"}).status, 0);
        QVERIFY(mentions(runIn(home, probe).errors, {"Unknown format"}));
        QVERIFY(
            mentions(runIn(home, {"probe", "a.raw", "--preset", "rig", "--at", "0,0"}).output, {"FPGA12", "0xABC"}));
        QVERIFY(mentions(runIn(home, {"presets"}).output, {"--format 'le16(x:2 Y:12 x:2)'"}));
    }

    void aDamagedSavedFormatIsNamedAndStopsNothing() {
        const Scratch home;
        QCOMPARE(runIn(home, {"formats", "--save", "mine", middleTwelve}).status, 0);
        const QString file = home.path("framescope/formats/MINE.json");
        writeFile(file, readFile(file).replace("x:2)", "x:1)"));
        const Outcome outcome = runIn(home, {"layout", "YUYV"});
        QCOMPARE(outcome.status, 0);
        QVERIFY(mentions(outcome.errors, {"'MINE' is left out", "whole words"}));
    }

    void itIsWrittenGuessedComparedAndDiagnosed() {
        const Scratch home;
        const QString typed = "be24(x:3 B:7 R:7 G:7)";
        QCOMPARE(
            runIn(home, {"convert", "pattern:bars", "a.raw", "-s", "320x96", "--frame", "0", "--to", typed}).status, 0);
        QCOMPARE(QFileInfo(home.path("a.raw")).size(), 320 * 96 * 3);
        QVERIFY(
            mentions(runIn(home, {"guess", "a.raw", "-f", typed}).output, {"--format '" + typed + "' --size 320x96"}));
        QCOMPARE(runIn(home, {"compare", "a.raw", "a.raw", "-f", typed, "-s", "320x96"}).status, 0);
        QCOMPARE(runIn(home, {"diagnose", "a.raw", "-f", typed, "-s", "320x96"}).status, 0);
        QVERIFY(mentions(runIn(home, {"diagnose", "a.raw", "-f", "NV12_4L4", "-s", "320x96"}).output,
                         {"not-examined", "tiles"}));
    }
};

} // namespace framescope::test

REGISTER_SUITE(TypedFormatsTest)
#include "typed_formats_test.moc"
