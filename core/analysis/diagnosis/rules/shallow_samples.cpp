// The format has 16 bits, and the samples use only the lowest of them.

#include "core/analysis/diagnosis/fixes.hpp"
#include "core/analysis/diagnosis/rules.hpp"
#include "core/analysis/diagnosis/words.hpp"
#include "core/analysis/histogram.hpp"
#include "core/analysis/levels.hpp"
#include "core/analysis/measures/picture_rows.hpp"
#include "core/base/numbers.hpp"

#include <algorithm>

namespace framescope::diagnosis {

std::optional<Finding> findShallowSamples(const Evidence& evidence) {
    constexpr int minValues = 8;         // Distinct ones; tuned.
    constexpr double minTopShare = 0.98; // Of the smaller range; tuned.
    const FrameView& view = evidence.view;
    // A depth map's values are distances, which need not come near the top of any range.
    const bool isPicture = evidence.distinctValues >= minValues && !view.format().has(Component::Z);
    if (evidence.depth() != maxDepth || !hasUncorrectedWords(evidence) || !isPicture) {
        return std::nullopt;
    }
    int largest = 0;
    for (const Histogram& histogram : histogramsOf(view, withoutMetadataRows(view))) {
        if (histogram.component != Component::A) {
            largest = std::max(largest, histogram.maximum());
        }
    }
    const int bits = sensorDepthFor(largest);
    if (bits >= maxDepth) {
        return std::nullopt;
    }
    Finding finding{"bit-alignment",
                    Note,
                    fmt::format("No value exceeds {}, so the picture looks black. ", largest),
                    {alignmentFix(evidence, bits, 0)}};
    // Only a frame that reaches the top of the smaller range is sure not to be merely dark.
    if (largest >= minTopShare * largestValue(bits)) {
        finding.severity = Fault;
        finding.message += fmt::format("It is {}-bit data at the bottom of each 16-bit word.", bits);
    } else {
        finding.message +=
            fmt::format("Either the scene is very dark, or it is {}-bit data at the bottom of each word.", bits);
    }
    return finding;
}

} // namespace framescope::diagnosis
