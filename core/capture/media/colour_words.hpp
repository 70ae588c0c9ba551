// The words that media-ctl and v4l2-ctl have for V4L2's colour enums.
#pragma once

#include "core/capture/media/graph.hpp"

namespace framescope {

/// Reads one of media-ctl's colour properties, such as "colorspace" and "srgb". False if either word is not known.
bool setColourProperty(ColourCodes& colour, std::string_view key, std::string_view word);

/// As media-ctl takes them, "colorspace:srgb xfer:709". Those at their default are left out.
std::string padColourWords(const ColourCodes& colour);
/// As v4l2-ctl takes them, "colorspace=srgb". It keeps what is not named, so defaults are named too.
std::vector<std::string> nodeColourWords(const ColourCodes& colour);

} // namespace framescope
