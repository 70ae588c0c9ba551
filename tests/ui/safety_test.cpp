#include "tests/support/frames.hpp"
#include "tests/support/release.hpp"
#include "tests/window/driver.hpp"
#include "ui/model/jobs.hpp"

#include <QDir>
#include <QSemaphore>
#include <fcntl.h>

namespace framescope::test {

/// The window never loses data, hangs, or passes over damage in silence.
class SafetyTest : public QObject {
    Q_OBJECT

    static bool comesToSay(const WindowDriver& driver, const QString& words) {
        return WindowDriver::eventually([&] { return driver.notices().contains(words); });
    }

private slots:
    void aLaterFileOfTheOpenSeriesIsNotSavedOver() {
        const Scratch scratch;
        scratch.write("cap-01.raw", "abcd");
        scratch.write("cap-02.raw", "efgh");
        WindowDriver driver;
        driver.open(scratch.path("cap-01.raw"), "GREY 2x2");
        driver.workspace().exporter().saveRaw(driver.document().picture(), scratch.path("cap-02.raw"));
        QVERIFY(comesToSay(driver, "never replaced"));
        QCOMPARE(readFile(scratch.path("cap-02.raw")), "efgh");
    }

    void theFramesAfterAnUnreadableFirstOneCanBeReached() {
        const Scratch scratch;
        scratch.write("cap-01.raw", "");
        scratch.write("cap-02.raw", "efgh");
        WindowDriver driver;
        driver.open(scratch.path("cap-01.raw"), "GREY 2x2");
        QVERIFY(comesToSay(driver, "Frame 0 cannot be read"));
        driver.press(Qt::Key_PageDown);
        QVERIFY(WindowDriver::eventually([&] { return driver.document().picture() != nullptr; }));
        QCOMPARE(toByteArray(driver.document().picture()->source.frame().bytes), "efgh");
    }

    void aFrameNumberPastTheEndIsNotPassedOff() {
        const Scratch scratch;
        WindowDriver driver;
        driver.workspace().open({scratch.write("two_2x2.grey", "abcdefgh").toStdString()}, 5);
        QVERIFY(comesToSay(driver, "Frame 5 is past the end, so the last one, frame 1, is shown."));
    }

    void bytesLeftOverUnderANamedLayoutDrawAWarning() {
        const Scratch scratch;
        WindowDriver driver;
        driver.open(scratch.write("tall_16x12.nv12", randomBytes(384, 1)));
        QVERIFY(mentions(driver.notices(), {"96 bytes left over", "16x16"}));
    }

    void aRecordingIntoAStalledFifoEndsAndHoldsNothingUp_data() {
        QTest::addColumn<bool>("waitsForTheEnd");
        QTest::newRow("it gives up by itself") << true;
        QTest::newRow("another source is opened") << false;
    }
    void aRecordingIntoAStalledFifoEndsAndHoldsNothingUp() {
        QFETCH(const bool, waitsForTheEnd);
        const Scratch in;
        const Scratch out;
        WindowDriver driver;
        driver.open(in.fifo(), "GREY 512x512");
        QFile pipe(in.path("fifo"));
        QVERIFY(pipe.open(QIODevice::WriteOnly | QIODevice::Unbuffered));
        const Descriptor stalledReader(::open(qPrintable(out.fifo()), O_RDONLY | O_NONBLOCK));
        driver.workspace().capture().startRecording(out.path("fifo"));
        QVERIFY(WindowDriver::eventually([&] { return driver.textOf("recordButton") == "Stop recording"; }));
        pipe.write(QByteArray(qsizetype{512} * 512, '\x01'));
        if (waitsForTheEnd) {
            QVERIFY(comesToSay(driver, "no program has read"));
        }
        driver.open(in.write("next", "abcd"), "GREY 2x2");
        QCOMPARE(toByteArray(driver.document().picture()->source.frame().bytes), "abcd");
    }

    void anAbandonedJobStopsAndTheNextRuns() {
        QSemaphore started;
        std::optional<int> answer;
        ui::Jobs jobs;
        const auto endless = [&]() -> Result<int> {
            started.release();
            while (true) {
                throwIfCancelled();
            }
        };
        const auto keep = [&](const Result<int>& result) { answer = result.value_or(-1); };
        jobs.append(endless, keep);
        started.acquire();
        jobs.abandon();
        jobs.append([] { return Result<int>(7); }, keep);
        QVERIFY(WindowDriver::eventually([&] { return answer.has_value(); }));
        QCOMPARE(answer, 7);
        // Nor does the end of its owner wait for one.
        jobs.append(endless, keep);
        started.acquire();
    }

    void escStopsAFileFromOpening() {
        const Scratch scratch;
        WindowDriver driver;
        driver.workspace().open({scratch.write("dump", "abcd").toStdString()});
        driver.find<QAction>("unpin")->trigger();
        QVERIFY(comesToSay(driver, "Opening was stopped"));
        QVERIFY(!driver.document().source().clip());
    }

    void theFirstReleasesSettingsStillCount() {
        const Scratch scratch;
        const QString file = scratch.write("dump.bin", randomBytes(96, 1));
        const QString folder = qEnvironmentVariable("XDG_CONFIG_HOME") + "/framescope";
        QVERIFY(QDir().mkpath(folder));
        writeFile(folder + "/framescope.ini", readFile(releasedPath("settings.ini")).replace("@FILE@", file.toUtf8()));
        WindowDriver driver(WindowDriver::Start::KeepingSettings);
        QVERIFY(!driver.workspace().view().isOn(ui::ViewOptions::grid));
        QCOMPARE(driver.workspace().settings().recentFiles(), QStringList{file});
        driver.open(file);
        const Layout remembered{.format = &formatNamed("Y10"), .size = {6, 4}, .corrections = {.swapBytes = true}};
        QVERIFY(must(driver.document().reading().reading()).layout == remembered);
    }
};

} // namespace framescope::test

REGISTER_SUITE(SafetyTest)
#include "safety_test.moc"
