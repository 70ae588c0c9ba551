#include "core/analysis/colour_bars.hpp"

#include "core/codec/decoder.hpp"
#include "core/format/bit_map.hpp"

#include <cmath>

namespace framescope {
namespace {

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
bool hasSteadySpareBits(const FrameView& view, int y) {
    const Plane& plane = view.format().planeSlots[0];
    const auto spare = spareBitsOf(plane);
    const ByteSpan row = view.bytesFromRow(0, y);
    for (int byte = 0; byte < plane.groupBytes; ++byte) {
        const int usual = row[byte] & spare[byte] & ~plane.mustBeZero[byte];
        for (int group = 0; spare[byte] != 0 && group < view.size().width / plane.groupPixels; ++group) {
            if ((row[(group * plane.groupBytes) + byte] & spare[byte]) != usual) {
                return false;
            }
        }
    }
    return true;
}

} // namespace

std::vector<std::uint32_t> screenRowOf(const FrameView& view, int y) {
    std::vector<std::uint32_t> row(view.size().width);
    Decoder(view, {}).decode({0, y, view.size().width, 1}, 0, {row.data(), 0});
    return row;
}

std::optional<double> barsErrorOf(const Frame& frame, const Layout& layout, int y) {
    constexpr double hopeless = 40;
    constexpr double tolerance = 6;
    constexpr int narrowest = 4 * barCount;
    const auto viewIn = [&](Matrix matrix, Range range) { return FrameView::open(frame, {layout, {matrix, range}}); };
    const Result<FrameView> view = viewIn(Matrix::Bt601, Range::Limited);
    if (!view || view->completePixels(y) < std::max(narrowest, layout.size.width) ||
        distanceFromBars(*view, y) >= hopeless || !hasSteadySpareBits(*view, y)) {
        return std::nullopt;
    }
    double least = hopeless;
    for (const Matrix matrix : {Matrix::Bt601, Matrix::Bt709}) {
        for (const Range range : {Range::Limited, Range::Full}) {
            least = std::min(least, distanceFromBars(viewIn(matrix, range).value(), y));
        }
    }
    // A shallow format cannot come nearer than its steps allow.
    const double error = std::max(0.0, least - std::ldexp(128.0, -view->format().toneDepth()));
    return error < tolerance ? std::optional(error) : std::nullopt;
}

} // namespace framescope
