#include "core/analysis/guessing/bars_search.hpp"

#include "core/analysis/colour_bars.hpp"
#include "core/analysis/guessing/frame_shapes.hpp"
#include "core/analysis/guessing/periodicity.hpp"
#include "core/base/numbers.hpp"
#include "core/format/table.hpp"

namespace framescope {
namespace {

constexpr int narrowestBar = 4;
constexpr int fewestBarRows = 8;

std::optional<double> errorOf(ByteSpan head, const Layout& layout) {
    const Frame frame{.bytes = head};
    // A frame may be longer than the head, and then only its top is there in every plane.
    const int last = measure(layout)->pixelBytes <= std::ssize(head) ? layout.size.height - 1 : 1;
    return barsErrorOf(frame, layout, 0) ? barsErrorOf(frame, layout, last) : std::nullopt;
}

/// Zero padding looks like more of the black bar, so the white bar's width tells where it starts.
int widthOfBars(ByteSpan head, const Layout& layout) {
    const Result<FrameView> view = FrameView::open({.bytes = head}, {layout});
    if (!view) {
        return 0;
    }
    const std::vector<std::uint32_t> row = screenRowOf(*view, 0);
    auto white = static_cast<int>(std::ranges::adjacent_find(row, std::not_equal_to<>()) - row.begin()) + 1;
    white = layout.format->family == Family::Bayer ? roundUp(white, 2) : white;
    if (white < narrowestBar || barCount * (white - 1) > layout.size.width) {
        return 0;
    }
    return barCount * (white + 1) > layout.size.width ? layout.size.width : barCount * white;
}

/// Frames of one plane run on unmarked, so only their proportions can part them. `rows` is 0 in an endless stream.
std::vector<BarsMatch> likeliestHeights(const GuessInput& input, const BarsMatch& match, std::int64_t rows) {
    const ReadOptions& known = input.known();
    if (known.size || known.frameSize.value_or(0) != 0) {
        BarsMatch cut = match;
        cut.layout.size.height = known.size
                                     ? known.size->height
                                     : static_cast<int>(std::min(*known.frameSize / match.layout.strides[0], maxSide));
        return {cut};
    }
    constexpr std::size_t mostHeights = 3;
    const int width = match.layout.size.width;
    std::vector<BarsMatch> matches;
    for (int height = fewestBarRows; height <= std::min<std::int64_t>(rows != 0 ? rows : width, maxSide); ++height) {
        if (rows % height == 0) {
            BarsMatch& cut = matches.emplace_back(match);
            cut.layout.size.height = height;
            const bool isCommonest = 4 * height == 3 * width || 16 * height == 9 * width;
            cut.evidence = evidenceOfProportions(cut.layout.size) + (height == rows ? 2 : 0) + (isCommonest ? 0.5 : 0);
        }
    }
    std::ranges::stable_sort(matches, std::greater<>(), &BarsMatch::evidence);
    matches.resize(std::min(matches.size(), mostHeights));
    return matches;
}

std::vector<BarsMatch> matchesAt(const GuessInput& input, Repetition repetition, const Format& format,
                                 std::int64_t stride) {
    const ByteSpan head = input.storedHead().bytes;
    const std::int64_t length = input.wholeLength();
    const Plane& plane = format.planeSlots[0];
    const bool isRunningOn = format.planeCount == 1;
    const std::int64_t rows = repetition.extent / stride;
    const std::int64_t fullWidth = stride / plane.groupBytes * plane.groupPixels;
    if (isRunningOn != (repetition.extent == std::ssize(head)) || rows < fewestBarRows || fullWidth > maxSide) {
        return {};
    }
    Layout layout =
        input.layoutOf(format, {static_cast<int>(fullWidth), static_cast<int>(std::min(rows, maxSide))}, stride);
    if (isRunningOn && layout.frameSize != 0) {
        layout.size.height = static_cast<int>(std::min<std::int64_t>(layout.size.height, layout.frameSize / stride));
    }
    layout.size.width = widthOfBars(head, layout);
    const Result<Geometry> geometry = measure(layout);
    const bool fits = geometry && length % (isRunningOn ? stride : geometry->frameBytes) == 0;
    const std::optional<double> error = fits ? errorOf(head, layout) : std::nullopt;
    if (!error) {
        return {};
    }
    const BarsMatch match{layout, *error, evidenceOfProportions(layout.size)};
    return isRunningOn ? likeliestHeights(input, match, length / stride) : std::vector{match};
}

} // namespace

std::vector<BarsMatch> findColourBars(const GuessInput& input) {
    const Repetition repetition = repetitionOf(input.head());
    std::vector<BarsMatch> matches;
    if (!repetition.isOfRows()) {
        return matches;
    }
    for (const Format& format : allFormats()) {
        const int rowsInPeriod = format.family == Family::Bayer ? 2 : 1;
        if (repetition.period % rowsInPeriod == 0) {
            std::ranges::move(matchesAt(input, repetition, format, repetition.period / rowsInPeriod),
                              std::back_inserter(matches));
        }
    }
    return matches;
}

} // namespace framescope
