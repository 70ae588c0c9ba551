#pragma once

#include "core/analysis/guessing/guess_input.hpp"
#include "core/format/layout.hpp"

namespace framescope {

/// A layout under which a dump shows colour bars.
struct BarsMatch {
    Layout layout;
    double error = 0;    ///< The mean distance from the bars' colours, in screen levels.
    double evidence = 0; ///< For its height, in rough log-odds.
};

/// Bars cost nothing to code in any format, so they are known by their colours. Empty unless the first rows are all
/// the same.
std::vector<BarsMatch> findColourBars(const GuessInput& input);

} // namespace framescope
