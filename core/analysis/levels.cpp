#include "core/analysis/levels.hpp"

#include "core/analysis/histogram.hpp"
#include "core/analysis/measures/picture_rows.hpp"
#include "core/analysis/measures/statistics.hpp"
#include "core/analysis/sample_walk.hpp"

#include <algorithm>

namespace framescope {

Levels fittedLevels(const FrameView& view) {
    constexpr double outliers = 0.0005; // Share of the samples at each end; tuned.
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
    if (levels.white <= levels.black) {
        return nominalLevels(view.format(), view.colorimetry());
    }
    return levels;
}

int sensorDepthFor(int value) {
    return std::max(8, roundUp(bitsToHold(value), 2));
}

std::optional<int> shallowerDepthOf(const FrameView& view) {
    const ColourModel model = view.format().model();
    if (view.format().toneDepth() != maxDepth || (model != ColourModel::Grey && model != ColourModel::Bayer)) {
        return std::nullopt;
    }
    std::uint16_t bitsSeen = 0;
    walkSamples(view, withoutMetadataRows(view), [&](const SampleRun run) {
        // A mosaic's row comes as several runs. The first is read with no step, which takes in all, and is vectorised.
        if (run.first != 0) {
            return;
        }
        std::uint16_t bits = 0;
        for (int x = 0; x < run.end; ++x) {
            bits |= run.values[x];
        }
        bitsSeen |= bits;
    });
    const int depth = sensorDepthFor(bitsSeen);
    if (bitsSeen == 0 || depth >= maxDepth) {
        return std::nullopt;
    }
    return depth;
}

} // namespace framescope
