#include "core/analysis/guessing/colour_bars.hpp"

#include "core/analysis/guessing/frame_shapes.hpp"
#include "core/analysis/guessing/periodicity.hpp"
#include "core/base/numbers.hpp"
#include "core/codec/decoder.hpp"
#include "core/format/bit_map.hpp"
#include "core/format/table.hpp"

#include <cmath>

namespace framescope {
namespace {

constexpr int barCount = 8;
constexpr int narrowestBar = 4;
constexpr int fewestBarRows = 8;

/// The bytes' start repeats exactly at this period, for this many bytes.
struct Repetition {
    std::int64_t period = 0;
    std::int64_t extent = 0;
};

/// The period that holds longest, by the Z algorithm.
Repetition repetitionOf(ByteSpan head) {
    const auto length = static_cast<int>(std::min(std::ssize(head), 8 * longestGuessedStride));
    std::vector<int> matched((length / 4) + 1);
    int best = 0;
    for (int lag = 1, reach = 0; lag < std::ssize(matched); ++lag) {
        int& count = matched[lag];
        count = lag < reach ? std::min(reach - lag, matched[lag - best]) : 0;
        while (lag + count < length && head[count] == head[lag + count]) {
            ++count;
        }
        if (lag + count > reach) {
            best = lag;
            reach = lag + count;
        }
    }
    return {best, std::ranges::mismatch(head.subspan(best), head).in1 - head.begin()};
}

std::vector<std::uint32_t> screenRowOf(const FrameView& view, int y) {
    std::vector<std::uint32_t> row(view.size().width);
    Decoder(view, {}).decode({0, y, view.size().width, 1}, 0, {row.data(), 0});
    return row;
}

/// White, yellow, cyan, green, magenta, red, blue and black, at full strength or three quarters of it.
double distanceFromBars(const FrameView& view, int y) {
    const std::vector<std::uint32_t> row = screenRowOf(view, y);
    const int width = view.size().width;
    const LumaWeights weights = lumaWeightsOf(view.colorimetry().matrixInUse());
    std::array<double, 2> sums{};
    for (int bar = 0; bar < barCount; ++bar) {
        std::array<double, 3> lit = {bar % 2 == 0 ? 1.0 : 0.0, bar < 4 ? 1.0 : 0.0, bar % 4 < 2 ? 1.0 : 0.0};
        if (view.format().model() == ColourModel::Grey) {
            lit.fill((weights.blue * lit[0]) + (weights.green() * lit[1]) + (weights.red * lit[2]));
        }
        const int first = ((4 * bar) + 1) * width / (4 * barCount);
        const int end = ((4 * bar) + 3) * width / (4 * barCount);
        std::array<double, 2> distances{};
        for (int at = 3 * first; at < 3 * end; ++at) {
            const double level = (row[at / 3] >> (8 * (at % 3))) & 0xff;
            distances[0] += std::abs(level - (255 * lit[at % 3])) / (3 * (end - first));
            distances[1] += std::abs(level - (191 * lit[at % 3])) / (3 * (end - first));
        }
        sums[0] += distances[0];
        // Weaker bars often keep a full white.
        sums[1] += bar == 0 ? std::ranges::min(distances) : distances[1];
    }
    return std::ranges::min(sums) / barCount;
}

/// Saturated colours fill or clear whole fields, so a format's spare bits may be all that tells it from the next.
bool hasSteadySpareBits(ByteSpan head, const Layout& layout) {
    const Plane& plane = layout.format->planeSlots[0];
    const std::vector<BitRole> roles = bitMap(*layout.format, 0);
    for (int place = 0; place < std::ssize(roles); ++place) {
        const int mask = roles[place].isPadding() || roles[place].component == Component::A ? 1 << (place % 8) : 0;
        const int usual = head[place / 8] & mask & ~plane.mustBeZero[place / 8];
        for (int group = 0; mask != 0 && group < layout.size.width / plane.groupPixels; ++group) {
            if ((head[(group * plane.groupBytes) + (place / 8)] & mask) != usual) {
                return false;
            }
        }
    }
    return true;
}

std::optional<BarsMatch> matchOf(ByteSpan head, const Layout& layout) {
    constexpr double hopeless = 40;
    constexpr double tolerance = 6;
    double least = hopeless;
    for (const Matrix matrix : {Matrix::Bt601, Matrix::Bt709}) {
        for (const Range range : {Range::Limited, Range::Full}) {
            const Result<FrameView> view = FrameView::open({.bytes = head}, {layout, {matrix, range}});
            // A frame may be longer than the head, and then only its top is there in every plane.
            const int last = view && view->isComplete() ? layout.size.height - 1 : 1;
            const double distance =
                view ? std::max(distanceFromBars(*view, 0), distanceFromBars(*view, last)) : hopeless;
            if (distance >= hopeless) {
                return std::nullopt;
            }
            least = std::min(least, distance);
        }
    }
    // A shallow format cannot come nearer than its steps allow.
    const double error = std::max(0.0, least - std::ldexp(128.0, -layout.format->toneDepth()));
    return error < tolerance && hasSteadySpareBits(head, layout) ? std::optional(BarsMatch{layout, error})
                                                                 : std::nullopt;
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
    if (repetition.period < std::int64_t{barCount} * narrowestBar || repetition.extent < 4 * repetition.period) {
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
