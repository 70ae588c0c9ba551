#include "core/codec/probe.hpp"
#include "core/input/pipe_reader.hpp"
#include "core/open/open.hpp"
#include "tests/support/files.hpp"
#include "tests/support/frames.hpp"
#include "tests/support/jpegs.hpp"
#include "tests/support/programs.hpp"

#include <sys/stat.h>

namespace framescope::test {

/// Pipes, and JPEG frames with nothing but their markers between them.
class StreamsTest : public QObject {
    Q_OBJECT

    static QByteArray nextOf(PipeReader& reader, const Layout& layout) {
        return toByteArray(must(must(reader.next(layout, nullptr))).bytes);
    }
    static Layout mjpeg() { return tightLayout(formatNamed("MJPEG"), {1, 1}); }

private slots:
    void aPipeIsCutWhereAFileWouldBe() {
        const Scratch scratch;
        PipeReader reader = must(PipeReader::open(scratch.write("a", "H0123456789abcd").toStdString()));
        Layout layout{.format = &formatNamed("GREY"), .size = {2, 2}, .offset = 1};
        QCOMPARE(nextOf(reader, layout), "0123");
        layout.size = {3, 2};
        QCOMPARE(nextOf(reader, layout), "6789ab");
        QCOMPARE(nextOf(reader, layout), "cd");
        QVERIFY(!must(reader.next(layout, nullptr)));
        QVERIFY(reader.isExhausted());
    }

    void aWaitOnASilentPipeCanBeWoken() {
        const Scratch scratch;
        QCOMPARE(mkfifo(qPrintable(scratch.path("fifo")), 0600), 0);
        PipeReader reader = must(PipeReader::open(scratch.path("fifo").toStdString()));
        const Wake wake;
        wake.signal();
        QVERIFY(!must(reader.next(tightLayout(formatNamed("GREY"), {2, 2}), &wake)));
    }

    void uvcFramesWithoutHuffmanTablesDecode() {
        REQUIRE_FFMPEG();
        const QByteArray whole = jpegOf("0x2060c0");
        const QByteArray bare = withoutHuffmanTables(whole);
        QVERIFY(bare.size() < whole.size() - 400);
        const FrameView view = viewOf(bare, {mjpeg()});
        QCOMPARE(view.size(), (Size{64, 48}));
        QCOMPARE_LE(levelsApart(decoded(view)[100], opaque(0x20, 0x60, 0xc0)), 3);
        QVERIFY(mentions(text(must(probePixel(view, {}, 0, 0)).notes.at(0)), {"decoded, not stored"}));
    }

    void damagedJpegsAreShownAndMarkedOrRefused() {
        REQUIRE_FFMPEG();
        const QByteArray whole = jpegOf("red");
        QVERIFY(mentions(text(flawsOf(viewOf(whole.chopped(20), {mjpeg()})).at(0)), {"damaged"}));
        QVERIFY(mentions(errorOf(FrameView::open(frameOf(whole.first(30)), {mjpeg()})), {"header"}));
        QVERIFY(mentions(errorOf(FrameView::open(frameOf("raw bytes"), {mjpeg()})), {"JPEG marker"}));
    }

    void jpegsAreSplitAtTheirMarkers() {
        REQUIRE_FFMPEG();
        // The second holds another JPEG in a segment, as a thumbnail would be; the third was cut off.
        const QByteArray inner = QByteArray::fromHex("ffe1 0007 ffd8ffffd9");
        const QList<QByteArray> frames = {jpegOf("red"), jpegOf("lime").insert(2, inner), jpegOf("blue").chopped(9),
                                          jpegOf("white")};
        const Scratch scratch;
        const std::string path =
            scratch.write("a.bin", "junk" + frames[0] + QByteArray(5 << 20, 0) + frames[1] + frames[2] + frames[3])
                .toStdString();
        const auto clip = must(openClip({path}));
        PipeReader reader = must(PipeReader::open(path));
        QCOMPARE(must(clip->frameCount(mjpeg())), 4);
        for (int index = 0; index < 4; ++index) {
            QCOMPARE(toByteArray(must(clip->read(index, mjpeg())).bytes), frames[index]);
            QCOMPARE(nextOf(reader, mjpeg()), frames[index]);
        }
    }
};

} // namespace framescope::test

REGISTER_SUITE(StreamsTest)
#include "streams_test.moc"
