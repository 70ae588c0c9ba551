#include "core/codec/row_shader.hpp"

#include <bit>

namespace framescope {
namespace {

constexpr int largestAligned = 0xffff;

/// `overshoot` is how far past black and white, in spans, values must stay apart because chroma can bring them back.
/// With none, the ramp starts at black.
kernels::Ramp rampFor(Scale scale, int fraction, double overshoot) {
    const double levelsPerValue = static_cast<double>(255 << fraction) / scale.span;
    // Black and white points are seldom so close that a value can overflow, even with chroma added.
    constexpr double safeSum = 22'000;
    const bool mayOverflow =
        largestAligned * levelsPerValue > safeSum && (scale.zero != 0 || scale.span != topAligned(255, 8));
    const bool needsClamp = mayOverflow || (overshoot == 0 && scale.zero != 0);
    const int margin = needsClamp ? static_cast<int>(std::ceil(overshoot * scale.span)) : largestAligned;
    const int low = std::max(0, scale.zero - margin);
    const auto range = static_cast<std::uint16_t>(std::min(largestAligned, scale.zero + scale.span + margin) - low);
    const int shift =
        std::countl_zero(static_cast<std::uint16_t>(std::min(largestAligned, std::max<int>(range, scale.span))));
    return {.low = static_cast<std::uint16_t>(low),
            .range = range,
            .multiplier = static_cast<std::uint16_t>(1 << shift),
            .factor = static_cast<std::uint16_t>(std::lround(std::ldexp(levelsPerValue, 16 - shift))),
            .bias =
                static_cast<std::int16_t>(std::lround((low - scale.zero) * levelsPerValue) + (1 << (fraction - 1)))};
}

kernels::ShadeParameters parametersFor(const Shading& shading) {
    kernels::ShadeParameters parameters{.kind = shading.kind};
    const int fraction = shading.kind == Shading::Kind::Hsv ? kernels::hsvFraction : kernels::levelFraction;
    for (std::size_t channel = 0; channel < parameters.ramps.size(); ++channel) {
        parameters.ramps[channel] = rampFor(shading.scales[channel], fraction, 0);
    }
    if (shading.kind == Shading::Kind::Yuv) {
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
        parameters.ramps[1].bias = 0;
        parameters.hueFactor = static_cast<std::uint16_t>(
            std::lround(std::ldexp(6, 16 + kernels::sextantFraction) / shading.scales[0].span));
    }
    // Chroma and hue have factors in place of ramps.
    const int end = shading.kind == Shading::Kind::Yuv ? 1 : shading.channelCount();
    parameters.clamps =
        std::ranges::any_of(std::span(parameters.ramps).first(end).subspan(shading.kind == Shading::Kind::Hsv ? 1 : 0),
                            [](const kernels::Ramp& ramp) { return ramp.range != largestAligned; });
    return parameters;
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
            m_tables[channel][value] = isGrey ? pixel : pixel & (0xff000000U | (0xff0000U >> (8 * channel)));
        }
    }
}

kernels::ShadeKernel RowShader::kernelFor(const kernels::ShadeSource& source) const {
    return m_tables.empty() ? kernels::shadeKernelFor(m_parameters, source) : nullptr;
}

void RowShader::shade(kernels::ShadeKernel kernel, const kernels::ShadeSource& source, int startPixels,
                      const PixelRun& run) const {
    const int end = run.x + run.width;
    int x = run.x;
    const auto shadeShortRun = [&](int pixels) {
        alignas(kernels::maxVectorBytes) std::array<std::uint32_t, std::size_t{2} * kernels::maxLanes> whole;
        const int before = x & (startPixels - 1);
        kernel(m_parameters, source, x - before, before + pixels > m_lanes ? 2 : 1, whole.data(), false);
        std::copy_n(whole.begin() + before, pixels, run.out + (x - run.x));
        x += pixels;
    };
    // Aligned stores are faster, and only they can stream.
    const int toAlignment =
        static_cast<int>(-std::bit_cast<std::uintptr_t>(run.out) / sizeof(*run.out) % kernels::maxLanes) &
        ((m_lanes / 2) - 1);
    const bool canAlign = ((x + toAlignment) & (startPixels - 1)) == 0;
    if (const int head = canAlign ? toAlignment : -x & (startPixels - 1); head != 0) {
        shadeShortRun(std::min(head, run.width));
    }
    if (const int vectors = (end - x) >> std::countr_zero(static_cast<unsigned>(m_lanes)); vectors != 0) {
        kernel(m_parameters, source, x, vectors, run.out + (x - run.x), run.streams && canAlign);
        x += vectors * m_lanes;
    }
    if (x != end) {
        shadeShortRun(end - x);
    }
}

void RowShader::shade(const kernels::ChannelPointers& channels, const PixelRun& run) const {
    if (const kernels::ShadeSource source{.channels = channels}; m_tables.empty()) {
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
