#include "core/analysis/measures/repetition.hpp"

#include "core/analysis/measures/periodicity.hpp"

#include <algorithm>
#include <vector>

namespace framescope {
namespace {

constexpr int minRepeatedRows = 4; // Tuned.

} // namespace

bool Repetition::isOfRows() const {
    constexpr std::int64_t minRowBytes = 32; // Derived: eight colour bars of four pixels.
    return period >= minRowBytes && extent >= minRepeatedRows * period;
}

/// The Z algorithm finds, in linear time, how many bytes from each lag match those at the start.
Repetition repetitionOf(ByteSpan head) {
    // Derived: a Bayer pattern's period is two rows.
    constexpr std::int64_t maxBytes = maxGuessedStride * 2 * minRepeatedRows;
    const auto length = static_cast<int>(std::min(std::ssize(head), maxBytes));
    std::vector<int> matched((length / minRepeatedRows) + 1);
    int bestLag = 0;
    int bestEnd = 0;
    for (int lag = 1; lag < std::ssize(matched); ++lag) {
        int count = lag < bestEnd ? std::min(bestEnd - lag, matched[lag - bestLag]) : 0;
        while (lag + count < length && head[count] == head[lag + count]) {
            ++count;
        }
        matched[lag] = count;
        if (lag + count > bestEnd) {
            bestLag = lag;
            bestEnd = lag + count;
        }
    }
    const auto firstMismatch = std::ranges::mismatch(head.subspan(bestLag), head).in1;
    return {.period = bestLag, .extent = firstMismatch - head.begin()};
}

} // namespace framescope
