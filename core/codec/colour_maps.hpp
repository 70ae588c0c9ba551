#pragma once

#include "core/codec/display.hpp"

#include <algorithm>
#include <cmath>

namespace framescope {

/// Red, green, blue and alpha, from 0 to 1 where the colour can be shown.
struct Colour {
    double red = 0;
    double green = 0;
    double blue = 0;
    double alpha = 1;
};

/// The nearest of the levels 0 to `top`.
inline int quantised(double unit, int top) {
    // NOLINTNEXTLINE(bugprone-incorrect-roundings): never negative, and lround() is a call for each sample.
    return static_cast<int>((std::clamp(unit, 0.0, 1.0) * top) + 0.5);
}

/// 0xAARRGGBB, as the screen takes it.
inline std::uint32_t screenPixel(const Colour& colour) {
    const auto level = [](double unit) { return static_cast<std::uint32_t>(quantised(unit, 255)); };
    return (level(colour.alpha) << 24) | (level(colour.red) << 16) | (level(colour.green) << 8) | level(colour.blue);
}

/// Hue in turns.
Colour colourFromHsv(double hue, double saturation, double value);

Colour mappedColour(ColourMap map, double level);

} // namespace framescope
