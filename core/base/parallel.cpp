#include "core/base/parallel.hpp"

#include "core/base/cancellation.hpp"

#include <tbb/blocked_range.h>
#include <tbb/parallel_for.h>

#include <algorithm>
#include <thread>

namespace framescope {

void forEachBand(int rows, int pixelsPerRow, const std::function<void(int, int)>& work) {
    // Each band sets up its own row buffers, which a smaller band would not repay.
    constexpr int pixelsPerBand = 1 << 19;
    const int rowsPerBand = std::max(1, pixelsPerBand / std::max(1, pixelsPerRow));
    throwIfCancelled();
    if (rows <= rowsPerBand) {
        work(0, rows);
        return;
    }
#ifdef FRAMESCOPE_THREAD_SANITIZER
    // It cannot see the locks in Debian's oneTBB.
    const std::jthread upper([&] { work(0, rows / 2); });
    work(rows / 2, rows);
#else
    const std::stop_token token = currentStopToken();
    tbb::parallel_for(tbb::blocked_range<int>(0, rows, rowsPerBand), [&](const tbb::blocked_range<int>& band) {
        if (!token.stop_requested()) {
            work(band.begin(), band.end());
        }
    });
    throwIfCancelled();
#endif
}

} // namespace framescope
