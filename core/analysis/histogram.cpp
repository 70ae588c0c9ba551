#include "core/analysis/histogram.hpp"

#include "core/analysis/sample_walk.hpp"

#include <numeric>

namespace framescope {

std::int64_t Histogram::total() const {
    return std::reduce(counts.begin(), counts.end());
}

int Histogram::quantile(double share) const {
    const std::int64_t all = total();
    const std::int64_t skipped = std::min(all - 1, static_cast<std::int64_t>(share * static_cast<double>(all)));
    std::int64_t seen = 0;
    for (int value = 0; value < std::ssize(counts); ++value) {
        seen += counts[value];
        if (seen > skipped) {
            return value;
        }
    }
    return 0;
}

std::vector<Histogram> histogramsOf(const FrameView& view, Region region) {
    std::vector<Histogram> histograms;
    for (const Component component : view.format().namedComponents()) {
        const int depth = view.format().depthOf(component);
        histograms.push_back({component, depth, std::vector<std::int64_t>(std::size_t{1} << depth)});
    }
    walkSamples(view, region, [&](const SampleRun run) {
        std::int64_t* counts = std::ranges::find(histograms, run.component, &Histogram::component)->counts.data();
        for (int x = run.first; x < run.end; x += run.step) {
            ++counts[run.values[x]];
        }
    });
    return histograms;
}

} // namespace framescope
