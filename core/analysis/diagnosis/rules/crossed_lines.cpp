// Two data lines of a parallel bus are exchanged. With lines 5 and 6 crossed, the slope 31 32 33 reads as 31 64 65: a
// false contour. Every pair of lines is swapped back in turn, and judged by two things: whether neighbours then differ
// less, and whether the histogram is then less jagged.

#include "core/analysis/diagnosis/fixes.hpp"
#include "core/analysis/diagnosis/rules.hpp"

#include <algorithm>
#include <cmath>

namespace framescope::diagnosis {
namespace {

/// Steps count by their number of bits, so that the many small ones outweigh the few real edges.
float bitsOfStep(Neighbours pair) {
    static const std::vector<float> table = [] {
        std::vector<float> bits(std::size_t{1} << maxDepth);
        for (std::size_t step = 0; step < bits.size(); ++step) {
            bits[step] = std::log2(static_cast<float>(1 + step));
        }
        return bits;
    }();
    return table[std::abs(pair.left - pair.right)];
}

/// How much smaller the steps between neighbours become.
struct Smoothing {
    double mean = 0;   ///< In bits a step.
    double zScore = 0; ///< Of a paired test, in standard errors.
};

Smoothing smoothingBetween(const std::vector<Neighbours>& before, const std::vector<Neighbours>& after) {
    double sum = 0;
    double squares = 0;
    for (std::size_t index = 0; index < before.size(); ++index) {
        const double gain = bitsOfStep(before[index]) - bitsOfStep(after[index]);
        sum += gain;
        squares += gain * gain;
    }
    return {.mean = sum / static_cast<double>(before.size()), .zScore = squares > 0 ? sum / std::sqrt(squares) : 0};
}

/// How much a histogram's neighbouring bins differ beyond chance. Noise hides false contours, but cannot hide this.
double jaggednessOf(const std::vector<Neighbours>& pairs, int depth, int droppedBits) {
    // Derived: the root of a Poisson count has a variance of 1/4 (Anscombe), so a second difference has 6/4. This is
    // the square of two such standard deviations.
    constexpr double chanceSquare = 6;
    std::vector<int> counts(std::size_t{1} << (depth - droppedBits));
    for (const Neighbours pair : pairs) {
        ++counts[std::min<std::size_t>(pair.left >> droppedBits, counts.size() - 1)];
    }
    double sum = 0;
    // The first and last bins are left out, since clipping fills them.
    for (std::size_t bin = 2; bin + 2 < counts.size(); ++bin) {
        const double bend = std::sqrt(counts[bin - 1]) - (2 * std::sqrt(counts[bin])) + std::sqrt(counts[bin + 1]);
        sum += std::log1p(std::max(0.0, (bend * bend) - chanceSquare));
    }
    return sum;
}

std::uint16_t withBitsSwapped(std::uint16_t value, int low, int high) {
    const int differs = ((value >> low) ^ (value >> high)) & 1;
    return static_cast<std::uint16_t>(value ^ (differs << low) ^ (differs << high));
}

/// If the reading itself exchanges the two lines, the fix is to stop that.
Fix lineSwapFix(const Evidence& evidence, int low, int high) {
    Layout layout = evidence.layout();
    std::vector<std::pair<int, int>>& swaps = layout.corrections.swapBits;
    if (!swaps.empty() && (swaps.back() == std::pair(low, high) || swaps.back() == std::pair(high, low))) {
        swaps.pop_back();
        return fixTo(evidence, fmt::format("Stop swapping bits {} and {}", low, high), layout);
    }
    swaps.emplace_back(low, high);
    return fixTo(evidence, fmt::format("Swap bits {} and {}", low, high), layout);
}

/// A swap that clearly repairs the picture.
struct LineSwap {
    int low = 0;
    int high = 0;
    double smoothing = 0; ///< In bits a step.
    double merit = 0;     ///< The same, with a bonus for a smoother histogram.
};

/// Holds what the frame is like as it is, to judge swaps against.
class SwapJudge {
public:
    explicit SwapJudge(const Evidence& evidence)
        : m_evidence(&evidence), m_lines(std::max(evidence.depth(), 8)),
          m_droppedBits(std::max(m_lines - histogramBits, evidence.fillerBits)),
          m_jaggedness(jaggednessOf(evidence.neighbours, m_lines, m_droppedBits)),
          m_minSmoothing(minSmoothingFor(evidence)) {}

    [[nodiscard]] int lines() const { return m_lines; }

    /// Empty unless the swap clearly helps.
    [[nodiscard]] std::optional<LineSwap> judge(int low, int high) const {
        constexpr double histogramWeight = 0.3; // Bits a step, for removing all jaggedness; tuned.
        constexpr double chanceJaggedness = 20; // Tuned. It keeps small amounts from counting in full.
        const std::vector<Neighbours> swapped = neighboursAfterSwap(low, high);
        const Smoothing smoothing = smoothingBetween(m_evidence->neighbours, swapped);
        if (smoothing.zScore < 0) {
            return std::nullopt;
        }
        const double evened = m_jaggedness - jaggednessOf(swapped, m_lines, m_droppedBits);
        const bool smoothsPicture =
            m_evidence->isPhotographic && smoothing.mean > m_minSmoothing && smoothing.zScore > clearZScore;
        const bool smoothsHistogram = low >= m_droppedBits && isClearlyEvened(evened, smoothing);
        if (!smoothsPicture && !smoothsHistogram) {
            return std::nullopt;
        }
        const double bonus = histogramWeight * evened / (m_jaggedness + chanceJaggedness);
        return LineSwap{.low = low, .high = high, .smoothing = smoothing.mean, .merit = smoothing.mean + bonus};
    }

private:
    static constexpr int histogramBits = 9;  ///< Tuned. Finer bins would hold too few samples.
    static constexpr double clearZScore = 6; ///< Tuned.

    /// In bits a step.
    static double minSmoothingFor(const Evidence& evidence) {
        constexpr double minOfSamples = 0.015; // Tuned.
        // Tuned. On a bus of bytes, lines of equal weight in different components trade places with little effect.
        constexpr double minOfBytes = 0.03;
        // Tuned. Once repaired, a picture is this much smoother between neighbours than across the frame. A zone
        // plate is not.
        constexpr double minLeadOverDistant = 1;
        std::vector<Neighbours> distant = evidence.neighbours;
        for (Neighbours& pair : distant) {
            pair.right = pair.distant;
        }
        const double lead = smoothingBetween(distant, evidence.neighbours).mean;
        return std::max(evidence.depth() < 8 ? minOfBytes : minOfSamples, minLeadOverDistant - lead);
    }

    [[nodiscard]] std::vector<Neighbours> neighboursAfterSwap(int low, int high) const {
        // A line of a bus of bytes carries bits of several samples, so the frame must be read again.
        if (m_evidence->depth() < 8) {
            const std::optional<FrameView> view =
                m_evidence->viewUnder(lineSwapFix(*m_evidence, low, high).reading.layout);
            return view ? neighboursIn(*view) : m_evidence->neighbours;
        }
        std::vector<Neighbours> pairs = m_evidence->neighbours;
        for (Neighbours& pair : pairs) {
            pair.left = withBitsSwapped(pair.left, low, high);
            pair.right = withBitsSwapped(pair.right, low, high);
        }
        return pairs;
    }

    /// The less the neighbours say, the more of the jaggedness must go.
    [[nodiscard]] bool isClearlyEvened(double evened, Smoothing smoothing) const {
        // All tuned.
        constexpr double minAmount = 10;
        constexpr double minAmountIfClear = 5;
        constexpr double likelyZScore = 3;
        constexpr double minShare = 0.7;
        constexpr double minShareIfLikely = 0.4;
        const double amount = smoothing.zScore > clearZScore ? minAmountIfClear : minAmount;
        const double share = smoothing.zScore > likelyZScore ? minShareIfLikely : minShare;
        return evened > amount && evened > share * m_jaggedness;
    }

    const Evidence* m_evidence;
    int m_lines;
    int m_droppedBits; ///< The low bits that the histogram leaves out.
    double m_jaggedness;
    double m_minSmoothing;
};

} // namespace

std::optional<Finding> findCrossedLines(const Evidence& evidence) {
    // Tuned. Further below the top, lines carry only noise or the rounding of synthetic ramps.
    constexpr int topLinesTried = 8;
    if (!evidence.showsDataLines()) {
        return std::nullopt;
    }
    const SwapJudge judge(evidence);
    // Moving a live bit into a filler's place smooths any picture.
    const int lowestLine = evidence.depth() < 8 ? 0 : evidence.fillerBits;
    LineSwap best;
    for (int high = std::max(2, evidence.depth() - topLinesTried); high < judge.lines(); ++high) {
        for (int low = lowestLine; low < high; ++low) {
            const std::optional<LineSwap> swap = judge.judge(low, high);
            if (swap && swap->merit > best.merit) {
                best = *swap;
            }
        }
    }
    if (best.merit == 0) {
        return std::nullopt;
    }
    const double percentSmaller = std::ceil(100 * (1 - std::exp2(-best.smoothing)));
    return Finding{"crossed-lines",
                   Fault,
                   fmt::format("Data lines {} and {} are exchanged, which draws false contours. Swapping them back "
                               "makes the steps between neighbouring pixels {:.0f}% smaller.",
                               best.low, best.high, percentSmaller),
                   {lineSwapFix(evidence, best.low, best.high)}};
}

} // namespace framescope::diagnosis
