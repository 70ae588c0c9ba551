#pragma once

#include "core/analysis/guessing/guess_input.hpp"
#include "core/analysis/measures/format_groups.hpp"
#include "core/analysis/measures/periodicity.hpp"
#include "core/analysis/measures/row_grid.hpp"

#include <vector>

namespace framescope {

/// One way to read the rows of a source's first plane.
struct RowHypothesis {
    RowGrid grid;
    const RowPacking* packing = nullptr;
    const Format* format = nullptr; ///< The packing's representative, with the known corrections.
    double cost = 0;                ///< In bits a byte.
};

/// The few cheapest ways to read the first `sampledBytes` of the head, best first. There must be some stride.
std::vector<RowHypothesis> findRowHypotheses(const GuessInput& input, const Periodicity& periodicity,
                                             std::int64_t sampledBytes);

} // namespace framescope
