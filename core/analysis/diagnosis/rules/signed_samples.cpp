// Two's complement samples are read as unsigned, or the reverse, which flips their top bit. In 8 bits, the slope
// 126 127 128 129 then reads as 254 255 0 1, and black lies at 128. There are three signs of that, for three kinds of
// picture.

#include "core/analysis/diagnosis/fixes.hpp"
#include "core/analysis/diagnosis/rules.hpp"
#include "core/analysis/measures/statistics.hpp"

#include <algorithm>
#include <cstdlib>
#include <numeric>

namespace framescope::diagnosis {
namespace {

struct SignOfFlip {
    Finding::Severity severity = Fault;
    std::string sentence;
};

/// The range of the samples, and the parts of it that the signs speak of.
struct SampleRange {
    explicit SampleRange(int depth) : size(1 << depth), middle(size / 2), nearby(size / nearbyParts) {}

    [[nodiscard]] bool changesHalf(Neighbours pair) const { return (pair.left < middle) != (pair.right < middle); }

    static constexpr int nearbyParts = 16; ///< Tuned.
    int size;
    int middle;
    int nearby; ///< Values that differ by less than this are near each other.
};

/// How neighbours get from one half of the range to the other.
struct HalfChanges {
    int all = 0;
    int crossings = 0; ///< By a small step through the middle.
    int wraps = 0;     ///< By a jump from one end to the other.
};

HalfChanges halfChangesOf(const Evidence& evidence) {
    constexpr double minDrawnShare = 0.9; // Of the wraps, that are of one size; tuned.
    const SampleRange range(evidence.depth());
    HalfChanges changes;
    std::vector<int> wrapsBySize(range.nearby);
    for (const Neighbours pair : evidence.neighbours) {
        if (!range.changesHalf(pair)) {
            continue;
        }
        const int step = std::abs(pair.left - pair.right);
        ++changes.all;
        if (step < range.nearby) {
            ++changes.crossings;
        } else if (range.size - step < range.nearby) {
            ++wrapsBySize[range.size - step];
        }
    }
    changes.wraps = std::reduce(wrapsBySize.begin(), wrapsBySize.end());
    // Text and graphics put one black beside one white, which is no wrap. Chroma, though, can rest beside neutral.
    if (!evidence.view.format().has(Component::Cb)) {
        const int commonest = std::ranges::max(wrapsBySize);
        const int fullSteps = wrapsBySize[1];
        const bool isDrawn = !evidence.isFromSensor && shareOf(commonest, changes.wraps) > minDrawnShare;
        changes.wraps -= isDrawn ? commonest : fullSteps;
    }
    return changes;
}

/// A smooth picture crosses the middle of its range in small steps. Signed data jumps from end to end instead.
std::optional<SignOfFlip> jumpsBetweenEnds(const Evidence& evidence) {
    constexpr int minWraps = 24;                 // Tuned.
    constexpr int minWrapsPerCrossing = 8;       // Tuned.
    constexpr int clearWrapsPerCrossing = 64;    // Tuned.
    constexpr int maxChangesPerWrap = 4;         // Tuned.
    constexpr int maxChangesPerWrapIfClear = 16; // Tuned.
    // Derived: two random values lie that near to opposite ends once in so many pairs.
    constexpr int pairsPerChanceWrap = SampleRange::nearbyParts * SampleRange::nearbyParts;
    const auto [changes, crossings, wraps] = halfChangesOf(evidence);
    const bool outnumberCrossings = wraps >= minWraps && wraps >= minWrapsPerCrossing * crossings;
    const bool isClear = wraps > clearWrapsPerCrossing * crossings;
    const bool areUsualChange = changes <= (isClear ? maxChangesPerWrapIfClear : maxChangesPerWrap) * wraps;
    const int chanceWraps = static_cast<int>(evidence.neighbours.size()) / pairsPerChanceWrap;
    const bool mayBeNoise = !evidence.isPhotographic && wraps < 2 * chanceWraps;
    if (!outnumberCrossings || !areUsualChange || mayBeNoise) {
        return std::nullopt;
    }
    return SignOfFlip{Fault,
                      fmt::format("Neighbouring pixels jump from one end of the range to the other in {} places, "
                                  "and pass through its middle in only {}.",
                                  wraps, crossings)};
}

/// Whether edges between the halves of the range mostly span more than half of it, as a chart's patches do not.
bool edgesAvoidMiddle(const Evidence& evidence) {
    constexpr int minLongPerShort = 4; // Tuned.
    const SampleRange range(evidence.depth());
    int longSteps = 0;
    int shortSteps = 0;
    for (const Neighbours pair : evidence.neighbours) {
        if (std::abs(pair.left - pair.right) > range.middle) {
            ++longSteps;
        } else if (range.changesHalf(pair)) {
            ++shortSteps;
        }
    }
    return longSteps > minLongPerShort * shortSteps;
}

/// Steep edges hide the jumps, but the histogram still runs on from the top of the range to the bottom, and is broken
/// in the middle, where black and white meet.
std::optional<SignOfFlip> histogramJoinsEnds(const Evidence& evidence) {
    constexpr int minAtEnd = 6;        // Samples; tuned.
    constexpr int maxRatioIfEven = 4;  // Between two counts that are of one size; tuned.
    constexpr int minRatioOfBreak = 8; // Tuned.
    const SampleRange range(evidence.depth());
    // Clipped values pile up at the true ends, so one 8-bit step is left out at each end and beside the middle.
    const int clip = std::max(range.size >> 8, 1 << evidence.fillerBits);
    const int bottom = evidence.countIn(clip, range.nearby);
    const int top = evidence.countIn(range.size - range.nearby, range.size - clip);
    const int clipped = std::max(evidence.countIn(0, clip), evidence.countIn(range.size - clip, range.size));
    const auto [emptierEnd, fullerEnd] = std::minmax({bottom, top});
    const bool areEndsJoined =
        emptierEnd >= minAtEnd && fullerEnd < maxRatioIfEven * emptierEnd && maxRatioIfEven * clipped < bottom + top;

    const int belowMiddle = evidence.countIn(range.middle - range.nearby, range.middle - clip);
    const int aboveMiddle = evidence.countIn(range.middle + clip, range.middle + range.nearby);
    const auto [emptierSide, fullerSide] = std::minmax({belowMiddle, aboveMiddle});
    const bool isMiddleBroken =
        fullerSide > minRatioOfBreak * (emptierSide + 1) || maxRatioIfEven * emptierSide < emptierEnd;
    if (!evidence.isFromSensor || !areEndsJoined || !isMiddleBroken || !edgesAvoidMiddle(evidence)) {
        return std::nullopt;
    }
    return SignOfFlip{Fault, fmt::format("The histogram runs on from its top end to its bottom end, and breaks at {}, "
                                         "the middle of the range.",
                                         range.middle)};
}

/// A dark picture never wraps. Its black shows instead, at the middle of the range or a sensor's pedestal above it.
std::optional<SignOfFlip> blackInTheMiddle(const Evidence& evidence) {
    // Bands of values, in 64ths of the range above its middle. All tuned.
    using Band = std::pair<int, int>;
    constexpr int parts = 64;
    constexpr Band belowBlackBand{-4, 0};
    constexpr Band blackBand{0, 1};
    constexpr Band nearBlackBand{1, 4};
    constexpr Band shadowBand{0, 6};
    constexpr Band highlightBand{16, 32};
    constexpr Band whiteBand{31, 32};
    // Ratios between their counts, and shares of all samples. All tuned.
    constexpr int minCliffRatio = 50;
    constexpr int maxNearBlackRatio = 20;
    constexpr double maxBelowBlackShare = 0.001;
    constexpr double minShadowShare = 1.0 / 3;
    constexpr double minHighlightShare = 0.005;
    constexpr int minSamplesPerWhite = 20;

    const Format& format = evidence.view.format();
    if (!evidence.isFromSensor || format.has(Component::Cb) || format.has(Component::Z)) {
        return std::nullopt;
    }
    const SampleRange range(evidence.depth());
    const auto countOf = [&](Band band) {
        const int part = range.size / parts;
        return evidence.countIn(range.middle + (band.first * part), range.middle + (band.second * part));
    };
    const int all = static_cast<int>(evidence.neighbours.size());
    const int belowBlack = countOf(belowBlackBand);
    const int black = countOf(blackBand);
    const int nearBlack = countOf(nearBlackBand);
    const bool goesOnAboveBlack = nearBlack < maxNearBlackRatio * black && nearBlack > black / maxNearBlackRatio;
    const bool isCliff = black > minCliffRatio * (belowBlack + 1) && goesOnAboveBlack;
    // Shadows crowd near black, and highlights trail far above them. A bright picture has it the other way round.
    const bool isShadowy =
        shareOf(belowBlack, all) < maxBelowBlackShare && shareOf(countOf(shadowBand), all) > minShadowShare;
    const bool hasHighlights =
        shareOf(countOf(highlightBand), all) > minHighlightShare && countOf(whiteBand) < all / minSamplesPerWhite;
    if (!isCliff && !isShadowy) {
        return std::nullopt;
    }
    return SignOfFlip{isCliff || hasHighlights ? Fault : Note,
                      fmt::format("The values start just at {}, the middle of the range, as a dark picture's start at "
                                  "black. Data line {} stuck at 1 would look the same.",
                                  range.middle, evidence.depth() - 1)};
}

Finding signFinding(const Evidence& evidence, const SignOfFlip& sign) {
    Layout layout = evidence.layout();
    layout.corrections.isSigned = !layout.corrections.isSigned;
    const bool isSigned = layout.corrections.isSigned;
    const std::string_view opening =
        sign.severity == Fault ? "The samples" : "Either the scene is an even grey, or the samples";
    const std::string_view claim =
        isSigned ? "are signed numbers, but are read as unsigned" : "are not signed numbers, but are read as signed";
    return {"signed",
            sign.severity,
            fmt::format("{} {}. {}", opening, claim, sign.sentence),
            {fixTo(evidence, isSigned ? "Read as signed" : "Read as unsigned", layout)}};
}

} // namespace

std::optional<Finding> findSignedSamples(const Evidence& evidence) {
    constexpr int minValues = 16; // Distinct ones; tuned.
    // Hue wraps around by its nature.
    if (evidence.depth() < 8 || evidence.distinctValues < minValues || evidence.view.format().family == Family::Hsv) {
        return std::nullopt;
    }
    for (const auto look : {&jumpsBetweenEnds, &histogramJoinsEnds, &blackInTheMiddle}) {
        if (const std::optional<SignOfFlip> sign = look(evidence)) {
            return signFinding(evidence, *sign);
        }
    }
    return std::nullopt;
}

} // namespace framescope::diagnosis
