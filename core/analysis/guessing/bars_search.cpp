#include "core/analysis/guessing/bars_search.hpp"

#include "core/analysis/guessing/frame_shapes.hpp"
#include "core/analysis/guessing/ranking.hpp"
#include "core/analysis/measures/colour_bars.hpp"
#include "core/analysis/measures/format_groups.hpp"
#include "core/analysis/measures/repetition.hpp"
#include "core/base/numbers.hpp"
#include "core/format/table.hpp"

#include <algorithm>
#include <iterator>

namespace framescope {
namespace {

/// A layout under which the source shows colour bars.
struct BarsMatch {
    Layout layout;
    double error = 0;    ///< The mean distance from the bars' colours, in screen levels.
    double evidence = 0; ///< For its height, in log-odds.
};

/// Empty unless the first row and the last both show bars.
std::optional<double> barsErrorOfFrame(const Frame& head, const Layout& layout) {
    if (!barsErrorOf(head, layout, 0)) {
        return std::nullopt;
    }
    // A frame may be longer than the head, and then only its top is there in every plane.
    const bool isWhole = measure(layout)->pixelBytes <= head.size();
    return barsErrorOf(head, layout, isWhole ? layout.size.height - 1 : 1);
}

/// Zero padding looks like more of the black bar, so the white bar's width tells where it starts. 0 for no bars.
int widthOfBars(const Frame& head, const Layout& layout) {
    const Result<FrameView> view = FrameView::open(head, {layout});
    if (!view) {
        return 0;
    }
    const std::vector<std::uint32_t> row = screenRowOf(*view, 0);
    auto white = static_cast<int>(std::ranges::adjacent_find(row, std::not_equal_to<>()) - row.begin()) + 1;
    if (layout.format->family == Family::Bayer) {
        white = roundUp(white, 2);
    }
    // Bars may differ by a pixel, where the width is no multiple of their number.
    const int fullWidth = layout.size.width;
    if (white < minBarWidth || barCount * (white - 1) > fullWidth) {
        return 0;
    }
    const bool fillsRow = barCount * (white + 1) > fullWidth;
    return fillsRow ? fullWidth : barCount * white;
}

/// The height of a frame of one plane, if it is given or follows from a given frame size.
std::optional<int> knownHeightOfBars(const ReadOptions& known, std::int64_t stride) {
    if (known.size) {
        return known.size->height;
    }
    if (known.frameSize.value_or(0) != 0) {
        return static_cast<int>(std::min(*known.frameSize / stride, maxSide));
    }
    return std::nullopt;
}

/// Frames of one plane run on unmarked, so only their proportions can part them. `rows` is 0 in an endless stream.
std::vector<BarsMatch> likeliestHeights(const BarsMatch& match, std::int64_t rows) {
    constexpr std::size_t maxHeights = 3;     // Tuned.
    constexpr double oneFrameEvidence = 2;    // Log-odds; tuned.
    constexpr double commonestEvidence = 0.5; // Log-odds for 4:3 or 16:9, beyond the other usual shapes; tuned.
    const int width = match.layout.size.width;
    const std::int64_t tallest = std::min<std::int64_t>(rows != 0 ? rows : width, maxSide);
    std::vector<BarsMatch> matches;
    for (int height = minFrameRows; height <= tallest; ++height) {
        if (rows % height != 0) {
            continue;
        }
        BarsMatch cut = match;
        cut.layout.size.height = height;
        cut.evidence = evidenceOfProportions(cut.layout.size);
        if (height == rows) {
            cut.evidence += oneFrameEvidence;
        }
        if (hasCommonestProportions(cut.layout.size)) {
            cut.evidence += commonestEvidence;
        }
        matches.push_back(cut);
    }
    std::ranges::stable_sort(matches, std::greater<>(), &BarsMatch::evidence);
    matches.resize(std::min(matches.size(), maxHeights));
    return matches;
}

std::vector<BarsMatch> barsMatchesAs(const Format& format, const GuessInput& input, Repetition repetition) {
    const int rowsInPeriod = format.family == Family::Bayer ? 2 : 1;
    const std::int64_t stride = repetition.period / rowsInPeriod;
    const Plane& plane = format.planeSlots[0];
    const std::int64_t fullWidth = stride / plane.groupBytes * plane.groupPixels;
    std::int64_t rows = std::min(repetition.extent / stride, maxSide);
    // With one plane the rows repeat to the very end. With more, they stop where the second plane starts.
    const bool runsOn = format.planeCount == 1;
    const bool repeatsToEnd = repetition.extent == std::ssize(input.head());
    if (repetition.period % rowsInPeriod != 0 || runsOn != repeatsToEnd || rows < minFrameRows || fullWidth > maxSide) {
        return {};
    }
    const std::optional<int> knownHeight = knownHeightOfBars(input.known(), stride);
    if (runsOn && knownHeight) {
        rows = *knownHeight;
    }
    Layout layout = input.layoutOf(format, {static_cast<int>(fullWidth), static_cast<int>(rows)}, stride);
    layout.size.width = widthOfBars(input.storedHead(), layout);
    const Result<Geometry> geometry = measure(layout);
    if (!geometry || input.wholeLength() % (runsOn ? stride : geometry->frameBytes) != 0) {
        return {};
    }
    const std::optional<double> error = barsErrorOfFrame(input.storedHead(), layout);
    if (!error) {
        return {};
    }
    const BarsMatch match{layout, *error, evidenceOfProportions(layout.size)};
    if (runsOn && !knownHeight) {
        return likeliestHeights(match, input.wholeLength() / stride);
    }
    return {match};
}

std::vector<BarsMatch> findBarsMatches(const GuessInput& input) {
    const Repetition repetition = repetitionOf(input.head());
    if (!repetition.isOfRows()) {
        return {};
    }
    const ReadOptions& known = input.known();
    std::vector<BarsMatch> matches;
    for (const Format& format : input.formatsToTry()) {
        std::ranges::move(barsMatchesAs(format, input, repetition), std::back_inserter(matches));
    }
    std::erase_if(matches, [&](const BarsMatch& match) {
        const Layout& layout = match.layout;
        return known.size.value_or(layout.size) != layout.size ||
               input.knownStride().value_or(layout.strides[0]) != layout.strides[0];
    });
    return matches;
}

/// In bits a byte.
double costOfBars(const BarsMatch& match) {
    constexpr double bitsPerLevel = 0.02;  // Bits a byte for a screen level of error; tuned.
    constexpr double paddingEvidence = -1; // Log-odds; tuned.
    const Layout& layout = match.layout;
    const bool isPadded = layout.strides[0] > rowBytesFor(layout.format->planeSlots[0], layout.size.width);
    const double evidence = match.evidence + (isPadded ? paddingEvidence : 0);
    return (bitsPerLevel * match.error) + priorPenaltyOf(*layout.format) - (bitsPerLogOdds * evidence);
}

} // namespace

Guess guessColourBars(const GuessInput& input) {
    const std::vector<BarsMatch> matches = findBarsMatches(input);
    // Known colours tell red from blue, so of a group of equivalent formats only those that show the bars count.
    const auto showsNoBars = [&](const Format* format) {
        return std::ranges::none_of(matches, [&](const BarsMatch& match) { return match.layout.format == format; });
    };
    std::vector<ScoredLayout> scored;
    for (const BarsMatch& match : matches) {
        const Format* commonest = *std::ranges::find_if_not(equivalentsOf(*match.layout.format), showsNoBars);
        if (match.layout.format == commonest) {
            scored.push_back({match.layout, costOfBars(match)});
        }
    }
    Guess guess = rankLayouts(std::move(scored), input);
    for (Candidate& candidate : guess.candidates) {
        std::erase_if(candidate.sameAs, showsNoBars);
    }
    return guess;
}

} // namespace framescope
