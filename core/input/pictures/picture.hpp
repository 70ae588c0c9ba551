#pragma once

#include "core/base/file.hpp"
#include "core/input/clip.hpp"
#include "core/input/file_types.hpp"

namespace framescope {

bool isNamedLikePicture(const Path& path);

/// Every page or frame of a PNG, PGM, PPM, TIFF or JPEG file. `outer` says what the file was unpacked from, if
/// anything.
Result<std::shared_ptr<const Clip>> openPicture(File file, const FileType& type, const ClipInfo& outer);

} // namespace framescope
