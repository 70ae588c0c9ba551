#pragma once

#include "core/codec/kernels/gather.hpp"
#include "core/codec/kernels/neighbours.hpp"

namespace framescope::kernels {

/// Fractional bits of a screen level inside the kernels. They leave room for sums that overshoot 0 to 255.
inline constexpr int levelFraction = 5;
inline constexpr int hsvFraction = 7;
inline constexpr int sextantFraction = 12;

/// A straight line from top-aligned values to screen levels in fixed point:
///
///     level = ((value * factor) >> 16) + bias
///
/// Where black is above zero or that could overflow, the value first becomes clamp(value - low, 0, range) * multiplier.
struct Ramp {
    std::uint16_t low = 0;
    std::uint16_t range = 0xffff;
    std::uint16_t multiplier = 1;
    std::uint16_t factor = 0;
    std::int16_t bias = 0;
};

struct ShadeParameters {
    enum class Kind : std::uint8_t { Grey, Rgb, Yuv, Hsv };

    Kind kind = Kind::Grey;
    std::array<Ramp, 4> ramps{};
    bool clamps = false; ///< Whether any ramp needs its `low`, `range` and `multiplier`.
    /// The matrix. Each factor multiplies signed top-aligned chroma, and the high 16 bits of the product are kept.
    std::int16_t crInRed = 0;
    std::int16_t cbInGreen = 0;
    std::int16_t crInGreen = 0;
    std::int16_t cbInBlue = 0;
    /// The high 16 bits of this times top-aligned hue are sixths of a turn, with `sextantFraction` fractional bits.
    std::uint16_t hueFactor = 0;
};

/// Three channels and alpha, each readable for a vector past the row. Alpha may be null.
using ChannelPointers = std::array<const std::uint16_t*, 4>;

/// Where a kernel finds one row. Each path uses only the members that it names.
struct ShadeSource {
    enum class Path : std::uint8_t {
        Unpacked,     ///< `channels` were unpacked in an earlier pass.
        Mosaic,       ///< `mosaic` was unpacked in an earlier pass, and the kernel demosaics it.
        Gathered,     ///< The kernel runs `gathers` on `bytes`, so that loads, arithmetic and stores overlap.
        Swizzle8,     ///< `bytes` are screen levels already, as in RGB24, and one gather only reorders them.
        Swizzle16To8, ///< `bytes` hold 16-bit samples, as in RGB48. One ramp makes them levels, which are reordered.
    };

    Path path = Path::Unpacked;
    ChannelPointers channels{};
    MosaicRows mosaic;
    bool isRedRow = false;
    /// One for each plane. Together they have a step for each channel, or two for a grey whose bits lie apart.
    std::array<const Gather*, 3> gathers{};
    std::array<const std::uint8_t*, 3> bytes{}; ///< Each plane's row, readable for `maxOverRead` past its end.
};

/// Writes whole vectors of 0xAARRGGBB, for the pixels from x on. Streamed pixels bypass the cache, and need `out`
/// aligned to a vector.
using ShadeKernel = void (*)(const ShadeParameters& parameters, const ShadeSource& source, int x, int vectors,
                             std::uint32_t* out, bool streams);

/// The kernel for every row with this path and these gathers. Null if no kernel has their shape.
ShadeKernel shadeKernelFor(const ShadeParameters& parameters, const ShadeSource& source);

/// Makes streamed pixels visible to other threads.
void finishStreaming();

} // namespace framescope::kernels
