#include "core/analysis/bayer_greens.hpp"
#include "core/analysis/diagnosis/rules.hpp"

namespace framescope::diagnosis {
namespace {

std::optional<std::string> greensThatDiffer(const Evidence& evidence, double level) {
    constexpr double clearRatio = 1.4;
    // A dark, noisy frame takes longer runs. Those would also show the percent or two between a sensor's greens.
    for (const auto& [run, imbalance] : {std::pair{16, 0.0}, {128, 0.03}}) {
        const DiagonalDifferences differences = diagonalDifferencesOf(evidence.view, run);
        if (differences.readAsGreen > (clearRatio * differences.readAsRedAndBlue) + 0.1 + (imbalance * level)) {
            return fmt::format("they differ by {:.1f} on average, and those read as green by {:.1f}",
                               differences.readAsRedAndBlue, differences.readAsGreen);
        }
    }
    return std::nullopt;
}

} // namespace

std::optional<Finding> findBayerOrder(const Evidence& evidence) {
    if (evidence.view.format().family != Family::Bayer || evidence.neighbours.size() < 1000) {
        return std::nullopt;
    }
    const DiagonalDifferences differences = diagonalDifferencesOf(evidence.view, 128);
    std::optional<std::string> reason = greensThatDiffer(evidence, differences.level);
    // Lamps make red or blue brighter than green, but never both, and by the very same amount everywhere.
    if (!reason && evidence.isFromSensor && differences.greenExcess < -0.1 * differences.level &&
        differences.readAsRedAndBlue < std::min(1.2 * differences.readAsGreen, -0.5 * differences.greenExcess)) {
        reason = "they agree with each other, and both are brighter than those read as green";
    }
    if (!reason) {
        return std::nullopt;
    }
    Finding finding{"bayer-order", Fault,
                    fmt::format("The sites read as red and blue are the two greens: {}. The bytes cannot tell which of "
                                "the others is red; choose by the colours.",
                                *reason)};
    for (const Format* format : withOtherGreens(*evidence.layout().format)) {
        finding.fixes.push_back(
            evidence.fix(fmt::format("Read as {}", format->name), [&](Layout& fixed) { fixed.format = format; }));
    }
    return finding;
}

} // namespace framescope::diagnosis
