#pragma once

#include "core/base/file.hpp"
#include "core/input/clip.hpp"

#include <functional>

namespace framescope {

/// The file, then those that carry on its numbering: frame-0007.bin, frame-0008.bin and so on.
std::vector<Path> seriesFrom(const Path& first);
/// Whether either is among the files of the other's series.
bool areOfOneSeries(const Path& a, const Path& b);

using FileOpener = std::function<Result<std::shared_ptr<const Clip>>(const Path&)>;

/// The files' frames as one clip. Each file is taken to hold as many as the first, and is opened when it is read.
std::shared_ptr<const Clip> joinSeries(std::shared_ptr<const Clip> first, std::vector<Path> paths, FileOpener open);

} // namespace framescope
