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

/// From the autocorrelation of a few windows spread over the bytes.
Periodicity findPeriodicity(ByteSpan bytes);

} // namespace framescope
