// The two greens of a Bayer cell see the same light. If the sites read as red and blue agree better, they are the
// greens.

#include "core/analysis/diagnosis/fixes.hpp"
#include "core/analysis/diagnosis/rules.hpp"
#include "core/analysis/measures/bayer_greens.hpp"

namespace framescope::diagnosis {
namespace {

/// `tolerance` is how much true greens may differ, in stored values.
bool greensDiffer(const DiagonalDifferences& differences, double tolerance) {
    constexpr double clearRatio = 1.4;    // Tuned.
    constexpr double minDifference = 0.1; // Stored values; tuned.
    return differences.readAsGreen > (clearRatio * differences.readAsRedAndBlue) + minDifference + tolerance;
}

/// Coloured light can make red or blue brighter than green. It does not make both brighter, and equal everywhere.
bool othersAreBrightAndEqual(const DiagonalDifferences& differences) {
    constexpr double minExcess = 0.1;        // Share of the mean level; tuned.
    constexpr double maxRatioToGreens = 1.2; // Tuned.
    constexpr double maxShareOfExcess = 0.5; // Tuned.
    const double excess = -differences.greenExcess;
    const bool areBrighter = excess > minExcess * differences.level;
    const bool areEqual = differences.readAsRedAndBlue < maxRatioToGreens * differences.readAsGreen &&
                          differences.readAsRedAndBlue < maxShareOfExcess * excess;
    return areBrighter && areEqual;
}

std::string greensSentence(const DiagonalDifferences& differences) {
    return fmt::format("They differ by only {:.1f} on average, while those read as green differ by {:.1f}.",
                       differences.readAsRedAndBlue, differences.readAsGreen);
}

std::optional<std::string> signOfOtherGreens(const Evidence& evidence) {
    // A share of the mean level; tuned. Long runs also show the percent or two between a healthy sensor's greens.
    constexpr double greenImbalance = 0.03;
    const DiagonalDifferences overShortRuns = diagonalDifferencesOf(evidence.view, shortBayerRun);
    if (greensDiffer(overShortRuns, 0)) {
        return greensSentence(overShortRuns);
    }
    const DiagonalDifferences overLongRuns = diagonalDifferencesOf(evidence.view, longBayerRun);
    if (greensDiffer(overLongRuns, greenImbalance * overLongRuns.level)) {
        return greensSentence(overLongRuns);
    }
    if (evidence.isFromSensor && othersAreBrightAndEqual(overLongRuns)) {
        return "They agree with each other, and both are brighter than those read as green.";
    }
    return std::nullopt;
}

} // namespace

std::optional<Finding> findBayerOrder(const Evidence& evidence) {
    if (evidence.view.format().family != Family::Bayer || evidence.neighbours.size() < minNeighbours) {
        return std::nullopt;
    }
    const std::optional<std::string> sign = signOfOtherGreens(evidence);
    if (!sign) {
        return std::nullopt;
    }
    Finding finding{"bayer-order", Fault,
                    fmt::format("The pixels read as red and blue are the two greens. {} The bytes cannot tell which of "
                                "the others is red; choose by the colours.",
                                *sign)};
    for (const Format* format : withOtherGreens(*evidence.layout().format)) {
        finding.fixes.push_back(formatFix(evidence, *format, evidence.layout().corrections));
    }
    return finding;
}

} // namespace framescope::diagnosis
