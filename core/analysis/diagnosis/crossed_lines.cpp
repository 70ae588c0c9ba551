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

Smoothing smoothingBySwap(const Evidence& evidence, const Fix& fix, int low, int high) {
    if (evidence.depth() >= 8) {
        const auto swapped = [&](int value) {
            return static_cast<std::uint16_t>(value ^
                                              ((((value >> low) ^ (value >> high)) & 1) * ((1 << low) | (1 << high))));
        };
        return smoothingOf(evidence.neighbours, [&](std::size_t index) {
            return Neighbours{swapped(evidence.neighbours[index].left), swapped(evidence.neighbours[index].right)};
        });
    }
    const std::optional<FrameView> view = evidence.viewUnder(fix);
    const std::vector<Neighbours> pairs = view ? neighboursIn(*view) : evidence.neighbours;
    return smoothingOf(evidence.neighbours, [&](std::size_t index) { return pairs[index]; });
}

} // namespace

std::optional<Finding> findCrossedLines(const Evidence& evidence) {
    constexpr double clearSignificance = 6;
    if (!evidence.isPhotographic() || (evidence.depth() < 8 && !evidence.crossesBusAsBytes())) {
        return std::nullopt;
    }
    const bool carriesBytes = evidence.depth() < 8;
    // On a bus of bytes, lines of equal weight in different components trade places with little effect.
    double best = carriesBytes ? 0.03 : 0.015;
    // Once repaired, a picture is clearly smoother from pixel to pixel than across the frame. A zone plate is not.
    constexpr double leastSmoothness = 1;
    best = std::max(best, leastSmoothness + smoothingOf(evidence.neighbours, [&](std::size_t index) {
                                                return Neighbours{evidence.neighbours[index].left,
                                                                  evidence.neighbours[index].distant};
                                            }).mean);
    std::optional<Finding> finding;
    // Far below the top, lines carry only noise or the rounding of synthetic ramps.
    for (int high = std::max(2, evidence.depth() - 8); high < std::max(evidence.depth(), 8); ++high) {
        // Moving a live bit into a filler's place smooths any picture.
        for (int low = carriesBytes ? 0 : evidence.fillerBits; low < high; ++low) {
            const Fix fix = evidence.fix(fmt::format("Swap bits {} and {}", low, high),
                                         [&](Layout& fixed) { fixed.corrections.swapBits.emplace_back(low, high); });
            if (const Smoothing smoothing = smoothingBySwap(evidence, fix, low, high);
                smoothing.mean > best && smoothing.significance > clearSignificance) {
                best = smoothing.mean;
                finding = {"crossed-lines",
                           Fault,
                           fmt::format("Data lines {} and {} are exchanged, which draws false contours. Swapping them "
                                       "back makes the steps "
                                       "between neighbours {:.0f}% smaller.",
                                       low, high, std::ceil(100 * (1 - std::exp2(-best)))),
                           {fix}};
            }
        }
    }
    return finding;
}

} // namespace framescope::diagnosis
