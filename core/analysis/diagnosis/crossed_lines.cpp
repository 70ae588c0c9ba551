#include "core/analysis/diagnosis/rules.hpp"

#include <cmath>

namespace framescope::diagnosis {
namespace {

/// Steps count by their number of bits, so that the many small ones outweigh the few real edges.
float sizeOfStep(Neighbours pair) {
    static const std::vector<float> sizes = [] {
        std::vector<float> table(std::size_t{1} << maxDepth);
        for (std::size_t step = 0; step < table.size(); ++step) {
            table[step] = std::log2(static_cast<float>(1 + step));
        }
        return table;
    }();
    return sizes[std::abs(pair.left - pair.right)];
}

struct Smoothing {
    double mean = 0;         ///< Bits for each step.
    double significance = 0; ///< In standard errors.
};

template <class Changed>
Smoothing smoothingOf(const std::vector<Neighbours>& pairs, Changed changed) {
    double sum = 0;
    double squares = 0;
    for (std::size_t index = 0; index < pairs.size(); ++index) {
        const double gain = sizeOfStep(pairs[index]) - sizeOfStep(changed(index));
        sum += gain;
        squares += gain * gain;
    }
    return {sum / static_cast<double>(pairs.size()), squares > 0 ? sum / std::sqrt(squares) : 0};
}

std::vector<Neighbours> neighboursAfterSwap(const Evidence& evidence, const Fix& fix, int low, int high) {
    if (evidence.depth() < 8) {
        const std::optional<FrameView> view = evidence.viewUnder(fix);
        return view ? neighboursIn(*view) : evidence.neighbours;
    }
    std::vector<Neighbours> pairs = evidence.neighbours;
    for (Neighbours& pair : pairs) {
        for (std::uint16_t* value : {&pair.left, &pair.right, &pair.distant}) {
            *value ^=
                static_cast<std::uint16_t>((((*value >> low) ^ (*value >> high)) & 1) * ((1 << low) | (1 << high)));
        }
    }
    return pairs;
}

/// How much a histogram's neighbouring bins differ beyond chance. Noise hides false contours, but cannot hide this.
double jaggednessOf(const std::vector<Neighbours>& pairs, int depth, int droppedBits) {
    std::vector<int> counts(std::size_t{1} << (depth - droppedBits));
    for (const Neighbours pair : pairs) {
        ++counts[std::min<std::size_t>(pair.left >> droppedBits, counts.size() - 1)];
    }
    double sum = 0;
    // Clipping fills the first and last bins.
    for (std::size_t bin = 2; bin + 2 < counts.size(); ++bin) {
        const double bend = std::sqrt(counts[bin - 1]) - (2 * std::sqrt(counts[bin])) + std::sqrt(counts[bin + 1]);
        sum += std::log1p(std::max(0.0, (bend * bend) - 6));
    }
    return sum;
}

/// If the reading itself exchanges the two lines, the fix is to stop that.
Fix lineSwappingFix(const Evidence& evidence, int low, int high) {
    const std::vector<std::pair<int, int>>& swaps = evidence.layout().corrections.swapBits;
    if (!swaps.empty() && (swaps.back() == std::pair(low, high) || swaps.back() == std::pair(high, low))) {
        return evidence.fix(fmt::format("Stop swapping bits {} and {}", low, high),
                            [](Layout& fixed) { fixed.corrections.swapBits.pop_back(); });
    }
    return evidence.fix(fmt::format("Swap bits {} and {}", low, high),
                        [&](Layout& fixed) { fixed.corrections.swapBits.emplace_back(low, high); });
}

constexpr double clearSignificance = 6;

/// The less the neighbours say, the more the histogram must.
bool isClearlyEvened(double evened, double jaggedness, Smoothing smoothing) {
    return evened > (smoothing.significance > clearSignificance ? 5 : 10) &&
           evened > (smoothing.significance > 3 ? 0.4 : 0.7) * jaggedness;
}

} // namespace

std::optional<Finding> findCrossedLines(const Evidence& evidence) {
    const bool carriesBytes = evidence.depth() < 8;
    if (!evidence.isFromSensor || (carriesBytes && !evidence.crossesBusAsBytes())) {
        return std::nullopt;
    }
    // Once repaired, a picture is clearly smoother from pixel to pixel than across the frame. A zone plate is not.
    constexpr double leastSmoothness = 1;
    const double roughness = smoothingOf(evidence.neighbours, [&](std::size_t index) {
                                 return Neighbours{evidence.neighbours[index].left, evidence.neighbours[index].distant};
                             }).mean;
    // On a bus of bytes, lines of equal weight in different components trade places with little effect.
    const double clearSmoothing = std::max(carriesBytes ? 0.03 : 0.015, leastSmoothness + roughness);
    const int lines = std::max(evidence.depth(), 8);
    const int droppedBits = std::max(lines - 9, evidence.fillerBits);
    const double jaggedness = jaggednessOf(evidence.neighbours, lines, droppedBits);
    double best = 0;
    std::optional<Finding> finding;
    // Far below the top, lines carry only noise or the rounding of synthetic ramps.
    for (int high = std::max(2, evidence.depth() - 8); high < lines; ++high) {
        // Moving a live bit into a filler's place smooths any picture.
        for (int low = carriesBytes ? 0 : evidence.fillerBits; low < high; ++low) {
            const Fix fix = lineSwappingFix(evidence, low, high);
            const std::vector<Neighbours> pairs = neighboursAfterSwap(evidence, fix, low, high);
            const Smoothing smoothing =
                smoothingOf(evidence.neighbours, [&](std::size_t index) { return pairs[index]; });
            if (smoothing.significance < 0) {
                continue;
            }
            const double evened = jaggedness - jaggednessOf(pairs, lines, droppedBits);
            const bool isClear = (evidence.isPhotographic && smoothing.mean > clearSmoothing &&
                                  smoothing.significance > clearSignificance) ||
                                 (low >= droppedBits && isClearlyEvened(evened, jaggedness, smoothing));
            if (const double merit = smoothing.mean + (0.3 * evened / (jaggedness + 20)); isClear && merit > best) {
                best = merit;
                finding = {"crossed-lines",
                           Fault,
                           fmt::format("Data lines {} and {} are exchanged, which draws false contours. Swapping them "
                                       "back makes the steps between neighbours {:.0f}% smaller.",
                                       low, high, std::ceil(100 * (1 - std::exp2(-smoothing.mean)))),
                           {fix}};
            }
        }
    }
    return finding;
}

} // namespace framescope::diagnosis
