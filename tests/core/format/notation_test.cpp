#include "core/codec/samples.hpp"
#include "core/format/names.hpp"
#include "core/format/typed_formats.hpp"
#include "core/store/sidecar.hpp"
#include "tests/support/files.hpp"
#include "tests/support/frames.hpp"

namespace framescope::test {

class NotationTest : public QObject {
    Q_OBJECT

    static QString valuesIn(const char* notation, const char* hex, int width) {
        const Format* format = must(findFormat(notation));
        const FrameView view = viewOf(QByteArray::fromHex(hex), {tightLayout(*format, {width, 1})});
        QStringList values;
        for (int x = 0; x < width; ++x) {
            for (const Component component : format->storedComponents()) {
                values << QString::number(must(readSample(view, component, x, 0)), 16);
            }
        }
        return values.join(' ');
    }

private slots:
    void fieldsFillWordsInTheOrderWritten() {
        QCOMPARE(valuesIn("le16(x:2 Y:12 x:2)", "f3ea", 1), "abc");
        QCOMPARE(valuesIn("be16(R:5 G:6 B:5)", "f841", 1), "1f 2 1");
        QCOMPARE(valuesIn("bytes(Y0[11:4] Y1[11:4] Y1[3:0] Y0[3:0])", "ab123c", 2), "abc 123");
        QCOMPARE(valuesIn("lsb24(Y:12*2)", "bc3a12", 2), "abc 123");
        QCOMPARE(valuesIn("bytes(Y1[3:0], Y0[0] Y0[3:1])", "5c", 2), "9 5");
        QCOMPARE(valuesIn(" LE16 ( y:16 )\n signed", "0100", 1), "8001");
        QCOMPARE(valuesIn("bytes(B:8) + bytes(R:8 G:8)", "010203", 1), "2 3 1");
    }

    void aMistakeHasItsPlaceAndItsRule_data() {
        QTest::addColumn<int>("place");
        QTest::addColumn<QString>("rule");
        QTest::newRow("le16(R:5 G:5 B:5)") << 17 << "whole words of 16 bits, but these have 15";
        QTest::newRow("bytes(Y0[7:4] Y0[4:1])") << 15 << "bit 4 of Y0";
        QTest::newRow("bytes(Y0[9:2])") << 7 << "bit 0 of Y0 is not";
        QTest::newRow("bytes(Y1[7:0])") << 7 << "none left out";
        QTest::newRow("bytes(Y:8*3 Cb:8*2)") << 13 << "evenly";
        QTest::newRow("bytes(Y:8 Y:4 x:4)") << 11 << "one depth";
        QTest::newRow("bytes(Y:8 U:8)") << 11 << "starts with Y, Cb, Cr";
        QTest::newRow("bytes(Y:8") << 10 << "end with )";
        QTest::newRow("bytes(Y:99999999999999999999)") << 9 << "from 1 to";
        QTest::newRow("bytes(Y:16*17)") << 7 << "at most 32 bytes";
        QTest::newRow("le12(Y:12)") << 1 << "a word has 8, 16";
        QTest::newRow("bytes(x:8)") << 10 << "at least one sample";
        QTest::newRow("bytes(R:8 Y:8)") << 1 << "a format holds";
        QTest::newRow("bytes(Y:8) + bytes(Y:8)") << 14 << "one plane";
        QTest::newRow("bytes(Y:8) subsampled(2x2)") << 12 << "only a plane of Cb or Cr";
        QTest::newRow("bytes(Y:8) + bytes(Cb:8 Cr:8) subsampled(3x1)") << 31 << "1, 2 or 4";
        QTest::newRow("bytes(Y:8) tiles(4x4) + bytes(A:8)") << 1 << "all planes are tiled";
        QTest::newRow("bytes(Y:8) mosaic(RG/G)") << 12 << "a mosaic is up to 8 rows";
        QTest::newRow("bytes(R:8 G:8 B:8) mosaic(RGGB)") << 20 << "written as Y";
        QTest::newRow("bytes(Y:8) signed signed") << 19 << "twice";
        QTest::newRow("bytes(Y:8) tiled") << 12 << "a clause such as";
    }
    void aMistakeHasItsPlaceAndItsRule() {
        QFETCH(const int, place);
        QFETCH(const QString, rule);
        QVERIFY(mentions(errorOf(findFormat(QTest::currentDataTag())), {QString("character %1,").arg(place), rule}));
    }

    void everyFormatOfTheTableIsFoundByItsNotation() {
        for (const Format& format : allFormats()) {
            QCOMPARE(must(findFormat(format.notation))->notation, format.notation);
            QCOMPARE(must(findFormat(format.name))->notation, format.notation);
        }
    }

    void aSidecarHoldsATypedFormatUnderALaterVersion() {
        const Scratch scratch;
        const std::string path = scratch.path("a").toStdString();
        ReadOptions options{.format = must(typedFormat("le16(x:2 Y:12 x:2)", "Mine")), .size = Size{4, 4}};
        must(saveSidecar(path, {.options = options}));
        QCOMPARE(jsonOf(readFile(scratch.path("a.json")))["version"], 2);
        QVERIFY(must(must(loadSidecar(path))).options == options);

        options.format = &formatNamed("Y12");
        must(saveSidecar(path, {.options = options}));
        QCOMPARE(jsonOf(readFile(scratch.path("a.json")))["version"], 1);

        options.corrections = {.mosaic = must(parseMosaic("quad")), .reordering = Reordering::Halves64};
        must(saveSidecar(path, {.options = options}));
        QCOMPARE(jsonOf(readFile(scratch.path("a.json")))["version"], 2);
        QVERIFY(must(must(loadSidecar(path))).options == options);
    }
};

} // namespace framescope::test

REGISTER_SUITE(NotationTest)
#include "notation_test.moc"
