#pragma once

// An edge in one row of a picture is nearly always in the next row too, one stride later. So the autocorrelation of the
// bytes' edges has a peak at the stride, whatever the format is.

#include "core/base/bytes.hpp"

#include <cstdint>
#include <vector>

namespace framescope {

struct Periodicity {
    /// The distance at which bytes are most alike: a pixel's size, or a small multiple of it.
    int pixelPeriod = 1;
    /// Distances at which edges recur, the likeliest first, with their halves and thirds where those may be the true
    /// rows. Empty for noise and for flat data.
    std::vector<std::int64_t> strides;
};

/// In bytes. Derived: it holds a row of 8K in the widest format, which has 8 bytes a pixel.
inline constexpr std::int64_t maxGuessedStride = 1 << 16;

/// Looks at a few windows spread over the bytes.
Periodicity findPeriodicity(ByteSpan bytes);

} // namespace framescope
