#pragma once

// The colour maths, in doubles. The plain decoder, the vector kernels and the encoder all take their numbers from here.

#include "core/codec/colour_maps.hpp"
#include "core/codec/display.hpp"
#include "core/codec/kernels/shade.hpp"
#include "core/frame/colorimetry.hpp"

namespace framescope {

/// Values are shifted up to fill 16 bits before they are shaded, so that one kernel serves every depth.
constexpr int topAligned(int value, int depth) {
    return value << (maxDepth - depth);
}

/// Zero chroma, top-aligned, at any depth and range.
inline constexpr int neutralChroma = topAligned(128, 8);

/// The top-aligned value that stands in for a sample that a short frame lacks.
constexpr int absentValueOf(Component component) {
    return isChroma(component) ? neutralChroma : 0;
}

/// Maps a top-aligned value to a unit: 0 to 1 from black to white, or -0.5 to 0.5 for chroma.
struct Scale {
    int zero = 0;
    int span = 1;

    [[nodiscard]] double toUnit(double value) const { return (value - zero) / span; }
    [[nodiscard]] double fromUnit(double unit) const { return zero + (unit * span); }
    bool operator==(const Scale&) const = default;
};

/// A stored component's scale under its colorimetry alone.
Scale nominalScale(const Format& format, const Colorimetry& colorimetry, Component stored);
/// The black and white points that the colorimetry implies.
Levels nominalLevels(const Format& format, const Colorimetry& colorimetry);

/// The factors of Cb and Cr in red, green and blue.
struct ChromaFactors {
    double crInRed = 0;
    double cbInGreen = 0;
    double crInGreen = 0;
    double cbInBlue = 0;
};

/// Top-aligned values of a pixel: up to three channels, then alpha.
using Channels = std::array<int, 4>;
inline constexpr int alphaChannel = 3;

/// Which values a picture needs, and how they become a colour.
struct Shading {
    using Kind = kernels::ShadeParameters::Kind;
    /// How channels are made from a mosaic. `Demosaiced` is for Bayer's, and `Nearest` for any other.
    enum class Sites : std::uint8_t { AsStored, Tinted, Demosaiced, Nearest };

    Shading(const Format& format, const Colorimetry& colorimetry, const Display& display);

    [[nodiscard]] int channelCount() const { return kind == Kind::Grey ? 1 : 3; }
    /// Not clamped, unless gamma or a colour map applies.
    [[nodiscard]] Colour shade(const Channels& channels) const;

    Kind kind = Kind::Grey;
    std::array<Component, 3> inputs{};
    std::array<Scale, 4> scales{};
    ChromaFactors chroma;
    Sites sites = Sites::AsStored;
    bool smoothChroma = false;
    bool usesAlpha = false;
    int bitMask = 0; ///< If set, grey is white where the channel has this bit.
    double gamma = 1;
    ColourMap colourMap = ColourMap::Grey;
};

} // namespace framescope
