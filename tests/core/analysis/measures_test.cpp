#include "core/analysis/measures/bayer_greens.hpp"
#include "core/analysis/measures/coding_cost.hpp"
#include "core/analysis/measures/colour_bars.hpp"
#include "core/analysis/measures/format_groups.hpp"
#include "core/analysis/measures/periodicity.hpp"
#include "core/analysis/measures/picture_rows.hpp"
#include "core/analysis/measures/repetition.hpp"
#include "core/analysis/measures/residuals.hpp"
#include "core/analysis/measures/row_grid.hpp"
#include "core/analysis/measures/statistics.hpp"
#include "tests/support/files.hpp"
#include "tests/support/frames.hpp"
#include "tests/support/scene.hpp"

#include <numbers>

namespace framescope::test {

/// What guessing and diagnosis share. Expected values are worked out by hand, or are how the bytes were made.
class MeasuresTest : public QObject {
    Q_OBJECT

    static constexpr Size sceneSize{scene::width, scene::height};

    static std::optional<double> costAs(const QByteArray& bytes, const QString& name, int stride) {
        const Frame frame = frameOf(bytes);
        const CostMeter meter(frame.bytes, 0, frame.size(), 16);
        return meter.costOf(formatNamed(name.toStdString()), 0, rowsWithin(frame.bytes, 0, stride, stride));
    }

    static QString namesOf(const EquivalentFormats& formats) {
        QStringList names;
        for (const Format* format : formats) {
            names += text(format->name);
        }
        return names.join(' ');
    }

private slots:
    void entropyHasTheMillerMadowTerm() {
        // 64 samples in 4 equal bins take 2 bits each. The correction is (bins - 1) / 2 nats.
        QCOMPARE(entropyBits(std::array{16, 0, 16, 16, 16}), 128 + (1.5 / std::numbers::ln2));
        QCOMPARE_LT(entropyBits(std::array{0, 50}), 1e-9);
        QCOMPARE(entropyBits(std::array{0, 0}), 0.0);
    }

    void theMedianMagnitudeIgnoresOutliers() {
        QCOMPARE(medianMagnitude(std::vector{-3.0, 1.0, 1000.0, -2.0, 4.0}), 3.0);
    }

    void correlationIsPearsons() {
        Correlation correlation;
        QCOMPARE(correlation.coefficient(), 0.0);
        // The deviations from the means are -1 0 1 and -1 1 0: a covariance of 1 over variances of 2.
        correlation.add(1, 11);
        correlation.add(2, 13);
        correlation.add(3, 12);
        QCOMPARE(correlation.coefficient(), 0.5);
    }

    void thePredictorIsThatOfJpegLs() {
        // ITU-T T.87: the smaller neighbour under a larger corner, the larger under a smaller one, or else a + b - c.
        QCOMPARE(predictFromNeighbours(10, 20, 25), 10);
        QCOMPARE(predictFromNeighbours(10, 20, 5), 20);
        QCOMPARE(predictFromNeighbours(10, 20, 13), 17);
    }

    void residualsCostTheirEntropy_data() {
        QTest::addColumn<int>("values");
        QTest::addColumn<int>("scale");
        QTest::addColumn<double>("bits");
        QTest::newRow("exact") << 1 << 1 << 0.0;
        QTest::newRow("16 errors") << 16 << 1 << 4.0;
        QTest::newRow("16 errors, scaled up") << 16 << 257 << 4.0;
    }

    void residualsCostTheirEntropy() {
        QFETCH(const int, values);
        QFETCH(const int, scale);
        QFETCH(const double, bits);
        Residuals residuals;
        for (int index = 0; index < 16000; ++index) {
            residuals.add(index % values * scale, 0, 0, 0);
        }
        QCOMPARE_LT(std::abs(residuals.bitsPerSample(16) - bits), 0.05);
        QCOMPARE_LE(residuals.bitsPerSample(2), 2.0);
        // Errors that a guide has too cost nothing.
        QCOMPARE_LT(residuals.bitsPerSampleGiven(residuals, 16, 0), 0.01);
    }

    void noiseCostsAWholeByteAndFlatDataNothing() {
        QCOMPARE_GT(must(costAs(randomBytes(64000, 1), "GREY", 320)), 7.9);
        QCOMPARE_LT(must(costAs(QByteArray(64000, 'a'), "GREY", 320)), 0.01);
        QCOMPARE(costAs(QByteArray(640, 'a'), "GREY", 320), std::nullopt);
    }

    void theTrueLayoutCostsLeast_data() {
        QTest::addColumn<QByteArray>("bytes");
        QTest::addColumn<QString>("truth");
        QTest::addColumn<int>("trueStride");
        QTest::addColumn<QString>("other");
        QTest::addColumn<int>("otherStride");
        QTest::newRow("stride") << scene::luma(12) << "Y12" << 656 << "Y12" << 800;
        QTest::newRow("byte order") << scene::luma(12) << "Y16" << 656 << "Y16_BE" << 656;
        QTest::newRow("set padding") << scene::luma(12) << "Y12" << 656 << "Y10" << 656;
        QTest::newRow("packing") << scene::packedY10() << "Y10P" << 410 << "Y10BPACK" << 410;
        QTest::newRow("component order") << scene::yuyv() << "YUYV" << 656 << "UYVY" << 656;
        QTest::newRow("Bayer") << scene::bayer(10) << "SRGGB10" << 656 << "Y10" << 656;
    }

    void theTrueLayoutCostsLeast() {
        QFETCH(const QByteArray, bytes);
        QFETCH(const QString, truth);
        QFETCH(const int, trueStride);
        QFETCH(const QString, other);
        QFETCH(const int, otherStride);
        QCOMPARE_LT(must(costAs(bytes, truth, trueStride)) + 0.1, must(costAs(bytes, other, otherStride)));
    }

    void edgesRecurAtTheStride_data() {
        QTest::addColumn<QByteArray>("bytes");
        QTest::addColumn<int>("stride");
        QTest::newRow("odd") << scene::grey(327) << 327;
        QTest::newRow("padded") << scene::yuyv(48) << 704;
        QTest::newRow("packed") << scene::packedY10() << 410;
        QTest::newRow("Bayer") << scene::bayer(10) << 656;
    }

    void edgesRecurAtTheStride() {
        QFETCH(const QByteArray, bytes);
        QFETCH(const int, stride);
        QCOMPARE(std::ranges::count(findPeriodicity(frameOf(bytes).bytes).strides, stride), 1);
    }

    void noiseAndFlatDataHaveNoStride() {
        QCOMPARE(findPeriodicity(frameOf(randomBytes(60000, 2)).bytes).strides.size(), 0U);
        QCOMPARE(findPeriodicity(frameOf(QByteArray(60000, 'a')).bytes).strides.size(), 0U);
    }

    void exactRepetitionHasAPeriodAndAnEnd() {
        const Repetition rows = repetitionOf(frameOf(randomBytes(100, 3).repeated(7) + QByteArray(300, '\0')).bytes);
        QCOMPARE(rows.period, 100);
        QCOMPARE(rows.extent, 700);
        QVERIFY(rows.isOfRows());
        QVERIFY(!repetitionOf(frameOf(QByteArray("abc").repeated(300)).bytes).isOfRows());
    }

    void theGridShowsHeaderAndPadding_data() {
        QTest::addColumn<int>("header");
        QTest::addColumn<int>("trailer");
        QTest::addColumn<int>("padding");
        QTest::newRow("tight") << 0 << 0 << 0;
        QTest::newRow("padded") << 0 << 0 << 48;
        QTest::newRow("header") << 100 << 0 << 0;
        QTest::newRow("trailer") << 0 << 100 << 0;
        QTest::newRow("header longer than a row") << 1024 << 0 << 48;
    }

    void theGridShowsHeaderAndPadding() {
        QFETCH(const int, header);
        QFETCH(const int, trailer);
        QFETCH(const int, padding);
        const Frame file = frameOf(randomBytes(header, 4) + scene::yuyv(padding) + randomBytes(trailer, 5));
        const RowGrid grid = findRowGrid(file.bytes, file.size(), 656 + padding, 4);
        QCOMPARE(grid.offset, header);
        QCOMPARE(grid.pictureBytes, 656);
        QVERIFY(grid.hasSeam);
        QVERIFY(!grid.isDoubled);
    }

    void wrongStridesShowInTheGrid() {
        const Frame tight = frameOf(scene::yuyv());
        QVERIFY(!findRowGrid(tight.bytes, noHeader, 668, 4).hasSeam);
        QVERIFY(findRowGrid(tight.bytes, noHeader, 1312, 4).isDoubled);
        const std::array<std::int64_t, 3> strides = {700, 704, 1408};
        const std::vector<RowGrid> grids = findRowGrids(frameOf(scene::yuyv(48)).bytes, noHeader, strides, 4);
        QCOMPARE(grids.size(), 1U);
        QCOMPARE(grids[0].stride, 704);
    }

    void theGreensOfABayerCellAgree() {
        QByteArray sites;
        for (int y = 0; y < 8; y += 2) {
            sites += QByteArray::fromHex("0a32").repeated(32) + QByteArray::fromHex("3228").repeated(32);
        }
        // Red is 10, the greens are 50, and blue is 40.
        const DiagonalDifferences right = diagonalDifferencesOf(viewOf(sites, "SRGGB8", {64, 8}));
        QCOMPARE(std::tuple(right.readAsGreen, right.readAsRedAndBlue, right.twoRowsApart), std::tuple(0.0, 30.0, 0.0));
        QCOMPARE(std::tuple(right.level, right.greenExcess), std::tuple(37.5, 25.0));
        QCOMPARE(diagonalDifferencesOf(viewOf(sites, "SGRBG8", {64, 8})).readAsGreen, 30.0);
        QCOMPARE(namesOf(withOtherGreens(formatNamed("SRGGB10P"))), "SGRBG10P SGBRG10P");
    }

    void barsShowOnlyInTheirOwnFormat() {
        const Frame bars = frameOf(readFile(vividPath("tight/YUYV.raw")));
        QCOMPARE_LT(must(barsErrorOf(bars, tightLayout(formatNamed("YUYV"), {160, 128}), 0)), 2.0);
        QCOMPARE(barsErrorOf(bars, tightLayout(formatNamed("YVYU"), {160, 128}), 0), std::nullopt);
        QCOMPARE(barsErrorOf(frameOf(scene::yuyv()), tightLayout(formatNamed("YUYV"), sceneSize), 0), std::nullopt);
    }

    void threeQuarterBarsAreBarsToo() {
        QByteArray row;
        for (const char* bar : {"ffffff", "bfbf00", "00bfbf", "00bf00", "bf00bf", "bf0000", "0000bf", "000000"}) {
            row += QByteArray::fromHex(bar).repeated(8);
        }
        QCOMPARE(barsErrorOf(frameOf(row), tightLayout(formatNamed("RGB24"), {64, 1}), 0), 0.0);
    }

    void metadataRowsAreLeftOut() {
        const QByteArray picture = scene::luma(16);
        const Region whole = withoutMetadataRows(viewOf(picture, "Y16", sceneSize));
        QCOMPARE(std::tuple(whole.y, whole.height), std::tuple(0, 200));
        const QByteArray framed = randomBytes(1312, 6) + picture.sliced(1312).chopped(656) + randomBytes(656, 7);
        const Region part = withoutMetadataRows(viewOf(framed, "Y16", sceneSize));
        QCOMPARE(std::tuple(part.y, part.height), std::tuple(2, 197));
    }

    void formatsAreGroupedByWhatBytesCanShow() {
        QCOMPARE(namesOf(equivalentsOf(formatNamed("YVYU"))), "YUYV YVYU");
        QCOMPARE(namesOf(equivalentsOf(formatNamed("Z16"))), "Y16 Z16");
        QVERIFY(!areEquivalent(formatNamed("YUYV"), formatNamed("UYVY")));
        const auto grey = std::ranges::find(rowPackings(), &formatNamed("GREY"), &RowPacking::representative);
        QVERIFY(grey != rowPackings().end());
        QCOMPARE(std::ranges::count(grey->members, &equivalentsOf(formatNamed("NV12"))), 1);
        QCOMPARE(std::ranges::count(grey->members, &equivalentsOf(formatNamed("M420"))), 0);
    }

    void rareAndDeepFormatsPayMore() {
        QCOMPARE_LT(priorPenaltyOf(formatNamed("RGB24")), priorPenaltyOf(formatNamed("HSV24")));
        QCOMPARE_LT(priorPenaltyOf(formatNamed("Y10")), priorPenaltyOf(formatNamed("Y12")));
        QCOMPARE(priorPenaltyOf(formatNamed("NV21")), priorPenaltyOf(formatNamed("NV12")));
    }
};

} // namespace framescope::test

REGISTER_SUITE(MeasuresTest)
#include "measures_test.moc"
