#pragma once

// What counts as a right answer.

#include "core/analysis/guess.hpp"
#include "tests/bench/evaluation/cases.hpp"

namespace framescope::evaluation {

/// 1 for the first; 0 if the true layout is not among the candidates.
int rankOfTruth(const Guess& guess, const Layout& truth);

/// Whether the case's fault is reported under its kind, with a fix that undoes it where one can.
bool findsFault(const std::vector<Finding>& findings, std::string_view kind, const Case& test);

bool hasFault(const std::vector<Finding>& findings);

} // namespace framescope::evaluation
