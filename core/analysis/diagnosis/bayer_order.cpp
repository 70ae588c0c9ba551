#include "core/analysis/bayer_greens.hpp"
#include "core/analysis/diagnosis/rules.hpp"

namespace framescope::diagnosis {

std::optional<Finding> findBayerOrder(const Evidence& evidence) {
    constexpr double clearRatio = 1.4;
    if (evidence.view.format().family != Family::Bayer || evidence.neighbours.size() < 1000) {
        return std::nullopt;
    }
    DiagonalDifferences differences = diagonalDifferencesOf(evidence.view);
    const auto areGreensApart = [&](double least) {
        return differences.readAsGreen > (clearRatio * differences.readAsRedAndBlue) + least;
    };
    if (!areGreensApart(0.1)) {
        // A dark, noisy frame takes longer runs. Those would also show the percent or two between a sensor's greens.
        constexpr int longRun = 128;
        constexpr double greenImbalance = 0.03;
        double sum = 0;
        for (const Neighbours pair : evidence.neighbours) {
            sum += pair.left;
        }
        differences = diagonalDifferencesOf(evidence.view, longRun);
        if (!areGreensApart(0.1 + (greenImbalance * sum / static_cast<double>(evidence.neighbours.size())))) {
            return std::nullopt;
        }
    }
    Finding finding{"bayer-order", Fault,
                    fmt::format("The sites read as red and blue are the two greens: they differ by {:.1f} on average, "
                                "and those read as green by {:.1f}. "
                                "The bytes cannot tell which of the others is red; choose by the colours.",
                                differences.readAsRedAndBlue, differences.readAsGreen)};
    for (const Format* format : withOtherGreens(*evidence.layout().format)) {
        finding.fixes.push_back(
            evidence.fix(fmt::format("Read as {}", format->name), [&](Layout& fixed) { fixed.format = format; }));
    }
    return finding;
}

} // namespace framescope::diagnosis
