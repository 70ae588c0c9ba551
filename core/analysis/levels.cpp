#include "core/analysis/levels.hpp"

#include "core/analysis/histogram.hpp"
#include "core/analysis/metadata_rows.hpp"
#include "core/analysis/sample_walk.hpp"

#include <bit>

namespace framescope {

Levels fittedLevels(const FrameView& view) {
    constexpr double outliers = 0.0005;
    const int top = largestValue(view.format().toneDepth());
    Levels levels{top, 0};
    for (const Histogram& histogram : histogramsOf(view, withoutMetadataRows(view))) {
        if (!carriesTone(histogram.component) || histogram.total() == 0) {
            continue;
        }
        const auto atToneDepth = [&](int value) {
            return static_cast<int>(std::int64_t{value} * top / largestValue(histogram.depth));
        };
        levels.black = std::min(levels.black, atToneDepth(histogram.quantile(outliers)));
        levels.white = std::max(levels.white, atToneDepth(histogram.quantile(1 - outliers)));
    }
    // A flat frame has nothing to stretch.
    return levels.white > levels.black ? levels : nominalLevels(view.format(), view.colorimetry());
}

std::optional<int> shallowerDepthOf(const FrameView& view) {
    const ColourModel model = view.format().model();
    if (view.format().toneDepth() != maxDepth || (model != ColourModel::Grey && model != ColourModel::Bayer)) {
        return std::nullopt;
    }
    std::uint16_t bitsSeen = 0;
    walkSamples(view, withoutMetadataRows(view), [&](const SampleRun run) {
        // Both colours of a Bayer row at once: this loop then has no stride, and is vectorised.
        std::uint16_t bits = 0;
        for (int x = 0; x < run.end && run.first == 0; ++x) {
            bits |= run.values[x];
        }
        bitsSeen |= bits;
    });
    // Sensors come in even depths from 8 bits up.
    const int depth = std::max(8, roundUp(static_cast<int>(std::bit_width(bitsSeen)), 2));
    return bitsSeen != 0 && depth < maxDepth ? std::optional(depth) : std::nullopt;
}

} // namespace framescope
