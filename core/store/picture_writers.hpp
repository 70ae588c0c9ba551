#pragma once

#include "core/format/layout.hpp"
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

Status writePng(OutputFile& file, const PictureRows& rows);
Status writePpm(OutputFile& file, const PictureRows& rows);
Status writeTiff(OutputFile& file, const PictureRows& rows);

} // namespace framescope
