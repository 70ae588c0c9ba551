#include "core/analysis/histogram.hpp"

#include "core/analysis/sample_walk.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace framescope {
namespace {

template <class Function>
double meanOf(const Histogram& histogram, Function function) {
    double sum = 0;
    for (int value = 0; value < std::ssize(histogram.counts); ++value) {
        sum += function(value) * static_cast<double>(histogram.counts[value]);
    }
    return sum / static_cast<double>(std::max<std::int64_t>(histogram.total(), 1));
}

} // namespace

double Histogram::mean() const {
    return meanOf(*this, [](int value) { return value; });
}

double Histogram::deviation() const {
    return std::sqrt(meanOf(*this, [centre = mean()](int value) { return (value - centre) * (value - centre); }));
}

std::int64_t Histogram::countWithBit(int bit) const {
    std::int64_t count = 0;
    for (int value = 0; value < std::ssize(counts); ++value) {
        if (((value >> bit) & 1) != 0) {
            count += counts[value];
        }
    }
    return count;
}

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
