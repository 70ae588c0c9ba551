#include "core/codec/row_shader.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <span>

namespace framescope {
namespace {

constexpr int largestAligned = 0xffff;

/// The ramp that takes a scale to levels with `fraction` fractional bits.
///
/// Values beyond black and white can be clamped, except that chroma can bring luma back from there. `overshoot` is how
/// far beyond they must be kept, as a share of the span from black to white.
kernels::Ramp rampFor(Scale scale, int fraction, double overshoot) {
    const double levelsPerValue = static_cast<double>(255 << fraction) / scale.span;
    // Up to this level in fixed point, the largest chroma term can be added within a signed 16-bit lane.
    constexpr double largestSafeLevel = 22'000;
    const bool isFullScale = scale.zero == 0 && scale.span == topAligned(255, 8);
    const bool mayOverflow = !isFullScale && largestAligned * levelsPerValue > largestSafeLevel;
    // Shaders with no overshoot do not apply the bias, so only the clamp can take off their black.
    const bool mustSubtractBlack = overshoot == 0 && scale.zero != 0;
    int margin = largestAligned;
    if (mayOverflow || mustSubtractBlack) {
        margin = static_cast<int>(std::ceil(overshoot * scale.span));
    }
    const int low = std::max(0, scale.zero - margin);
    const int high = std::min(largestAligned, scale.zero + scale.span + margin);

    // The clamped values are shifted up to fill 16 bits, so that the factor fits in 16 bits however narrow the span is.
    const int widest = std::min(largestAligned, std::max(high - low, scale.span));
    const int shift = std::countl_zero(static_cast<std::uint16_t>(widest));
    const int halfLevel = 1 << (fraction - 1);
    return {.low = static_cast<std::uint16_t>(low),
            .range = static_cast<std::uint16_t>(high - low),
            .multiplier = static_cast<std::uint16_t>(1 << shift),
            .factor = static_cast<std::uint16_t>(std::lround(std::ldexp(levelsPerValue, 16 - shift))),
            .bias = static_cast<std::int16_t>(std::lround((low - scale.zero) * levelsPerValue) + halfLevel)};
}

/// The ramps that a shader applies. Chroma and hue have factors in place of ramps.
std::span<const kernels::Ramp> rampsInUse(const kernels::ShadeParameters& parameters) {
    const std::span ramps = parameters.ramps;
    switch (parameters.kind) {
    case Shading::Kind::Rgb: return ramps.first(3);
    case Shading::Kind::Hsv: return ramps.subspan(1, 2);
    case Shading::Kind::Grey:
    case Shading::Kind::Yuv: break;
    }
    return ramps.first(1);
}

kernels::ShadeParameters parametersFor(const Shading& shading) {
    kernels::ShadeParameters parameters{.kind = shading.kind};
    const int fraction = shading.kind == Shading::Kind::Hsv ? kernels::hsvFraction : kernels::levelFraction;
    for (std::size_t channel = 0; channel < parameters.ramps.size(); ++channel) {
        parameters.ramps[channel] = rampFor(shading.scales[channel], fraction, 0);
    }
    if (shading.kind == Shading::Kind::Yuv) {
        // As a share of the span from black to white. Cb in BT.2020's blue comes to 1.08 at limited range.
        constexpr double largestChromaTerm = 1.1;
        parameters.ramps[0] = rampFor(shading.scales[0], fraction, largestChromaTerm);
        const auto fixedPoint = [&](double factor) {
            return static_cast<std::int16_t>(
                std::lround(std::ldexp(factor * 255, 16 + fraction) / shading.scales[1].span));
        };
        parameters.crInRed = fixedPoint(shading.chroma.crInRed);
        parameters.cbInGreen = fixedPoint(shading.chroma.cbInGreen);
        parameters.crInGreen = fixedPoint(shading.chroma.crInGreen);
        parameters.cbInBlue = fixedPoint(shading.chroma.cbInBlue);
    } else if (shading.kind == Shading::Kind::Hsv) {
        // Saturation is a factor and not a level, so it is not rounded to one.
        parameters.ramps[1].bias = 0;
        parameters.hueFactor = static_cast<std::uint16_t>(
            std::lround(std::ldexp(6, 16 + kernels::sextantFraction) / shading.scales[0].span));
    }
    const auto isClamped = [](const kernels::Ramp& ramp) { return ramp.range != largestAligned; };
    parameters.clamps = std::ranges::any_of(rampsInUse(parameters), isClamped);
    return parameters;
}

/// The pixels from `out` to the next address that is aligned for a vector.
int pixelsToAlignment(const std::uint32_t* out, int lanes) {
    const auto pixelsInVector = static_cast<std::uintptr_t>(lanes / 2);
    const std::uintptr_t pixelIndex = std::bit_cast<std::uintptr_t>(out) / sizeof(*out);
    return static_cast<int>(-pixelIndex & (pixelsInVector - 1));
}

} // namespace

RowShader::RowShader(const Shading& shading) : m_parameters(parametersFor(shading)) {
    if (shading.gamma == 1 && shading.bitMask == 0 && shading.colourMap == ColourMap::Grey) {
        return;
    }
    const bool isGrey = shading.kind == Shading::Kind::Grey;
    m_tables.assign(shading.channelCount(), std::vector<std::uint32_t>(largestAligned + 1));
    for (int value = 0; value <= largestAligned; ++value) {
        const std::uint32_t pixel = screenPixel(shading.shade({value, value, value, 0}));
        for (std::size_t channel = 0; channel < m_tables.size(); ++channel) {
            const std::uint32_t alphaAndChannel = 0xff000000U | (0xff0000U >> (8 * channel));
            m_tables[channel][value] = isGrey ? pixel : pixel & alphaAndChannel;
        }
    }
}

kernels::ShadeKernel RowShader::kernelFor(const kernels::ShadeSource& source) const {
    if (!m_tables.empty()) {
        return nullptr;
    }
    return kernels::shadeKernelFor(m_parameters, source);
}

// A kernel writes only whole vectors, and starts only where a group does. So a run has three parts: a head up to the
// first aligned store, whole vectors that go straight to the output, and a tail. With 16 lanes, 100 pixels whose output
// is 3 pixels short of alignment are a head of 3, then 6 vectors, then a tail of 1.
//
// This runs for every row, so it masks and shifts where it would otherwise divide by a power of two.
void RowShader::shade(kernels::ShadeKernel kernel, const kernels::ShadeSource& source, int startPixels,
                      const PixelRun& run) const {
    const int end = run.x + run.width;
    const int withinGroup = startPixels - 1;
    int x = run.x;
    const auto shadeThroughBuffer = [&](int pixels) {
        alignas(kernels::maxVectorBytes) std::array<std::uint32_t, std::size_t{2} * kernels::maxLanes> buffer;
        const int before = x & withinGroup;
        const int vectors = before + pixels > m_lanes ? 2 : 1;
        kernel(m_parameters, source, x - before, vectors, buffer.data(), false);
        std::copy_n(buffer.begin() + before, pixels, run.out + (x - run.x));
        x += pixels;
    };

    // Aligned stores are faster, and only they can stream. They are possible if a group starts at an aligned pixel.
    const int toAlignment = pixelsToAlignment(run.out, m_lanes);
    const int toNextGroup = -x & withinGroup;
    const bool canAlign = ((x + toAlignment) & withinGroup) == 0;
    const int head = canAlign ? toAlignment : toNextGroup;
    if (head != 0) {
        shadeThroughBuffer(std::min(head, run.width));
    }
    const int vectors = (end - x) >> std::countr_zero(static_cast<unsigned>(m_lanes));
    if (vectors != 0) {
        kernel(m_parameters, source, x, vectors, run.out + (x - run.x), run.streams && canAlign);
        x += vectors * m_lanes;
    }
    if (x != end) {
        shadeThroughBuffer(end - x);
    }
}

void RowShader::shade(const kernels::ChannelPointers& channels, const PixelRun& run) const {
    if (m_tables.empty()) {
        const kernels::ShadeSource source{.channels = channels};
        shade(kernelFor(source), source, 1, run);
    } else if (m_tables.size() == 1) {
        std::transform(channels[0] + run.x, channels[0] + run.x + run.width, run.out,
                       [&](std::uint16_t value) { return m_tables[0][value]; });
    } else {
        for (int x = run.x; x < run.x + run.width; ++x) {
            run.out[x - run.x] =
                m_tables[0][channels[0][x]] | m_tables[1][channels[1][x]] | m_tables[2][channels[2][x]];
        }
    }
}

} // namespace framescope
