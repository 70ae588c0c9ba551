#pragma once

#include "core/codec/kernels/unpack.hpp"

#include <array>
#include <cstdint>

namespace framescope::kernels {

/// Fractional bits of a screen level inside the kernels. Y'CbCr has fewer, since its sums overshoot 0 to 255.
inline constexpr int levelFraction = 7;
inline constexpr int yuvFraction = 5;

/// level = (((clamp(value - low, 0, range) * 2^shift) * factor) >> 16) + bias
struct Ramp {
    std::uint16_t low = 0;
    std::uint16_t range = 0;
    int shift = 0;
    std::uint16_t factor = 0;
    std::int16_t bias = 0;
};

struct ShadeParameters {
    enum class Kind : std::uint8_t { Grey, Rgb, Yuv, Hsv };

    Kind kind = Kind::Grey;
    std::array<Ramp, 4> ramps{};
    /// Each multiplies signed top-aligned chroma, keeping the high 16 bits.
    std::int16_t crInRed = 0;
    std::int16_t cbInGreen = 0;
    std::int16_t crInGreen = 0;
    std::int16_t cbInBlue = 0;
    /// Likewise takes top-aligned hue to sixths of a turn, with `sextantFraction` fractional bits.
    std::uint16_t hueFactor = 0;
};

inline constexpr int sextantFraction = 12;

/// Three channels and alpha, each readable for a vector past `width`. Alpha may be null.
using ChannelPointers = std::array<const std::uint16_t*, 4>;

/// Writes exactly `width` pixels of 0xAARRGGBB.
void shade(const ShadeParameters& parameters, const ChannelPointers& channels, int width, std::uint32_t* pixels);

/// A row of stored bytes that is unpacked while it is shaded, so that loads, sums and stores overlap.
/// There is one step for each channel, or two for a grey whose bits lie apart. All blocks of a step are alike.
struct StoredRow {
    std::array<const UnpackStep*, 3> steps{};
    std::array<const std::uint8_t*, 3> sources{}; ///< For each step; readable for a cycle and a window past `width`.
    int stepCount = 0;
    int windows = 1;
    bool isPlanar = false; ///< Then each step has one window of its own. Otherwise all share the first source.
};

/// Like the other, without alpha.
void shade(const ShadeParameters& parameters, const StoredRow& row, int width, std::uint32_t* pixels);

} // namespace framescope::kernels
