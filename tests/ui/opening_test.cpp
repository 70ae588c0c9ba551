#include "core/base/file.hpp"
#include "tests/support/frames.hpp"
#include "tests/support/programs.hpp"
#include "tests/support/scene.hpp"
#include "tests/window/driver.hpp"

#include <QApplication>
#include <QClipboard>
#include <QMenu>

#include <fcntl.h>

#include <future>

namespace framescope::test {

/// Pasting, presets, series and long saves in the window.
class OpeningTest : public QObject {
    Q_OBJECT

    static void paste(WindowDriver& window, const QString& content) {
        QApplication::clipboard()->setText(content);
        window.press(Qt::Key_V, Qt::ControlModifier);
        window.settle();
    }

    static QString shownLayout(WindowDriver& window) {
        const FrameView& view = window.document().picture()->shown;
        return text(fmt::format("{} {} {}", view.format().name, toText(view.size()), view.geometry().planes[0].stride));
    }

    /// Returns the writing end of a FIFO that the window has opened.
    static Descriptor openPipeIn(WindowDriver& window, const Scratch& scratch, const QString& options = {}) {
        window.open(scratch.fifo(), options);
        return Descriptor(::open(qPrintable(scratch.path("fifo")), O_WRONLY | O_CLOEXEC));
    }

    /// On a thread, since a full pipe may have to wait for the window.
    static std::future<bool> send(Descriptor& pipe, const QByteArray& bytes, bool ends) {
        return std::async(std::launch::async, [&pipe, bytes, ends] {
            const bool isSent = writeAll(pipe.get(), bytesOf(bytes.toStdString()), "fifo").has_value();
            if (ends) {
                pipe = {};
            }
            return isSent;
        });
    }

    static bool showsPicture(WindowDriver& window) {
        return WindowDriver::eventually([&] { return window.document().picture() != nullptr; });
    }

private slots:
    void aLargeFirstPictureIsNeverDecodedWhole() {
        const Scratch scratch;
        WindowDriver window;
        QList<int> mipLevels;
        const QObject context;
        connect(&window.workspace().active(), &ui::ActiveDocument::pictureChanged, &context, [&] {
            if (const ui::PicturePtr& picture = window.document().picture()) {
                mipLevels << picture->overview.mipLevel;
            }
        });
        window.open(scratch.write("large", QByteArray(qsizetype{3840} * 2160, '\x80')), "GREY 3840x2160");
        QVERIFY(!mipLevels.isEmpty());
        QVERIFY(!mipLevels.contains(0));
    }

    void aPastedDumpAndAPastedLayoutMakeAPicture() {
        WindowDriver window;
        paste(window, "uint8_t frame[] = {0x00, 0x40, 0x01, 0x02, 0x80, 0xff, 0x03, 0x04};");
        QVERIFY(mentions(window.notices(), {"C array", "8 bytes"}));
        paste(window, "Width/Height : 2/2\nPixel Format : 'GREY' (8-bit Greyscale)\nBytes per Line : 4\n");
        QCOMPARE(shownLayout(window), "GREY 2x2 4");
        QCOMPARE(window.colourOnScreen({0, 1}), opaque(128, 128, 128));
        paste(window, "00 00 00 00 2a 00 00 00");
        QCOMPARE(window.colourOnScreen({0, 1}), opaque(42, 42, 42));
        paste(window, "just some words");
        QVERIFY(mentions(window.notices(), {"no hex dump"}));
        QCOMPARE(shownLayout(window), "GREY 2x2 4");
        paste(window, QString("a great many words\n").repeated(10'000));
        QVERIFY(mentions(window.notices(), {"no hex dump"}));
        QCOMPARE(window.colourOnScreen({0, 1}), opaque(42, 42, 42));
        window.workspace().reopen([](SourceRequest& request) { request.forceRaw = true; });
        window.settle();
        QVERIFY(mentions(window.document().source().description(), {"23 bytes"}));
    }

    void aPipeOfTextOrGzipOpensOnceItHasEnded_data() {
        const QByteArray frames = QByteArray::fromHex("000102030405060708090a0b0c0d0e2a");
        QTest::addColumn<QByteArray>("stream");
        QTest::newRow("text") << frames.toHex(' ') + '\n';
        QTest::newRow("gzip") << run("gzip", {"-c"}, frames).output;
    }
    void aPipeOfTextOrGzipOpensOnceItHasEnded() {
        QFETCH(const QByteArray, stream);
        const Scratch scratch;
        WindowDriver window;
        Descriptor pipe = openPipeIn(window, scratch, "GREY 4x2");
        QVERIFY(send(pipe, stream, true).get());
        QVERIFY(showsPicture(window));
        QCOMPARE(window.textOf("frameCount"), "of 2 frames");
        window.press(Qt::Key_PageDown);
        QCOMPARE(window.colourOnScreen({3, 1}), opaque(42, 42, 42));
    }

    void anUnknownPipeIsGuessedAndLosesNoFrame_data() {
        QTest::addColumn<bool>("ends");
        QTest::newRow("ended") << true;
        QTest::newRow("live") << false;
    }
    void anUnknownPipeIsGuessedAndLosesNoFrame() {
        QFETCH(const bool, ends);
        const Scratch scratch;
        WindowDriver window;
        Descriptor pipe = openPipeIn(window, scratch);
        QVERIFY(mentions(window.notices(), {"Waiting for the start of the pipe"}));
        std::future<bool> sent = send(pipe, scene::yuyv(48).repeated(4), ends);
        QVERIFY(showsPicture(window));
        QVERIFY(sent.get());
        QCOMPARE(shownLayout(window), "YUYV 328x200 704");
        QVERIFY(WindowDriver::eventually([&] { return window.notices().contains("is a guess"); }));
        const ui::Timeline& timeline = window.document().timeline();
        QCOMPARE(timeline.isLive(), !ends);
        if (!ends) {
            sent = send(pipe, scene::yuyv(48), false);
            QVERIFY(WindowDriver::eventually([&] { return timeline.liveSnapshot().health.frames == 5; }));
            QCOMPARE(toByteArray(timeline.liveSnapshot().frame->bytes), scene::yuyv(48));
            QVERIFY(sent.get());
        }
    }

    void aPresetIsSavedAndAppliedToAnotherFile() {
        const Scratch scratch;
        WindowDriver window;
        window.open(scratch.write("a", randomBytes(40, 1)), "Y10P 8x4");
        window.trigger("savePreset");
        window.answer("my & sensor");
        window.open(scratch.write("b", randomBytes(40, 2)), "GREY 4x4");
        auto* menu = window.find<QMenu>("presetMenu");
        emit menu->aboutToShow();
        QCOMPARE(menu->actions().first()->text(), "my && sensor");
        menu->actions().first()->trigger();
        window.settle();
        QCOMPARE(shownLayout(window), "Y10P 8x4 10");
    }

    void aSeriesAndTextCanBeTurnedDown() {
        const Scratch scratch;
        scratch.write("f-002.txt", "0x05 0x06 0x07 0x08\n");
        WindowDriver window;
        window.open(scratch.write("f-001.txt", "0x01 0x02 0x03 0x04\n"), "GREY 2x2");
        QCOMPARE(window.document().timeline().count(), 2);
        window.trigger("singleFile");
        window.settle();
        QCOMPARE(window.document().timeline().count(), 1);
        window.trigger("readAsRaw");
        window.settle();
        QCOMPARE(toByteArray(window.document().picture()->shown.frame().bytes), "0x01");
    }

    void aLongSaveShowsProgressAndEscCancels() {
        const Scratch scratch;
        WindowDriver window;
        window.open(scratch.write("large", randomBytes(25'000'000, 3)), "GREY 5000x5000");
        const QString out = scratch.write("out.png", "old");
        window.workspace().exporter().savePicture(window.document().picture(), out, 16);
        QVERIFY(WindowDriver::eventually([&] { return window.notices().contains("Esc cancels"); }));
        window.press(Qt::Key_Escape);
        window.settle();
        QVERIFY(mentions(window.notices(), {"Cancelled"}));
        QVERIFY(!window.notices().contains("Esc cancels"));
        QCOMPARE(readFile(out), "old");
    }
};

} // namespace framescope::test

REGISTER_SUITE(OpeningTest)
#include "opening_test.moc"
