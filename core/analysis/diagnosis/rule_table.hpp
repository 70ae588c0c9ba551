#pragma once

#include "core/analysis/diagnose.hpp"

#include <vector>

namespace framescope::diagnosis {

/// The findings of all rules, faults first.
std::vector<Finding> applyRules(const DiagnosisInput& input);

} // namespace framescope::diagnosis
