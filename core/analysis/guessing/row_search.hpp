#pragma once

#include "core/analysis/guessing/coding_cost.hpp"
#include "core/analysis/guessing/row_classes.hpp"
#include "core/analysis/guessing/row_grid.hpp"

namespace framescope {

/// One way to read the rows of a source.
struct RowReading {
    RowGrid grid;
    const RowClass* rows = nullptr;
    const Format* format = nullptr; ///< The class's sample, with the known corrections.
    double cost = 0;                ///< In bits for each byte.
};

/// The cheapest readings of bytes [first, end), best first. All are tried on a few patches, and the best on many.
std::vector<RowReading> cheapestReadings(ByteSpan bytes, std::int64_t first, std::int64_t end,
                                         std::vector<RowReading> readings, std::size_t count);

} // namespace framescope
