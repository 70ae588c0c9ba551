#include "core/store/buffered_recorder.hpp"
#include "tests/support/files.hpp"
#include "tests/support/frames.hpp"

#include <QFile>

#include <fcntl.h>

namespace framescope::test {

/// A FIFO that is not read stands for a disk that has stalled.
class BufferedRecorderTest : public QObject {
    Q_OBJECT

    /// More than a pipe holds.
    static constexpr qsizetype frameBytes = 100'000;
    static constexpr int frameCount = 20;

    static QByteArray numbered(int frame) { return {frameBytes, static_cast<char>(frame)}; }

    static QByteArray allFrames() {
        QByteArray all;
        for (int frame = 0; frame < frameCount; ++frame) {
            all += numbered(frame);
        }
        return all;
    }

    static QByteArray readFrames(const QString& fifo) {
        QFile reader(fifo);
        QByteArray all;
        for (const bool isOpen = reader.open(QIODevice::ReadOnly | QIODevice::Unbuffered);
             isOpen && all.size() < frameCount * frameBytes;) {
            all += reader.read(frameBytes);
        }
        return all;
    }

private slots:
    void framesWaitInMemoryWhileNothingIsWritten() {
        const Scratch scratch;
        const QString fifo = scratch.fifo();
        const Descriptor keptOpen(::open(qPrintable(fifo), O_RDONLY | O_NONBLOCK));
        BufferedRecorder recorder(must(Recorder::create(fifo.toStdString(), {})), frameCount * frameBytes);
        for (int frame = 0; frame < frameCount; ++frame) {
            must(recorder.append(frameOf(numbered(frame))));
        }
        QCOMPARE(recorder.progress().waitingFrames, frameCount);
        QCOMPARE(readFrames(fifo), allFrames());
        const BufferedRecorder::Progress end = recorder.finish();
        QCOMPARE(end.frames, frameCount);
        QVERIFY(!end.hadToWait && !end.failure);
    }

    void pastTheBudgetTheSourceWaitsAndThatIsSaid() {
        const Scratch scratch;
        const QString fifo = scratch.fifo();
        const Descriptor keptOpen(::open(qPrintable(fifo), O_RDONLY | O_NONBLOCK));
        BufferedRecorder recorder(must(Recorder::create(fifo.toStdString(), {})), 3 * frameBytes);
        const std::jthread source([&] {
            for (int frame = 0; frame < frameCount; ++frame) {
                static_cast<void>(recorder.append(frameOf(numbered(frame))));
            }
        });
        while (!recorder.progress().hadToWait) {
            std::this_thread::yield();
        }
        const std::int64_t waiting = recorder.progress().waitingFrames;
        QCOMPARE(readFrames(fifo), allFrames());
        QCOMPARE(waiting, 3);
    }

    void aFailedWriteEndsTheRecording() {
        BufferedRecorder recorder(must(Recorder::create("/dev/full", {})));
        must(recorder.append(frameOf("abc")));
        QCOMPARE(must(recorder.finish().failure).code, ErrorCode::DiskFull);
        QVERIFY(mentions(errorOf(recorder.append(frameOf("def"))), {"full"}));
    }

    void whatWasUnwrittenIsKeptInTheSidecar() {
        const Scratch scratch;
        const std::string path = scratch.path("a.raw").toStdString();
        Frame frame = frameOf("UNFILLED");
        frame.damage = "The whole buffer came back unwritten.";
        must(BufferedRecorder(must(Recorder::create(path, {}))).append(frame));
        QCOMPARE(must(must(loadSidecar(path))).frames.at(0).damage, frame.damage);
    }
};

} // namespace framescope::test

REGISTER_SUITE(BufferedRecorderTest)
#include "buffered_recorder_test.moc"
