#pragma once

#include "core/base/bytes.hpp"

namespace framescope {

struct Periodicity {
    /// The distance at which bytes are most alike: a pixel's size, or a small multiple of it.
    int pixelPeriod = 1;
    /// Distances at which edges recur, the likeliest first, with their halves where those may be the true rows.
    /// Empty for noise and for flat data.
    std::vector<std::int64_t> strides;
};

inline constexpr std::int64_t longestGuessedStride = 1 << 16;

/// The bytes' start repeats exactly at this period, for this many bytes.
struct Repetition {
    std::int64_t period = 0;
    std::int64_t extent = 0;

    [[nodiscard]] bool isOfRows() const { return period >= 32 && extent >= 4 * period; }
};

/// The period that holds longest.
Repetition repetitionOf(ByteSpan head);

/// From the autocorrelation of a few windows spread over the bytes.
Periodicity findPeriodicity(ByteSpan bytes);

} // namespace framescope
