#pragma once

#include "core/base/choices.hpp"

#include <cstdint>

namespace framescope {

/// The other projects whose names for formats are known. Where a name is in several, the first counts.
enum class Ecosystem : std::uint8_t { Drm, Libcamera, Ffmpeg, Gstreamer, Pfnc };

inline constexpr std::array<Choice<Ecosystem>, 5> ecosystemChoices = {{
    {Ecosystem::Drm, "drm", "DRM"},
    {Ecosystem::Libcamera, "libcamera", "libcamera"},
    {Ecosystem::Ffmpeg, "ffmpeg", "FFmpeg"},
    {Ecosystem::Gstreamer, "gst", "GStreamer"},
    {Ecosystem::Pfnc, "pfnc", "GenICam"},
}};

} // namespace framescope
