#pragma once

#include "core/base/file.hpp"

#include <memory>
#include <string>
#include <tiffio.h>

namespace framescope {

using TiffHandle = std::unique_ptr<TIFF, decltype(&TIFFClose)>;

/// The last of each that libtiff has reported.
struct TiffComplaints {
    std::string error;
    std::string warning;
};

/// Null if libtiff fails. `complaints` must outlive the handle.
TiffHandle openTiff(const File& file, const char* mode, TiffComplaints& complaints);

/// For tags of one value. Zero if it is absent and has no default.
template <class T>
T tiffField(TIFF* tiff, std::uint32_t tag) {
    T value = 0;
    TIFFGetFieldDefaulted(tiff, tag, &value);
    return value;
}

} // namespace framescope
