#include "tests/support/files.hpp"
#include "tests/support/oracle.hpp"
#include "tests/support/programs.hpp"
#include "tests/support/suite.hpp"

#include <QJsonArray>

namespace framescope::test {

/// The formats, layout and probe subcommands, and what all subcommands do with bad input.
class InspectTest : public QObject {
    Q_OBJECT

    /// 1280x800 Y10P, black but for the value 612 at pixel 641,212.
    static QByteArray sensorFrame() {
        QByteArray frame(qsizetype{1600} * 800, 0);
        frame[340001] = static_cast<char>(612 >> 2);
        return frame;
    }

private slots:
    void formatsListsAllWithTheirCodes() {
        QMap<QString, QString> codes;
        for (const auto& entry : runFramescope({"formats", "--json"}).json()["formats"].toArray()) {
            codes[entry.toObject()["name"].toString()] = entry.toObject()["fourcc"].toString();
        }
        QCOMPARE_GT(codes.size(), 400);
        QCOMPARE(codes["GBRP"], "    ");
        for (const auto& [name, layout] : oracleLayouts().asKeyValueRange()) {
            QCOMPARE(codes[name], layout.fourcc);
        }
        QVERIFY(mentions(runFramescope({"formats"}).output, {"Luma only", "Y10BPACK", "Y16-BE", "MJPEG"}));
    }

    void layoutDrawsFormatsSideBySide() {
        QVERIFY(mentions(runFramescope({"layout", "RG16", "drm:RG16"}).output,
                         {"names more than one layout", "SRGGB16 and RGB565:", "GStreamer RGB16"}));
        const QString drawn = runFramescope({"layout", "V4L2_PIX_FMT_RGB565", "RGBR"}).output.simplified();
        QVERIFY(
            mentions(drawn, {"0 G0.2 G0.1 G0.0 B0.4 B0.3 B0.2 B0.1 B0.0 0* R0.4 R0.3 R0.2 R0.1 R0.0 G0.5 G0.4 G0.3"}));
        const QJsonValue bytes =
            QJsonValue(runFramescope({"layout", "Y14P", "--json"}).json())["layouts"][0]["planes"][0]["bytes"];
        QCOMPARE(bytes[4].toString().split(' '), oracleLayouts()["Y14P"].bytes[4]);
    }

    void probeGivesTheValueAndThePlaceOfEachBit() {
        const Scratch scratch;
        const Outcome outcome = runFramescope(
            {"probe", scratch.write("a", sensorFrame()), "-f", "Y10P", "-s", "1280x800", "--at", "641,212", "--json"});
        const QJsonValue json = outcome.json();
        QCOMPARE(outcome.status, 0);
        QCOMPARE(json["components"]["Y"]["value"], 612);
        QCOMPARE(json["components"]["Y"]["depth"], 10);
        QCOMPARE(json["components"]["Y"]["bits"][0], QJsonObject({{"byte", 340004}, {"bit", 2}}));
        QCOMPARE(json["components"]["Y"]["bits"][9], QJsonObject({{"byte", 340001}, {"bit", 7}}));
        QCOMPARE(json["rgb"], QJsonArray({153, 153, 153}));
    }

    void probeCountsBytesFromTheStartOfAPipe() {
        const Outcome outcome = runFramescope(
            {"probe", "-", "-f", "Y10P", "-s", "1280x800", "--at", "641,212", "--offset", "0x10", "--frame", "1"},
            QByteArray(16 + 1'280'000, 'x') + sensorFrame());
        QVERIFY(mentions(outcome.output, {"byte 1620017  0x99  [1 0 0 1 1 0 0 1]  Y1 9..2", "0 0 0 0[0 0]0 0",
                                          "Y = 10011001 00 = 0x264 = 612", "full range (assumed)"}));
    }

    void badInputNamesCauseAndCure_data() {
        QTest::addColumn<QString>("options");
        QTest::addColumn<QStringList>("expected");
        const auto row = [](const char* options, const QStringList& expected) {
            QTest::newRow(options) << options << expected;
        };
        row("-s 4x4", {"format", "--format"});
        row("-f GREY", {"size", "--size"});
        row("-f YUVY -s 4x4", {"'YUVY'", "YUYV"});
        row("-f GREY -s 0x4", {"0x4", "at least 1"});
        row("-f GREY -s 70000x4", {"65536"});
        row("-f GREY -s 60000x60000", {"gigapixel"});
        row("-f YUYV -s 4x4 --stride 7", {"stride 7", "at least 8"});
        row("-f GREY -s 4x4 --stride 0", {"--stride", "from 1"});
        row("-f GREY -s 4x4 --offset 16", {"offset 16", "past the end"});
        row("-f GREY -s 4x4 --offset -1", {"--offset", "from 0"});
        row("-f GREY -s 4x4 --frame 1", {"Frame 1", "1 frame"});
        row("-f GREY -s 2x2", {"3,3", "outside"});
        row("-f GREY -s 8x4", {"missing", "16 bytes in 2 rows"});
        row("-f GREY -s 4x4 --matrix 5", {"601, 709, 2020, 240m"});
        row("-f GREY -s 4x4 --component Cb", {"no component Cb"});
        row("-f GREY -s 4x4 --colour red", {"--colour", "--help"});
    }
    void badInputNamesCauseAndCure() {
        QFETCH(const QString, options);
        QFETCH(const QStringList, expected);
        const Scratch scratch;
        const Outcome outcome = runFramescope(
            QStringList{"probe", scratch.write("a", QByteArray(16, 0)), "--at", "3,3"} + options.split(' '));
        QCOMPARE(outcome.status, 2);
        QCOMPARE(outcome.output, "");
        QVERIFY(mentions(outcome.errors, expected));
    }

    void aMissingDeviceOrDisplayIsExplained() {
        const Scratch scratch;
        QVERIFY(mentions(runFramescope({"capture", "/dev/video987", scratch.path("out")}).errors,
                         {"no such device", "framescope devices"}));
        QVERIFY(mentions(runFramescope({"capture", "/dev/null", scratch.path("out")}).errors, {"not a V4L2 device"}));
        QVERIFY(scratch.names().isEmpty());
        const Outcome window =
            run("env", {"-u", "DISPLAY", "-u", "WAYLAND_DISPLAY", "-u", "QT_QPA_PLATFORM", programPath()});
        QCOMPARE(window.status, 2);
        QVERIFY(mentions(window.errors, {"subcommand"}));
    }
};

} // namespace framescope::test

REGISTER_SUITE(InspectTest)
#include "inspect_test.moc"
