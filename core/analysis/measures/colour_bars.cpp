#include "core/analysis/measures/colour_bars.hpp"

#include "core/codec/decoder.hpp"
#include "core/format/bit_map.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <span>

namespace framescope {
namespace {

/// Blue, green and red from 0 to 1, in the order of a screen pixel's bytes.
using BarColour = std::array<double, 3>;

constexpr std::array<BarColour, barCount> standardBars = {
    {{1, 1, 1}, {0, 1, 1}, {1, 1, 0}, {0, 1, 0}, {1, 0, 1}, {0, 0, 1}, {1, 0, 0}, {0, 0, 0}}};

BarColour expectedBarColour(const FrameView& view, int bar) {
    if (view.format().model() != ColourModel::Grey) {
        return standardBars[bar];
    }
    const auto [blue, green, red] = standardBars[bar];
    const LumaWeights weights = lumaWeightsOf(view.colorimetry().matrixInUse());
    const double luma = (weights.blue * blue) + (weights.green() * green) + (weights.red * red);
    return {luma, luma, luma};
}

/// The mean over pixels and channels, in screen levels. `strength` is the level of a channel that is lit.
double distanceFromColour(std::span<const std::uint32_t> pixels, const BarColour& colour, int strength) {
    const auto values = static_cast<double>(colour.size() * pixels.size());
    double distance = 0;
    for (const std::uint32_t pixel : pixels) {
        for (std::size_t channel = 0; channel < colour.size(); ++channel) {
            const auto level = static_cast<std::uint8_t>(pixel >> (8 * channel));
            distance += std::abs(level - (strength * colour[channel])) / values;
        }
    }
    return distance;
}

/// From 100% bars or from 75% bars, whichever is nearer.
double distanceFromBars(const FrameView& view, int y) {
    constexpr int fullStrength = 255;
    constexpr int reducedStrength = 191; // Derived: 75% of that.
    const std::vector<std::uint32_t> row = screenRowOf(view, y);
    const int width = view.size().width;
    double fullSum = 0;
    double reducedSum = 0;
    for (int bar = 0; bar < barCount; ++bar) {
        // Edges are blurred by chroma subsampling and by demosaicing, so only the middle half counts.
        const int first = ((4 * bar) + 1) * width / (4 * barCount);
        const int end = ((4 * bar) + 3) * width / (4 * barCount);
        const auto middle = std::span(row).subspan(first, end - first);
        const BarColour colour = expectedBarColour(view, bar);
        const double full = distanceFromColour(middle, colour, fullStrength);
        const double reduced = distanceFromColour(middle, colour, reducedStrength);
        fullSum += full;
        // 75% bars often keep a full white.
        reducedSum += bar == 0 ? std::min(full, reduced) : reduced;
    }
    return std::min(fullSum, reducedSum) / barCount;
}

/// Saturated colours fill or clear whole fields, so a format's spare bits may be all that tells it from the next.
bool hasSteadySpareBits(const FrameView& view, int y) {
    const Plane& plane = view.format().planeSlots[0];
    const auto spare = spareBitsOf(plane);
    const ByteSpan row = view.bytesFromRow(0, y);
    const int groups = view.size().width / plane.groupPixels;
    for (int byte = 0; byte < plane.groupBytes; ++byte) {
        if (spare[byte] == 0) {
            continue;
        }
        const int usual = row[byte] & spare[byte] & ~plane.mustBeZero[byte];
        for (int group = 0; group < groups; ++group) {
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
    constexpr double maxColorimetryError = 40; // Screen levels that a wrong matrix and range can explain; tuned.
    constexpr double maxError = 6;             // Screen levels; tuned.
    constexpr double halfScreenRange = 128;
    const auto viewIn = [&](Matrix matrix, Range range) { return FrameView::open(frame, {layout, {matrix, range}}); };
    const Result<FrameView> view = viewIn(Matrix::Bt601, Range::Limited);
    if (!view || view->completePixels(y) < std::max(barCount * minBarWidth, layout.size.width)) {
        return std::nullopt;
    }
    if (distanceFromBars(*view, y) >= maxColorimetryError || !hasSteadySpareBits(*view, y)) {
        return std::nullopt;
    }
    double least = maxColorimetryError;
    for (const Matrix matrix : {Matrix::Bt601, Matrix::Bt709}) {
        for (const Range range : {Range::Limited, Range::Full}) {
            least = std::min(least, distanceFromBars(viewIn(matrix, range).value(), y));
        }
    }
    // A shallow format cannot come nearer than half of one of its steps.
    const double halfStep = std::ldexp(halfScreenRange, -view->format().toneDepth());
    const double error = std::max(0.0, least - halfStep);
    if (error >= maxError) {
        return std::nullopt;
    }
    return error;
}

} // namespace framescope
