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

std::optional<BarsMatch> matchOf(ByteSpan head, const Layout& layout) {
    const Frame frame{.bytes = head};
    // A frame may be longer than the head, and then only its top is there in every plane.
    const int last = measure(layout)->pixelBytes <= std::ssize(head) ? layout.size.height - 1 : 1;
    const std::optional<double> error = barsErrorOf(frame, layout, last);
    return error && barsErrorOf(frame, layout, 0) ? std::optional(BarsMatch{layout, *error}) : std::nullopt;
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

/// Frames of one plane run on unmarked, so only their proportions can part them.
int heightWithin(std::int64_t rows, int width) {
    constexpr int mostFrames = 1000;
    int best = 0;
    for (int frames = 1; frames <= mostFrames && rows / frames >= fewestBarRows; ++frames) {
        const auto height = static_cast<int>(std::min(rows / frames, maxSide));
        if (rows % frames == 0 &&
            (best == 0 || evidenceOfProportions({width, height}) > evidenceOfProportions({width, best}) + 0.9)) {
            best = height;
        }
    }
    return best;
}

std::optional<BarsMatch> matchAt(ByteSpan head, std::int64_t length, Repetition repetition, const Format& format,
                                 std::int64_t stride) {
    const Plane& plane = format.planeSlots[0];
    const bool isRunningOn = format.planeCount == 1;
    const std::int64_t rows = (isRunningOn && length != 0 ? length : repetition.extent) / stride;
    const std::int64_t fullWidth = stride / plane.groupBytes * plane.groupPixels;
    if (isRunningOn != (repetition.extent == std::ssize(head)) || rows < fewestBarRows || fullWidth > maxSide) {
        return std::nullopt;
    }
    Layout layout{.format = &format,
                  .size = {static_cast<int>(fullWidth), static_cast<int>(std::min(rows, maxSide))},
                  .strides = {stride}};
    layout.size.width = widthOfBars(head, layout);
    if (layout.size.width == 0) {
        return std::nullopt;
    }
    layout.size.height = isRunningOn ? heightWithin(rows, layout.size.width) : layout.size.height;
    const Result<Geometry> geometry = measure(layout);
    return geometry && length % geometry->frameBytes == 0 ? matchOf(head, layout) : std::nullopt;
}

} // namespace

std::vector<BarsMatch> findColourBars(ByteSpan head, std::int64_t length) {
    const Repetition repetition = repetitionOf(head);
    std::vector<BarsMatch> matches;
    if (!repetition.isOfRows()) {
        return matches;
    }
    for (const Format& format : allFormats()) {
        const int rowsInPeriod = format.family == Family::Bayer ? 2 : 1;
        if (const std::optional<BarsMatch> match =
                repetition.period % rowsInPeriod == 0
                    ? matchAt(head, length, repetition, format, repetition.period / rowsInPeriod)
                    : std::nullopt) {
            matches.push_back(*match);
        }
    }
    return matches;
}

} // namespace framescope
