#include "tests/support/frames.hpp"
#include "tests/window/driver.hpp"

namespace framescope::test {

class ComparisonTest : public QObject {
    Q_OBJECT

    static QRgb grey(int level) { return qRgb(level, level, level); }

    /// Two clips of two 8x4 frames. In the second frame, B is lighter at 1,1 and darker at 6,2.
    static void openPair(WindowDriver& driver, const Scratch& scratch) {
        const QByteArray a = QByteArray(32, 10) + QByteArray(32, 100);
        QByteArray b = a;
        b[32 + 9] = 101;
        b[32 + 22] = 96;
        driver.open(scratch.write("a", a), "GREY 8x4");
        driver.trigger("compareWithFile");
        driver.answer(scratch.write("b", b));
    }

    static bool summarises(const WindowDriver& driver, const QString& part) {
        return WindowDriver::eventually([&] { return driver.textOf("comparisonSummary").contains(part); });
    }

private slots:
    void twoFilesAreLinkedByFrameZoomAndPin() {
        const Scratch scratch;
        WindowDriver driver;
        openPair(driver, scratch);
        QVERIFY(mentions(driver.textOf("comparisonSummary"), {"Identical stored values"}));
        driver.press(Qt::Key_PageDown);
        // 10 log10(255² × 32 / 17)
        QVERIFY(mentions(driver.textOf("comparisonSummary"),
                         {"2 of 32 pixels differ, by stored values", "max 4, 50.88 dB"}));
        driver.press(Qt::Key_N);
        driver.press(Qt::Key_N);
        QCOMPARE(driver.textOf("pixelHeading"), "Pixel 6, 2");
        QCOMPARE(driver.bitsIn("card/assembly") + driver.bitsIn("cardB/assembly"), "[01100100][01100000]");
        driver.press(Qt::Key_Plus);
        const auto* b = driver.find<ui::PictureView>("pictureB");
        QVERIFY(b->isVisible());
        QCOMPARE(b->positionOf({6, 2}), driver.find<ui::PictureView>("picture")->positionOf({6, 2}));
        driver.press(Qt::Key_N, Qt::ShiftModifier);
        QCOMPARE(driver.textOf("pixelHeading"), "Pixel 1, 1");
        driver.click("endComparisonButton");
        QVERIFY(!b->isVisible());
        QVERIFY(!driver.find("cardB")->isVisible());
    }

    void wipeFlipAndDifferenceShowTheRightSide() {
        const Scratch scratch;
        WindowDriver driver;
        openPair(driver, scratch);
        driver.press(Qt::Key_PageDown);
        driver.press(Qt::Key_V);
        driver.click("wipeButton");
        QCOMPARE(std::pair(driver.colourOnScreen({1, 1}), driver.colourOnScreen({6, 2})),
                 std::pair(grey(100), grey(96)));
        QWidget* picture = driver.find("picture");
        QTest::mousePress(picture, Qt::LeftButton, {}, picture->rect().center());
        QTest::mouseMove(picture, {10, 100});
        QTest::mouseRelease(picture, Qt::LeftButton, {}, {10, 100});
        QCOMPARE(driver.colourOnScreen({1, 1}), grey(101));

        driver.click("flipButton");
        QTest::keyPress(picture, Qt::Key_B);
        QCOMPARE(driver.colourOnScreen({6, 2}), grey(96));
        QVERIFY(mentions(driver.badges(), {"B: b"}));
        QTest::keyRelease(picture, Qt::Key_B);
        QCOMPARE(driver.colourOnScreen({6, 2}), grey(100));

        driver.click("differenceButton");
        QCOMPARE(driver.colourOnScreen({3, 3}), grey(0));
        QVERIFY(qGray(driver.colourOnScreen({6, 2})) > 240);
        QVERIFY(qGray(driver.colourOnScreen({1, 1})) > 30);
        driver.choose("differenceGain", "×1");
        QVERIFY(qGray(driver.colourOnScreen({6, 2})) < 20);
    }

    void oneSourceIsReadTwoWays() {
        const Scratch scratch;
        WindowDriver driver;
        driver.open(scratch.write("a", QByteArray::fromHex("10801080 eb801080")), "YUYV 2x1");
        driver.trigger("compareWithReading");
        driver.pickFormat("YVYU");
        QVERIFY(mentions(driver.textOf("comparisonSummary"), {"Identical"}));
        driver.pickFormat("UYVY");
        driver.press(Qt::Key_PageDown);
        QVERIFY(mentions(driver.textOf("comparisonSummary"), {"Y′ max 112", "Cb max 107"}));
        driver.click("editAButton");
        QCOMPARE(driver.textOf("format"), "YUYV");
    }

    void aFrameIsComparedWithItsConversion() {
        const Scratch scratch;
        WindowDriver driver;
        driver.open(scratch.write("a", QByteArray::fromHex("ff0000 050000")), "RGB24 2x1");
        driver.trigger("compareWithConversion");
        QVERIFY(mentions(driver.textOf("comparisonSummary"),
                         {"1 of 2 pixels differ, by displayed colours", "R max 3", "RGB24 and RGB565"}));
        driver.pickFormat("BGR24");
        QVERIFY(mentions(driver.textOf("comparisonSummary"), {"Identical stored values"}));
    }

    void aLiveSourceIsComparedWithAFrozenReference() {
        const Scratch scratch;
        WindowDriver driver;
        driver.open(scratch.fifo(), "GREY 2x1");
        QFile pipe(scratch.path("fifo"));
        QVERIFY(pipe.open(QIODevice::WriteOnly | QIODevice::Unbuffered));
        pipe.write("aa");
        QVERIFY(WindowDriver::eventually([&] { return driver.document().picture() != nullptr; }));
        driver.press(Qt::Key_R);
        QVERIFY(summarises(driver, "Identical"));
        pipe.write("ah");
        QVERIFY(summarises(driver, "max 7"));
        pipe.write("aa");
        QVERIFY(summarises(driver, "Identical"));
    }

    void aRunningSourceNeverDiffersFromItself() {
        WindowDriver driver;
        driver.open("pattern:zoneplate", "GREY 320x240");
        driver.document().timeline().setRate(1000);
        driver.trigger("compareWithReading");
        int results = 0;
        std::int64_t differing = 0;
        const QObject context;
        connect(&driver.workspace().comparison(), &ui::ComparisonModel::changed, &context, [&] {
            if (const auto& result = driver.workspace().comparison().result(); result && *result) {
                ++results;
                differing += (*result)->totals.differingPixels;
            }
        });
        QVERIFY(WindowDriver::eventually([&] { return results >= 50; }));
        QCOMPARE(differing, 0);
    }
};

} // namespace framescope::test

REGISTER_SUITE(ComparisonTest)
#include "comparison_test.moc"
