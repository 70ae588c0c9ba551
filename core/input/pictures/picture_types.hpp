#pragma once

// What picture.cpp needs from each file type.

#include "core/input/clip.hpp"
#include "core/store/output_file.hpp"

#include <functional>

namespace framescope {

/// Rows of RGB or RGBA samples, 16-bit ones in this machine's byte order.
struct PictureRows {
    Size size;
    int channels = 3;
    int depth = 8;
    std::function<Result<ByteSpan>(int y)> row;
};

/// Decoded pixels, in the same form; 1 channel is grey.
struct DecodedPicture {
    Size size;
    int channels = 3;
    int depth = 8;
    Bytes bytes;
    std::vector<std::string> warnings;
};

inline constexpr std::string_view deepAlphaWarning =
    "The picture's alpha is left out: no V4L2 format holds it at this depth.";

Status writePng(OutputFile& file, const PictureRows& rows);
Result<DecodedPicture> readPng(const File& file);

Status writeTiff(OutputFile& file, const PictureRows& rows);
Result<DecodedPicture> readTiff(const File& file);

Status writePpm(OutputFile& file, const PictureRows& rows);
/// The samples of a binary PGM or PPM are a raw frame behind a header, so they are read in place. Samples written as
/// text replace the file with their bytes.
Status readPnm(File& file, ClipInfo& info);

} // namespace framescope
