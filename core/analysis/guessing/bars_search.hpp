#pragma once

#include "core/analysis/guess.hpp"
#include "core/analysis/guessing/guess_input.hpp"

namespace framescope {

/// The layouts under which the source shows colour bars. There are none unless its first rows are all the same.
Guess guessColourBars(const GuessInput& input);

} // namespace framescope
