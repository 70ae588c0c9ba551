#include "core/analysis/bayer_greens.hpp"
#include "core/analysis/diagnosis/rules.hpp"

namespace framescope::diagnosis {

std::optional<Finding> findBayerOrder(const Evidence& evidence) {
    constexpr double clearRatio = 1.4;
    if (evidence.view.format().family != Family::Bayer || evidence.neighbours.size() < 1000) {
        return std::nullopt;
    }
    const DiagonalDifferences differences = diagonalDifferencesOf(evidence.view);
    if (differences.readAsGreen <= clearRatio * differences.readAsRedAndBlue + 0.1) {
        return std::nullopt;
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
