#pragma once

#include <functional>

namespace framescope {

/// Calls `work(first, end)` on bands that cover rows [0, rows), on all cores when the job is large enough to gain.
void forEachBand(int rows, int pixelsPerRow, const std::function<void(int first, int end)>& work);

} // namespace framescope
