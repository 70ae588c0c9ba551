#pragma once

#include "core/analysis/guess.hpp"
#include "core/analysis/guessing/guess_input.hpp"

namespace framescope {

/// The layouts under which the source looks most like a picture, or a verdict that says why there are none.
Guess guessPicture(const GuessInput& input);

} // namespace framescope
