#pragma once

#include "core/source/file.hpp"
#include "core/source/read_options.hpp"

namespace framescope {

/// The format and the size that a file's name gives, as in cap-640x480-YUYV.raw. A name that gives two says neither.
ReadOptions optionsInName(const Path& path);

} // namespace framescope
