#pragma once

#include "core/base/file.hpp"
#include "core/frame/read_options.hpp"

namespace framescope {

struct NameReading {
    ReadOptions options;
    /// Why the format, or the size, is left out or may be meant otherwise. Empty if there is no doubt.
    std::string formatDoubt;
    std::string sizeDoubt;
};

/// The format, the size and the stride that a file's name gives, as in cap-640x480-YUYV.raw. Two bare numbers count as
/// a size only if they suit the file's length.
NameReading readName(const Path& path, std::int64_t length = 0);

} // namespace framescope
