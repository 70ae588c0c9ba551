#pragma once

#include "core/base/file.hpp"
#include "core/codec/decoder.hpp"
#include "core/input/clip.hpp"

namespace framescope {

enum class PictureType : std::uint8_t { Png, Ppm, Tiff };

inline constexpr std::array<Choice<PictureType>, 3> pictureTypeChoices = {{
    {PictureType::Png, "png", "PNG"},
    {PictureType::Ppm, "ppm", "PPM"},
    {PictureType::Tiff, "tiff", "TIFF"},
}};

std::optional<PictureType> pictureTypeOf(const Path& path);
/// Also by the extensions of types that are only read.
bool isNamedLikePicture(const Path& path);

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

/// Enough of a file's start to tell a picture by.
inline constexpr std::int64_t pictureSignatureBytes = 8;
bool startsLikePicture(ByteSpan start);

/// PNG, PGM, PPM, TIFF and JPEG. The file starts like a picture.
Result<std::shared_ptr<const Clip>> openPicture(File file, bool isUnpacked);

} // namespace framescope
