#pragma once

#include "core/base/choices.hpp"
#include "core/format/format.hpp"

#include <span>

namespace framescope {

/// Every uncompressed format of the table: the usual ones, and then the rare ones.
std::span<const Format> allFormats();
/// Those that cameras and codecs commonly deliver, by family. Only these are guessed, or offered without being asked
/// for.
std::span<const Format> usualFormats();
bool isUsual(const Format& format);
/// All of them, for a list.
std::vector<const Format*> formatsByFamily();
/// Formats that are decoded before they can be inspected.
std::span<const Format> compressedFormats();

/// The format `steps` further on among the usual ones, or the rare ones, wrapping around. For any other, the first.
const Format& formatAfter(const Format* format, int steps);

/// Null for a code that is in neither list.
const Format* formatWithFourcc(std::uint32_t fourcc);
/// The same three planes with deeper samples, or null.
const Format* deeperPlanar(const Format& format, int depth);
/// For names written in the code; an unknown one is a programming error and throws.
const Format& formatNamed(std::string_view name);

inline constexpr std::array<Choice<Family>, 10> familyChoices = {{
    {Family::Luma, "luma", "Luma only"},
    {Family::Rgb, "rgb", "RGB"},
    {Family::PackedYuv, "packed-yuv", "Packed YUV"},
    {Family::SemiPlanarYuv, "semi-planar-yuv", "Semi-planar YUV"},
    {Family::PlanarYuv, "planar-yuv", "Planar YUV"},
    {Family::Bayer, "bayer", "Bayer"},
    {Family::Hsv, "hsv", "HSV"},
    {Family::DepthStereo, "depth-stereo", "Depth and stereo"},
    {Family::TwoChannels, "two-channels", "Two channels"},
    {Family::Compressed, "compressed", "Compressed"},
}};

} // namespace framescope
