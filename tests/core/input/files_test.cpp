#include "core/open/open.hpp"
#include "core/store/output_file.hpp"
#include "tests/support/files.hpp"
#include "tests/support/frames.hpp"

namespace framescope::test {

class FilesTest : public QObject {
    Q_OBJECT

    static std::shared_ptr<const Clip> clipAt(const QString& path) { return must(openClip({path.toStdString()})); }
    static Layout grey(Size size) { return tightLayout(formatNamed("GREY"), size); }

private slots:
    void framesAreCutByTheLayout() {
        const Scratch scratch;
        const auto clip = clipAt(scratch.write("a.raw", "HH"
                                                        "abcd__"
                                                        "efgh__"
                                                        "ij"));
        Layout layout = grey({2, 2});
        layout.offset = 2;
        layout.frameSize = 6;
        QCOMPARE(must(clip->frameCount(layout)), 3);
        QCOMPARE(toByteArray(must(clip->read(1, layout)).bytes), "efgh");
        QCOMPARE(must(clip->read(1, layout)).position, 8);
        QCOMPARE(toByteArray(must(clip->read(2, layout)).bytes), "ij");
        QVERIFY(mentions(errorOf(clip->read(3, layout)), {"Frame 3", "3 frames", "0 to 2"}));
        layout.offset = 16;
        QVERIFY(mentions(errorOf(clip->read(0, layout)), {"offset 16", "16 bytes", "smaller"}));
    }

    void aHugeFileIsReadAFrameAtATime() {
        const Scratch scratch;
        QFile file(scratch.path("huge.raw"));
        constexpr qint64 length = 100'000'000'000;
        QVERIFY(file.open(QIODevice::WriteOnly));
        QVERIFY(file.seek(length - 4));
        QCOMPARE(file.write("last"), 4);
        QVERIFY(file.flush());
        const auto clip = clipAt(file.fileName());
        QCOMPARE(must(clip->frameCount(grey({2, 2}))), length / 4);
        QCOMPARE(toByteArray(must(clip->read((length / 4) - 1, grey({2, 2}))).bytes), "last");
    }

    void aHugeLayoutAllocatesOnlyWhatTheFileHas() {
        const Scratch scratch;
        Layout layout = grey({65536, 15000});
        layout.strides[0] = maxStride;
        QCOMPARE(must(clipAt(scratch.write("a.raw", "abc"))->read(0, layout)).storage->capacity(), 3U);
    }

    void truncationLeavesFramesAlreadyReadIntact() {
        const Scratch scratch;
        const auto clip = clipAt(scratch.write("a.raw", "abcdefgh"));
        const Frame before = must(clip->read(1, grey({2, 2})));
        scratch.write("a.raw", "");
        QVERIFY(mentions(errorOf(clip->read(1, grey({2, 2}))), {"empty"}));
        scratch.write("a.raw", "ABCDEF");
        QCOMPARE(toByteArray(must(clip->read(1, grey({2, 2}))).bytes), "EF");
        QCOMPARE(toByteArray(before.bytes), "efgh");
    }

    void unreadableSourcesNameTheCause() {
        const Scratch scratch;
        QVERIFY(mentions(errorOf(openClip({scratch.path("none").toStdString()})), {"none'", "no such file"}));
        QVERIFY(mentions(errorOf(openClip({scratch.path("").toStdString()})), {"directory"}));
        QVERIFY(mentions(errorOf(openClip({"pattern:plaid"})), {"'plaid'", "bars, ramps, zoneplate"}));
        QVERIFY(mentions(errorOf(openClip({scratch.write("a.png", "text").toStdString()})), {"not PNG"}));
    }

    void patternsMove_data() {
        QTest::addColumn<QString>("source");
        for (const char* source : {"pattern:bars", "pattern:ramps", "pattern:zoneplate"}) {
            QTest::newRow(source) << source;
        }
    }
    void patternsMove() {
        QFETCH(const QString, source);
        const auto clip =
            must(openClip({source.toStdString(), {.format = &formatNamed("Y10P"), .size = Size{64, 64}}}));
        const Layout layout = must(clip->info().stated.reading()).layout;
        QCOMPARE(must(clip->read(0, layout)).size(), 80 * 64);
        QVERIFY(toByteArray(must(clip->read(0, layout)).bytes) != toByteArray(must(clip->read(5, layout)).bytes));
        QVERIFY(mentions(text(clip->info().origin), {"pattern"}));
    }

    void rampsUseEveryBit() {
        const auto ramps = must(openClip({"pattern:ramps", {.format = &formatNamed("Y16")}}));
        const Frame frame = must(ramps->read(0, must(ramps->info().stated.reading()).layout));
        const auto* first = reinterpret_cast<const std::uint16_t*>(frame.bytes.data());
        QCOMPARE(QSet<std::uint16_t>(first, first + (frame.size() / 2)).size(), 65536);
    }

    void outputAppearsWholeOrNotAtAll() {
        const Scratch scratch;
        const std::string path = scratch.write("out.raw", "old").toStdString();
        {
            OutputFile abandoned = must(OutputFile::create(path));
            must(abandoned.write(bytesOf("half")));
        }
        QCOMPARE(readFile(text(path)), "old");
        QCOMPARE(scratch.names(), QStringList{"out.raw"});
        QVERIFY(QFile::link(text(path), scratch.path("link")));
        must(writeWholeFile(scratch.path("link").toStdString(), bytesOf("new")));
        QCOMPARE(readFile(text(path)), "new");
        QVERIFY(!checkNotSameFile(path, scratch.path("link").toStdString()));
    }

    void outsideTextIsQuoted() {
        QCOMPARE(text(shellWord("/dev/video0")), "/dev/video0");
        QCOMPARE(text(shellWord("a b'$(c)")), "'a b'\\''$(c)'");
        QCOMPARE(text(shellWord("a\nb'")), "$'a\\x0ab\\''");
        QCOMPARE(text(printable("é\x1b\xff\xc2\x9b")), R"(é\x1b\xff\xc2\x9b)");
    }
};

} // namespace framescope::test

REGISTER_SUITE(FilesTest)
#include "files_test.moc"
