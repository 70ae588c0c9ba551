#include "core/base/parallel.hpp"

#include <tbb/blocked_range.h>
#include <tbb/parallel_for.h>

#include <algorithm>

namespace framescope {

void forEachBand(int rows, int pixelsPerRow, const std::function<void(int, int)>& work) {
    // Each band sets up its own row buffers, which a smaller band would not repay.
    constexpr int pixelsPerBand = 1 << 19;
    const int rowsPerBand = std::max(1, pixelsPerBand / std::max(1, pixelsPerRow));
    if (rows <= rowsPerBand) {
        work(0, rows);
        return;
    }
    tbb::parallel_for(tbb::blocked_range<int>(0, rows, rowsPerBand),
                      [&](const tbb::blocked_range<int>& band) { work(band.begin(), band.end()); });
}

} // namespace framescope
