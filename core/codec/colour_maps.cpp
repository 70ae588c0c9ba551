#include "core/codec/colour_maps.hpp"

#include <span>

namespace framescope {
namespace {

Colour between(std::span<const Colour> stops, double level) {
    const double position = level * static_cast<double>(stops.size() - 1);
    const std::size_t lower = std::min(static_cast<std::size_t>(position), stops.size() - 2);
    const double share = position - static_cast<double>(lower);
    const Colour& from = stops[lower];
    const Colour& to = stops[lower + 1];
    return {std::lerp(from.red, to.red, share), std::lerp(from.green, to.green, share),
            std::lerp(from.blue, to.blue, share)};
}

} // namespace

Colour colourFromHsv(double hue, double saturation, double value) {
    const auto channel = [&](double sextantOffset) {
        const double sextant = std::fmod(sextantOffset + (6 * hue), 6);
        return value - (value * saturation * std::clamp(std::min(sextant, 4 - sextant), 0.0, 1.0));
    };
    return {channel(5), channel(3), channel(1)};
}

Colour mappedColour(ColourMap map, double level) {
    // Heat grows steadily lighter, so it still reads in order without colour vision.
    static constexpr std::array<Colour, 6> heat = {
        {{0, 0, 0}, {0.22, 0.04, 0.45}, {0.62, 0.12, 0.42}, {0.92, 0.35, 0.12}, {1, 0.72, 0.05}, {1, 1, 0.85}}};
    static constexpr std::array<Colour, 7> rainbow = {{{0.12, 0.04, 0.3},
                                                       {0.15, 0.35, 0.95},
                                                       {0.05, 0.8, 0.85},
                                                       {0.35, 0.92, 0.3},
                                                       {0.98, 0.85, 0.15},
                                                       {0.96, 0.4, 0.08},
                                                       {0.55, 0.02, 0.02}}};
    constexpr double bandCount = 16;
    level = std::clamp(level, 0.0, 1.0);
    switch (map) {
    case ColourMap::Heat: return between(heat, level);
    case ColourMap::Rainbow: return between(rainbow, level);
    case ColourMap::Bands: {
        const double band = std::min(std::floor(level * bandCount), bandCount - 1);
        return between(rainbow, band / (bandCount - 1));
    }
    case ColourMap::Grey: break;
    }
    return {level, level, level};
}

} // namespace framescope
