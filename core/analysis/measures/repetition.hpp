#pragma once

#include "core/base/bytes.hpp"

#include <cstdint>

namespace framescope {

/// The start of some bytes repeats exactly, as the rows of a test pattern do.
struct Repetition {
    std::int64_t period = 0;
    std::int64_t extent = 0; ///< How many bytes it holds for.

    /// Whether the period is long enough, and recurs often enough, to be a row.
    [[nodiscard]] bool isOfRows() const;
};

/// The period that holds longest.
Repetition repetitionOf(ByteSpan head);

} // namespace framescope
