#include "core/codec/row_shader.hpp"

#include <bit>

namespace framescope {
namespace {

constexpr int largestAligned = 0xffff;

/// `overshoot` is how far past black and white, in spans, values must stay apart because chroma can bring them back.
kernels::Ramp rampFor(Scale scale, int fraction, double overshoot) {
    const int margin = static_cast<int>(std::ceil(overshoot * scale.span));
    const int low = std::max(0, scale.zero - margin);
    const auto range = static_cast<std::uint16_t>(std::min(largestAligned, scale.zero + scale.span + margin) - low);
    const int shift =
        std::countl_zero(static_cast<std::uint16_t>(std::min(largestAligned, std::max<int>(range, scale.span))));
    const double levelsPerValue = static_cast<double>(255 << fraction) / scale.span;
    return {.low = static_cast<std::uint16_t>(low),
            .range = range,
            .shift = shift,
            .factor = static_cast<std::uint16_t>(std::lround(std::ldexp(levelsPerValue, 16 - shift))),
            .bias =
                static_cast<std::int16_t>(std::lround((low - scale.zero) * levelsPerValue) + (1 << (fraction - 1)))};
}

kernels::ShadeParameters parametersFor(const Shading& shading) {
    kernels::ShadeParameters parameters{.kind = shading.kind};
    for (std::size_t channel = 0; channel < parameters.ramps.size(); ++channel) {
        parameters.ramps[channel] = rampFor(shading.scales[channel], kernels::levelFraction, 0);
    }
    if (shading.kind == Shading::Kind::Yuv) {
        constexpr double largestChromaTerm = 1.1;
        parameters.ramps[0] = rampFor(shading.scales[0], kernels::yuvFraction, largestChromaTerm);
        const auto fixedPoint = [&](double factor) {
            return static_cast<std::int16_t>(
                std::lround(std::ldexp(factor * 255, 16 + kernels::yuvFraction) / shading.scales[1].span));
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

void RowShader::shade(const kernels::ChannelPointers& channels, int width, std::uint32_t* pixels) const {
    if (m_tables.empty()) {
        kernels::shade(m_parameters, channels, width, pixels);
    } else if (m_tables.size() == 1) {
        std::transform(channels[0], channels[0] + width, pixels,
                       [&](std::uint16_t value) { return m_tables[0][value]; });
    } else {
        for (int x = 0; x < width; ++x) {
            pixels[x] = m_tables[0][channels[0][x]] | m_tables[1][channels[1][x]] | m_tables[2][channels[2][x]];
        }
    }
}

} // namespace framescope
