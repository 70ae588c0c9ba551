#include "tests/support/suite.hpp"
#include "ui/model/viewport.hpp"

#include <QSignalSpy>

namespace framescope::test {

class ViewportTest : public QObject {
    Q_OBJECT

private slots:
    void aPictureIsFittedToTheScreen_data() {
        QTest::addColumn<int>("side");
        QTest::addColumn<double>("zoom");
        QTest::addColumn<int>("mipLevel");
        QTest::newRow("large zooms are whole") << 70 << 8.0 << 0;
        QTest::newRow("small zooms fill the screen") << 400 << 1.5 << 0;
        QTest::newRow("just over a half") << 1000 << 0.6 << 0;
        QTest::newRow("a quarter") << 2400 << 0.25 << 2;
    }
    void aPictureIsFittedToTheScreen() {
        QFETCH(const int, side);
        QFETCH(const double, zoom);
        QFETCH(const int, mipLevel);
        ui::Viewport viewport;
        viewport.setScreenSize({800, 600});
        viewport.setPictureSize({side, side});
        QCOMPARE(viewport.zoom(), zoom);
        QCOMPARE(viewport.mipLevel(), mipLevel);
    }

    void onlyANewSizeIsSignalled() {
        ui::Viewport viewport;
        const QSignalSpy changed(&viewport, &ui::Viewport::changed);
        viewport.setScreenSize({100, 100});
        viewport.setScreenSize({100, 100});
        viewport.setScreenSize({0, 0});
        QCOMPARE(changed.count(), 1);
    }

    void aZoomStepGoesToTheNextOnTheScale_data() {
        QTest::addColumn<double>("from");
        QTest::addColumn<int>("steps");
        QTest::addColumn<double>("to");
        QTest::newRow("in") << 4.0 << 1 << 6.0;
        QTest::newRow("out") << 4.0 << -1 << 3.0;
        QTest::newRow("in from between") << 1.5 << 1 << 2.0;
        QTest::newRow("out from between") << 1.5 << -1 << 1.0;
        QTest::newRow("past the end") << 192.0 << 5 << 256.0;
    }
    void aZoomStepGoesToTheNextOnTheScale() {
        QFETCH(const double, from);
        QFETCH(const int, steps);
        QFETCH(const double, to);
        ui::Viewport viewport;
        viewport.setZoom(from);
        viewport.stepZoom(steps);
        QCOMPARE(viewport.zoom(), to);
    }

    void zoomingKeepsTheFixedPointStillAndRevealMovesOnlyIfNeeded() {
        ui::Viewport viewport;
        viewport.setScreenSize({800, 600});
        viewport.setPictureSize({800, 600});
        viewport.setZoom(8, QPointF(100, 200));
        QCOMPARE(viewport.pixelAt({100, 200}), QPoint(100, 200));
        const QSignalSpy changed(&viewport, &ui::Viewport::changed);
        viewport.reveal({101, 201});
        QCOMPARE(changed.count(), 0);
        viewport.reveal({700, 500});
        QCOMPARE(viewport.pixelAt({400, 300}), QPoint(700, 500));
    }
};

} // namespace framescope::test

REGISTER_SUITE(ViewportTest)
#include "viewport_test.moc"
