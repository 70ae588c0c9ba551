#pragma once

#include "core/base/file.hpp"
#include "core/codec/decoder.hpp"

#include <functional>

namespace framescope {

enum class PictureType : std::uint8_t { Png, Ppm, Tiff };

inline constexpr std::array<Choice<PictureType>, 3> pictureTypeChoices = {{
    {PictureType::Png, "png", "PNG"},
    {PictureType::Ppm, "ppm", "PPM"},
    {PictureType::Tiff, "tiff", "TIFF"},
}};

std::optional<PictureType> pictureTypeOf(const Path& path);

struct PictureSettings {
    PictureType type = PictureType::Png;
    int depth = 8; ///< 8 or 16.
    Display display;
    std::optional<Region> region;
    /// Told the share that is done. If it returns false, nothing is written.
    std::function<bool(double share)> mayGoOn;
};

/// The frame as displayed, exactly rounded. Missing pixels are striped.
Status writePicture(const Path& path, const FrameView& view, const PictureSettings& settings);

} // namespace framescope
