#pragma once

#include "core/analysis/guess.hpp"
#include "core/analysis/guessing/guess_input.hpp"

#include <optional>

namespace framescope {

/// A candidate for JPEG, or a verdict that names the codec, container or archive. Empty if the bytes may be raw.
std::optional<Guess> guessEncodedData(const GuessInput& input);

} // namespace framescope
