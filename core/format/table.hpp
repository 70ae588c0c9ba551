#pragma once

#include "core/base/choices.hpp"
#include "core/format/format.hpp"

#include <span>

namespace framescope {

/// Every uncompressed format, grouped by family.
std::span<const Format> allFormats();
/// Formats that are decoded before they can be inspected.
std::span<const Format> compressedFormats();

/// The format `steps` further on in allFormats(), wrapping around. For a format that is not in that list, its first.
const Format& formatAfter(const Format* format, int steps);

/// Null for a code that is in neither list.
const Format* formatWithFourcc(std::uint32_t fourcc);
/// The same three planes with deeper samples, or null.
const Format* deeperPlanar(const Format& format, int depth);
/// For names written in the code; an unknown one is a programming error and throws.
const Format& formatNamed(std::string_view name);

inline constexpr std::array<Choice<Family>, 9> familyChoices = {{
    {Family::Luma, "luma", "Luma only"},
    {Family::Rgb, "rgb", "RGB"},
    {Family::PackedYuv, "packed-yuv", "Packed YUV"},
    {Family::SemiPlanarYuv, "semi-planar-yuv", "Semi-planar YUV"},
    {Family::PlanarYuv, "planar-yuv", "Planar YUV"},
    {Family::Bayer, "bayer", "Bayer"},
    {Family::Hsv, "hsv", "HSV"},
    {Family::DepthStereo, "depth-stereo", "Depth and stereo"},
    {Family::Compressed, "compressed", "Compressed"},
}};

} // namespace framescope
