#include "tests/bench/evaluation/scoring.hpp"
#include "tests/support/frames.hpp"
#include "tests/support/scene.hpp"

#include <algorithm>
#include <cmath>

namespace framescope::test {

/// A small, seeded evaluation on drawn pictures, which fails if guessing or diagnosis gets worse.
///
/// Each floor is one case below what is reached, since compilers round differently. When a change does better, raise
/// the floor. Never set a threshold by these cases: docs/diagnosis.md says how thresholds are tuned.
class AccuracyTest : public QObject {
    Q_OBJECT

    /// Soft light, hard-edged objects of different colours, and fine texture.
    static FrameView drawnPhoto(int variant) {
        constexpr Size size{480, 360};
        QByteArray pixels;
        for (int y = 0; y < size.height; ++y) {
            for (int column = 0; column < size.width; ++column) {
                const int x = column + (1000 * variant);
                const auto object =
                    static_cast<int>(std::floor((2.5 * scene::cloud(x, y, 83)) + scene::cloud(x, y, 29)));
                const double shade =
                    (0.3 * scene::cloud(x, y, 131)) + (0.1 * scene::cloud(x, y, 17)) + (0.05 * scene::cloud(x, y, 3));
                const double light = 0.45 + shade + (0.25 * std::sin(2.4 * object));
                for (int channel = 0; channel < 3; ++channel) {
                    const double tint = 1 + (0.25 * std::sin((1.7 * object) + (1.3 * channel) + variant));
                    pixels += static_cast<char>(std::lround(255 * std::clamp(light * tint, 0.0, 1.0)));
                }
            }
        }
        return viewOf(pixels, "RGB24", size);
    }

    [[nodiscard]] evaluation::Dice diceFor(int index) const {
        constexpr int maxWidth = 360;
        return {static_cast<std::uint32_t>(index), m_photos, maxWidth};
    }

    std::vector<FrameView> m_photos;

private slots:
    void initTestCase() {
#ifndef NDEBUG
        if (!qEnvironmentVariableIsSet("FRAMESCOPE_TEST_ACCURACY")) {
            QSKIP("This takes minutes unless it is optimised. Set FRAMESCOPE_TEST_ACCURACY to run it anyway.");
        }
#endif
        for (int variant = 0; variant < 3; ++variant) {
            m_photos.push_back(drawnPhoto(variant));
        }
    }

    void mostDumpsAreGuessed() {
        constexpr int cases = 40;
        int first = 0;
        int amongThree = 0;
        for (int index = 0; index < cases; ++index) {
            evaluation::Dice dice = diceFor(index);
            const evaluation::Dump dump = evaluation::unknownDump(dice);
            const int rank = evaluation::rankOfTruth(guessLayout(ByteSource::over(dump.bytes)), dump.layout);
            first += rank == 1 ? 1 : 0;
            amongThree += rank >= 1 && rank <= 3 ? 1 : 0;
        }
        qInfo("Of %d, %d are first and %d among three.", cases, first, amongThree);
        QCOMPARE_GE(first, 37);
        QCOMPARE_GE(amongThree, 37);
    }

    void nearlyAllFaultsAreFound() {
        constexpr int casesOfKind = 4;
        QStringList misses;
        int index = 1000;
        for (const evaluation::Injection& injection : evaluation::injections()) {
            for (int count = 0; count < casesOfKind; ++count, ++index) {
                evaluation::Dice dice = diceFor(index);
                const evaluation::Case faulty = injection.make(dice);
                if (!evaluation::findsFault(diagnose(faulty.diagnosisInput()), injection.kind, faulty)) {
                    misses += text(injection.kind);
                }
            }
        }
        qInfo("Missed: %s", misses.isEmpty() ? "none" : qPrintable(misses.join(", ")));
        QCOMPARE_LE(misses.size(), 1);
    }

    void fewHealthyFramesGetAFault() {
        constexpr int cases = 24;
        int falseFaults = 0;
        for (int index = 0; index < cases; ++index) {
            evaluation::Dice dice = diceFor(2000 + index);
            const evaluation::Case healthy = evaluation::healthyCase(dice);
            falseFaults += evaluation::hasFault(diagnose(healthy.diagnosisInput())) ? 1 : 0;
        }
        qInfo("%d of %d get a false fault.", falseFaults, cases);
        QCOMPARE_LE(falseFaults, 1);
    }
};

} // namespace framescope::test

REGISTER_SUITE(AccuracyTest)
#include "accuracy_test.moc"
