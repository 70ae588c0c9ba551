#include "core/base/cancellation.hpp"
#include "core/open/open.hpp"
#include "core/open/overwrite.hpp"
#include "core/store/arguments.hpp"
#include "core/store/raw_export.hpp"
#include "core/store/recorder.hpp"
#include "tests/support/files.hpp"
#include "tests/support/frames.hpp"
#include "tests/support/programs.hpp"

#include <fcntl.h>

namespace framescope::test {

/// The rules that the command line and the window share.
class OpeningRulesTest : public QObject {
    Q_OBJECT

    static ReadOptions layoutOf(const QString& format) {
        return format.isEmpty() ? ReadOptions{}
                                : ReadOptions{.format = &formatNamed(format.toStdString()), .size = Size{4, 2}};
    }

private slots:
    void theStrongestLayoutWins_data() {
        QTest::addColumn<QStringList>("formats"); // The user's, the file's, the remembered one, the name's and A's.
        QTest::addColumn<QString>("winner");
        QTest::addColumn<int>("origin");
        const auto row = [](const char* name, const QStringList& formats, const char* winner, LayoutOrigin origin) {
            QTest::newRow(name) << formats << winner << static_cast<int>(origin);
        };
        row("the user", {"GREY", "Y10", "Y12", "Y14", ""}, "GREY", LayoutOrigin::Stated);
        row("a sidecar or a header", {"", "Y10", "Y12", "Y14", ""}, "Y10", LayoutOrigin::Stated);
        row("the last reading", {"", "", "Y12", "Y14", ""}, "Y12", LayoutOrigin::Remembered);
        row("the name", {"", "", "", "Y14", "Y16"}, "Y14", LayoutOrigin::FileName);
        row("the other source", {"", "", "", "", "Y16"}, "Y16", LayoutOrigin::SameAsA);
        row("nothing", {"", "", "", "", ""}, "", LayoutOrigin::Assumed);
    }
    void theStrongestLayoutWins() {
        QFETCH(const QStringList, formats);
        QFETCH(const QString, winner);
        QFETCH(const int, origin);
        std::optional<FallbackReading> fallback;
        if (!formats[2].isEmpty()) {
            fallback = {must(layoutOf(formats[2]).reading()), LayoutOrigin::Remembered};
        } else if (!formats[4].isEmpty()) {
            fallback = {must(layoutOf(formats[4]).reading()), LayoutOrigin::SameAsA};
        }
        const LayoutChoice choice =
            chooseLayout({.options = layoutOf(formats[0])},
                         {.stated = layoutOf(formats[1]), .named = layoutOf(formats[3])}, fallback);
        QCOMPARE(choice.options.format, layoutOf(winner).format);
        QCOMPARE(static_cast<int>(choice.origin), origin);
    }

    void noFileOfASourceIsReplaced_data() {
        QTest::addColumn<QString>("output");
        QTest::addColumn<bool>("isSingle");
        QTest::addColumn<bool>("isAllowed");
        QTest::newRow("the file") << "a-02.raw" << false << false;
        QTest::newRow("a link to it") << "link" << true << false;
        QTest::newRow("a later file") << "a-03.raw" << false << false;
        QTest::newRow("a later file's sidecar") << "a-03.raw.json" << false << false;
        QTest::newRow("a later file that is not read") << "a-03.raw" << true << true;
        QTest::newRow("an earlier file") << "a-01.raw" << false << true;
    }
    void noFileOfASourceIsReplaced() {
        QFETCH(const QString, output);
        QFETCH(const bool, isSingle);
        QFETCH(const bool, isAllowed);
        const Scratch scratch;
        for (const char* name : {"a-01.raw", "a-02.raw", "a-03.raw", "a-03.raw.json"}) {
            scratch.write(name, "data");
        }
        QVERIFY(QFile::link(scratch.path("a-02.raw"), scratch.path("link")));
        const std::array sources = {
            SourceRequest{.source = scratch.path("a-02.raw").toStdString(), .isSingle = isSingle}};
        QCOMPARE(checkMayWrite(scratch.path(output).toStdString(), sources).has_value(), isAllowed);
    }

    void aSidecarDoesNotReplaceAnotherProgramsFile() {
        const Scratch scratch;
        scratch.write("out.json", R"({"exposure": 3})");
        const Path path = scratch.path("out").toStdString();
        QVERIFY(mentions(errorOf(saveRawFrame(path, frameOf("12345678"), must(layoutOf("GREY").reading()))),
                         {"another program"}));
        QVERIFY(mentions(errorOf(Recorder::create(path, {})), {"another program"}));
        QCOMPARE(scratch.names(), QStringList{"out.json"});
    }

    void aSavedRegionIsWidenedOnEverySide() {
        const Scratch scratch;
        must(saveRawRegion(scratch.path("part").toStdString(), viewOf("abcdefghijklmnop", "SRGGB8", {4, 4}),
                           {1, 1, 2, 1}));
        QCOMPARE(readFile(scratch.path("part")), "abcdefgh");
    }

    void aChangeOfReadingIsGivenAsOptions_data() {
        QTest::addColumn<QString>("words");
        QTest::newRow("a correction goes") << "--no-swap-bytes";
        QTest::newRow("the offset goes") << "--offset 0";
        QTest::newRow("a pair of lines is added") << "--swap-bits 4,5";
        QTest::newRow("a pair of lines is replaced") << "--no-swap-bits --swap-bits 4,5";
        QTest::newRow("a sidecar's corrections outlast a change of format")
            << "--format Y12 --swap-bytes --swap-bits 1,2";
    }
    void aChangeOfReadingIsGivenAsOptions() {
        QFETCH(const QString, words);
        Reading from = must(layoutOf("Y10").reading());
        from.layout.offset = 6;
        from.layout.corrections = {.swapBytes = true, .swapBits = {{1, 2}}};
        ReadOptions given = ReadOptions::stating(from);
        Reading to = from;
        const QString name = QTest::currentDataTag();
        if (name == "a correction goes") {
            to.layout.corrections.swapBytes = false;
        } else if (name == "the offset goes") {
            to.layout.offset = 0;
        } else if (name == "a pair of lines is added") {
            to.layout.corrections.swapBits.emplace_back(4, 5);
        } else if (name == "a pair of lines is replaced") {
            to.layout.corrections.swapBits = {{4, 5}};
        } else {
            to.layout.format = &formatNamed("Y12");
            given = {};
        }
        QCOMPARE(text(joined(argumentsToChange(from, to, given), " ")), words);
    }

    void cancelledWorkStopsWithAnException() {
        const Scratch scratch;
        const SourceRequest request{scratch.write("packed.gz", run("gzip", {"-c"}, "12345678").output).toStdString()};
        const std::stop_source stop;
        {
            const CancellationScope scope(stop.get_token());
            QVERIFY(openClip(request));
            std::stop_source(stop).request_stop();
            QVERIFY_THROWS_EXCEPTION(Cancellation, std::ignore = openClip(request));
        }
        QVERIFY(openClip(request));
    }

    void backgroundWorkGivesUpOnAFifoThatNobodyReads() {
        const Scratch scratch;
        const Path fifo = scratch.fifo().toStdString();
        const CancellationScope scope(std::stop_source().get_token());
        QVERIFY(mentions(errorOf(Recorder::create(fifo, {})), {"no program has read"}));
        const Descriptor stalledReader(::open(fifo.c_str(), O_RDONLY | O_NONBLOCK));
        QVERIFY(mentions(errorOf(must(Recorder::create(fifo, {})).append(frameOf(QByteArray(4 << 20, 'x')))),
                         {"no program has read"}));
    }
};

} // namespace framescope::test

REGISTER_SUITE(OpeningRulesTest)
#include "rules_test.moc"
