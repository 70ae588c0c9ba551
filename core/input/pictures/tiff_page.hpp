// One page of a TIFF file.
#pragma once

#include "core/input/pictures/picture_readers.hpp"
#include "core/input/pictures/tiff_handle.hpp"

namespace framescope {

/// What the tags of a page say.
struct TiffPage {
    enum class Kind : std::uint8_t {
        Channels, ///< Grey, RGB or full-size Y'CbCr, perhaps with alpha: read sample for sample.
        Palette,
        SubsampledYCbCr,
        Other, ///< Such as CMYK, which libtiff turns into RGBA.
    };

    Kind kind = Kind::Channels;
    Size size;
    int samples = 1; ///< For each pixel.
    int depth = 8;
    bool hasPlanes = false;
    bool isYCbCr = false;
    std::vector<std::string> notes;
    std::vector<std::string> omissions;
};

/// Of the handle's present directory. An error's message is the cause, in a few words.
Result<TiffPage> describeTiffPage(TIFF* tiff);
/// The stored values, in the order of the stored rows. An error with no message is libtiff's.
Result<DecodedPicture> decodeTiffPage(TIFF* tiff, const TiffPage& page);

} // namespace framescope
