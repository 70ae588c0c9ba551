#pragma once

#include "core/analysis/guess.hpp"
#include "core/analysis/guessing/guess_input.hpp"

#include <vector>

namespace framescope {

/// What one unit of log-odds is worth in bits a byte. Tuned: costs are estimates, and this is about their error.
inline constexpr double bitsPerLogOdds = 0.025;

struct ScoredLayout {
    Layout layout;   ///< From GuessInput::layoutOf().
    double cost = 0; ///< In bits a byte, with all penalties and evidence.
};

/// The best few as candidates. Their confidence is the softmax of the negated costs, at a temperature of
/// `bitsPerLogOdds`: a layout that costs that much more than another is e times less likely.
Guess rankLayouts(std::vector<ScoredLayout> scored, const GuessInput& input);

} // namespace framescope
