#pragma once

#include "core/base/file.hpp"

#include <string>
#include <vector>

namespace framescope {

/// A file, then those that carry on its numbering: frame-0007.bin, frame-0008.bin and so on.
struct Series {
    std::vector<Path> paths;
    std::string note; ///< Of numbers that are skipped, or of a later file that is left out.
};

Series seriesFrom(const Path& first);
/// Whether either is among the files of the other's series.
bool areOfOneSeries(const Path& a, const Path& b);

} // namespace framescope
