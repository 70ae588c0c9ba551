#pragma once

#include "core/input/clip.hpp"
#include "core/input/series.hpp"

#include <functional>

namespace framescope {

using FileOpener = std::function<Result<std::shared_ptr<const Clip>>(const Path&)>;

/// The files' frames as one clip. `model` is one of them, already open, and stands for the layout of all. The others
/// are opened when they are read, and one that cannot be is a damaged frame.
std::shared_ptr<const Clip> joinSeries(Series series, std::size_t modelIndex, std::shared_ptr<const Clip> model,
                                       FileOpener open);

} // namespace framescope
