#include "core/input/text/text_dump.hpp"
#include "core/input/text/text_encoding.hpp"
#include "tests/support/frames.hpp"
#include "tests/support/programs.hpp"

#include <QRegularExpression>
#include <QStringEncoder>
#include <QtEndian>

namespace framescope::test {
namespace {

/// It has a long run, for the * lines, characters that look like comments and hex, and a short last line.
QByteArray dumpedBytes() {
    return randomBytes(160, 1) + "/* 12 34 // #x: | ab cd ef 0x12 " + QByteArray(96, '\x07') + randomBytes(108, 2);
}

/// Each value of `width` bytes through printf, `perLine` to a line.
QString listed(const char* format, const QString& separator, int perLine, int width = 1) {
    const QByteArray bytes = dumpedBytes();
    QString result;
    for (qsizetype index = 0; index < bytes.size() / width; ++index) {
        const QByteArray value = bytes.mid(index * width, width).leftJustified(4, '\0');
        result += QString::asprintf(format, qFromLittleEndian<quint32>(value.data())) + separator +
                  ((index + 1) % perLine == 0 ? "\n" : "");
    }
    return result.trimmed() + '\n';
}

QString addressed(const char* address, const QString& body, int bytesOnLine) {
    QString result;
    int position = 0x20000000 - bytesOnLine;
    for (const QString& line : body.split('\n', Qt::SkipEmptyParts)) {
        position += bytesOnLine;
        result += QString::asprintf(address, position, position % 0x1000) + line + '\n';
    }
    return result;
}

QString asIntelHex() {
    const auto record = [](const QByteArray& fields) {
        return ':' + (fields + static_cast<char>(-std::reduce(fields.begin(), fields.end(), 0))).toHex().toUpper() +
               '\n';
    };
    QString result = record(QByteArray::fromHex("020000040800"));
    for (int at = 0; at < dumpedBytes().size(); at += 16) {
        const QByteArray data = dumpedBytes().mid(at, 16);
        // It runs over a 64 KiB boundary.
        const int address = (0xffc0 + at) % 0x10000;
        result += address == 0 ? record(QByteArray::fromHex("020000040801")) : "";
        result += record(
            QByteArray::fromHex(QString::asprintf("%02x%04x00", static_cast<int>(data.size()), address).toLatin1()) +
            data);
    }
    return result + ":00000001FF\n";
}

Result<std::optional<TextDump>> parsedDump(const QByteArray& content, const TextHints& hints = {}) {
    return parseTextDump(decodeText(frameOf(content).bytes), hints);
}

QByteArray bytesInDump(const QString& content, const TextHints& hints = {}) {
    const Result<std::optional<TextDump>> dump = parsedDump(content.toUtf8(), hints);
    if (!dump || !*dump) {
        qWarning() << errorOf(dump);
        return {};
    }
    return toByteArray((*dump)->bytes);
}

} // namespace

class TextDumpsTest : public QObject {
    Q_OBJECT

    static void addStyles() {
        QTest::addColumn<QString>("dump");
        const auto byTool = [](const QString& command) {
            const QStringList words = command.split(' ');
            if (hasProgram(words[0])) {
                QTest::newRow(qPrintable(command)) << QString(run(words[0], words.mid(1), dumpedBytes()).output);
            }
        };
        for (const char* command :
             {"xxd", "xxd -g1", "xxd -g4", "xxd -e", "xxd -u -c 32", "xxd -c8 -g1", "xxd -p", "xxd -i", "xxd -a",
              "hexdump -C", "hexdump -Cv", "hexdump", "od -Ax -tx1z", "od -An -v -tu1"}) {
            byTool(command);
        }
        QTest::newRow("unbroken") << listed("%02X", "", 24);
        QTest::newRow("0x list") << listed("0x%02x", ", ", 12);
        QTest::newRow("0x words") << listed("0x%04X", ",", 8, 2);
        QTest::newRow("bare hex") << listed("%02x", " ", 16);
        QTest::newRow("Zephyr") << listed("%02x", " ", 12).replace(" \n", " |/*.. 12 ....\n");
        QTest::newRow("Arduino's HEX") << listed("%X", " ", 20);
        QTest::newRow("decimal") << listed("%u", ",", 20);
        QTest::newRow("decimal words") << listed("%u", "\t", 10, 2);
        QTest::newRow("numpy.savetxt") << listed("%u.000000000000000000e+00", " ", 22);
        QTest::newRow("with points") << listed("%u.00", " ", 22);
        QTest::newRow("one to a line") << listed("%u", "", 1);
        QTest::newRow("escapes") << listed("\\x%02x", "", 16);
        QTest::newRow("C bytes") << "const unsigned char img[396] PROGMEM = {\n" + listed("%u", ", ", 16) +
                                        "};\nunsigned int img_len = 396;\n";
        QTest::newRow("C words") << "#include <stdint.h>\n/* 22x9 */\nstatic const uint16_t img[] = { // RGB565\n" +
                                        listed("0x%x", ", ", 8, 2) + "};\n";
        QTest::newRow("C long words") << "uint32_t\nimg[] =\n{\n" + listed("0x%08xUL", ", ", 4, 4) + "};\n";
        QTest::newRow("gdb bytes") << addressed("0x%x <frame+%d>:", listed("\t0x%02x", "", 8), 8);
        QTest::newRow("gdb halves") << addressed("0x%x:", listed("\t0x%04x", "", 8, 2), 16);
        QTest::newRow("gdb decimal") << addressed("0x%x:", listed("\t%u", "", 8, 2), 16);
        QTest::newRow("U-Boot") << addressed("%08x:", listed(" %08x", "", 4, 4), 16);
        QTest::newRow("Intel HEX") << asIntelHex();
    }

private slots:
    void everyStyleGivesTheBytes_data() { addStyles(); }
    void everyStyleGivesTheBytes() {
        QFETCH(const QString, dump);
        QCOMPARE(bytesInDump(dump), dumpedBytes());
        const QString framed =
            "=== camera 2 ready ===\nwidth: 22\n# frame 1 of 1, 22 x 9\n\n" + dump + "done in 12 ms\n";
        QCOMPARE(bytesInDump(framed), dumpedBytes());
        for (const char* prefix :
             {"[  12.034567] ", "12:00:01.250 -> ", "2026-12-20 12:00:01,250 INFO ",
              "\x1b[0;32mI (1234) cam: ", "[00:00:01.234,567] <inf> main: ", "Dec 20 12:00:01 board app[12]: "}) {
            QVERIFY2(bytesInDump(prefix + QString(framed).replace('\n', QString("\r\n") + prefix)) == dumpedBytes(),
                     prefix);
        }
        for (const auto encoding : {QStringEncoder::Utf8, QStringEncoder::Utf16LE, QStringEncoder::Utf16BE}) {
            const QByteArray encoded = QStringEncoder(encoding, QStringEncoder::Flag::WriteBom)(framed);
            QVERIFY(looksLikeText(frameOf(encoded).bytes));
            QCOMPARE(toByteArray(must(must(parsedDump(encoded))).bytes), dumpedBytes());
        }
    }

    void aDamagedLineIsNamed_data() { addStyles(); }
    void aDamagedLineIsNamed() {
        QFETCH(const QString, dump);
        QStringList lines = dump.split('\n');
        const QString intact = lines[3];
        const qsizetype digit = intact.indexOf(QRegularExpression("[0-9]"), intact.size() / 3);
        lines[3][digit] = 'z';
        QVERIFY(mentions(errorOf(parsedDump(lines.join('\n').toUtf8())), {"line 4 "}));
        // A C array's lines may have any length, and one value is no line to shorten.
        if (!dump.contains("};") && intact.size() > 8) {
            lines[3] = intact.left(intact.size() / 2);
            QVERIFY(mentions(errorOf(parsedDump(lines.join('\n').toUtf8())), {"line 4 "}));
        }
    }

    void aLostLineIsNamedWhereAddressesShowIt() {
        for (const QString& dump : {addressed("%08x:", listed(" %02x", "", 16), 16), asIntelHex()}) {
            QStringList lines = dump.split('\n');
            lines.removeAt(2);
            QVERIFY(mentions(errorOf(parsedDump(lines.join('\n').toUtf8())), {"line 3 ", "should follow"}));
        }
    }

    void aListThatCouldBeEitherAsks() {
        QVERIFY(mentions(errorOf(parsedDump("10 20 30 40")), {"hex or decimal", "--radix"}));
        QCOMPARE(bytesInDump("10 20 30 40", {.radix = 16}), QByteArray::fromHex("10203040"));
        QCOMPARE(bytesInDump("10 20 30 40", {.radix = 10}), QByteArray::fromHex("0a141e28"));
    }

    void theLayoutSettlesWhatTheTextCannot() {
        QCOMPARE(bytesInDump("1, 2, 3, 200", {.frameBytes = 8, .wordBytes = 2}),
                 QByteArray::fromHex("0100 0200 0300 c800"));
        QCOMPARE(bytesInDump("22 9\n" + listed("%u", " ", 22), {.frameBytes = 396}), dumpedBytes());
        QVERIFY(mentions(errorOf(parsedDump(("22 9\n" + listed("%u", " ", 22)).toUtf8())), {"line 1 "}));
    }

    void headingsAndAddressesAreNoData_data() {
        QTest::addColumn<QString>("dump");
        QTest::addColumn<QString>("hex");
        QTest::newRow("pandas") << ",0,1,2\n0,7,8,9\n1,10,11,200\n" << "0708090a0bc8";
        QTest::newRow("pandas, from row 300") << ",a,b\n300,7,8\n301,9,10\n302,11,200\n" << "0708090a0bc8";
        QTest::newRow("R") << "\"\",\"V1\",\"V2\"\n\"1\",7,8\n\"2\",9,200\n" << "070809c8";
        QTest::newRow("a ramp") << "0,1,2,3\n1,2,3,4\n" << "0001020301020304";
        QTest::newRow("readmemh") << "// frame\n@10\n10 20\n@12\n30 40\n" << "10203040";
        QTest::newRow("readmemh, in line") << "@0 1f 20 21\n@3 22 23 2a\n" << "1f202122232a";
        QTest::newRow("COE")
            << "; note\nmemory_initialization_radix=16;\nmemory_initialization_vector=\n10,\n20,\n30,\n40;\n"
            << "10203040";
        QTest::newRow("COE, in line")
            << "MEMORY_INITIALIZATION_RADIX = 10;\nMEMORY_INITIALIZATION_VECTOR = 10 20 30 40;\n"
            << "0a141e28";
    }
    void headingsAndAddressesAreNoData() {
        QFETCH(const QString, dump);
        QFETCH(const QString, hex);
        QCOMPARE(QString(bytesInDump(dump).toHex()), hex);
    }

    void whatWouldBeMisreadIsRefused_data() {
        QTest::addColumn<QString>("dump");
        QTest::addColumn<QStringList>("words");
        const QString rows = "7,80,9,100\n8,81,9,101\n";
        QTest::newRow("NaN first") << "nan,nan,nan,nan\n" + rows << QStringList{"line 1 ", "'nan'"};
        QTest::newRow("NaN last") << rows + "NaN,NaN,NaN,NaN\n" << QStringList{"line 3 ", "'NaN'"};
        QTest::newRow("fractions first") << "1.5,2.5,3.5,4\n" + rows << QStringList{"line 1 ", "'1.5'"};
        QTest::newRow("a fraction last") << "1\n20\n3\n100\n2.5e-01\n" << QStringList{"line 5 ", "'2.5e-01'"};
        QTest::newRow("decimal commas") << "7,0;80,0;9,0\n8,0;81,0;9,0\n" << QStringList{"line 1 ", "decimal commas"};
        QTest::newRow("readmemh out of order") << "@2\n1f 2a\n@0\n3b 4c\n" << QStringList{"line 3 ", "@0", "@4"};
        QTest::newRow("unknown bits") << "xx\n1f\n2a\n3b\n4c\n" << QStringList{"line 1 ", "'xx'"};
        QTest::newRow("binary COE") << "memory_initialization_radix=2;\nmemory_initialization_vector=01,10,11,00;"
                                    << QStringList{"COE", "'2'"};
        QTest::newRow("S-records") << "S107000001020304EE\nS9030000FC\n" << QStringList{"S-records", "objcopy"};
    }
    void whatWouldBeMisreadIsRefused() {
        QFETCH(const QString, dump);
        QFETCH(const QStringList, words);
        QVERIFY(mentions(errorOf(parsedDump(dump.toUtf8())), words));
    }

    void linesThatAreLeftOutAreOmissions_data() {
        QTest::addColumn<QString>("dump");
        QTest::addColumn<QString>("line");
        QTest::newRow("empty cells") << ",,,\n7,80,9,100\n8,81,9,101\n" << "Line 1 ";
        QTest::newRow("a value too large") << "300\n" + listed("%u", "", 1) << "Line 1 ";
        QTest::newRow("a message") << "7,80,9,100\noverrun\n8,81,9,101\n" << "Line 2 ";
    }
    void linesThatAreLeftOutAreOmissions() {
        QFETCH(const QString, dump);
        QFETCH(const QString, line);
        QVERIFY(mentions(text(must(must(parsedDump(dump.toUtf8()))).omissions.at(0)), {line, "left out"}));
    }

    void valuesThatCountUpBringAWarning() {
        const QByteArray withHeader = "0,1,2,3\n7,80,9,100\n8,81,9,101\n";
        QVERIFY(mentions(text(must(must(parsedDump(withHeader, {.frameBytes = 8}))).warnings.at(0)), {"first row"}));
        QVERIFY(must(must(parsedDump(withHeader, {.frameBytes = 12}))).warnings.empty());
        const QByteArray withIndex = "0,70,8\n1,71,9\n2,70,8\n3,72,9\n";
        QVERIFY(mentions(text(must(must(parsedDump(withIndex, {.frameBytes = 8}))).warnings.at(0)), {"first column"}));
    }

    void arraysSayWhatIsAmiss() {
        QCOMPARE(bytesInDump("int8_t a[2][2] = {{-1, 010}, {0b11, -128}};"), QByteArray::fromHex("ff080380"));
        QVERIFY(mentions(errorOf(parsedDump("uint8_t a[] = {\n1,\n256};")), {"line 3 ", "'256'"}));
        QVERIFY(mentions(errorOf(parsedDump("float a[] = {1.5};")), {"floating-point"}));
        QVERIFY(mentions(errorOf(parsedDump("u8 a[] = {\n#if DEPTH == 8\n1,\n#endif\n};")), {"line 2 ", "#if"}));
        QVERIFY(
            mentions(text(must(must(parsedDump("u8 a[2 * 3] = {1, 2};"))).warnings.at(0)), {"6 elements", "has 2"}));
    }

    void repeatsPastTheLimitAreRefused() {
        QVERIFY(mentions(errorOf(parsedDump("00000000  00 01 02 03  |....|\n*\nfffffff0\n")), {"limit"}));
    }

    void proseAndPicturesAreNoDumps() {
        QVERIFY(!must(parsedDump("A note about 2 cameras.\nNothing else.\n")));
        QVERIFY(!looksLikeText(frameOf(randomBytes(4000, 3)).bytes));
        QVERIFY(!looksLikeText(frameOf(QByteArray(4000, '\0')).bytes));
        QVERIFY(!looksLikeText(frameOf(QByteArray(32, 10) + QByteArray(32, 100)).bytes));
    }
};

} // namespace framescope::test

REGISTER_SUITE(TextDumpsTest)
#include "text_dumps_test.moc"
