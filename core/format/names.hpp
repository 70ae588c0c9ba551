#pragma once

#include "core/base/error.hpp"
#include "core/format/format.hpp"

#include <optional>

namespace framescope {

/// By its notation, a name that the user has saved, a V4L2 name or fourcc, or else its name in another project. A
/// prefix such as `drm:` or `DRM_FORMAT_` picks whose name it is. The error lists the nearest names.
Result<const Format*> findFormat(std::string_view name);

/// "YUV420 (YU12)", or the name alone if it has no fourcc.
std::string nameWithFourcc(const Format& format);

/// "RGB24 (8-bit RGB, bytes R,G,B, 24 bits a pixel)": enough to tell two layouts of one name apart.
std::string describedName(const Format& format);

/// If the name means another layout in another project, a note that gives each layout and its bits a pixel.
std::optional<std::string> otherMeaningsOf(std::string_view name);

/// Every name that a format goes by, for searching.
std::vector<std::string> searchNamesOf(const Format& format);

/// A fourcc as typed: "Y16 ", "Y16", "Y16-BE". Empty if the text cannot be one.
std::optional<std::uint32_t> parseFourcc(std::string_view text);

} // namespace framescope
