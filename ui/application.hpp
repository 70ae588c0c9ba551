#pragma once

#include "core/open/open.hpp"

namespace framescope::ui {

/// Opens the window on one source, or on two to compare, and returns when it is closed. An empty source is the test
/// pattern.
Result<int> runApplication(const std::vector<SourceRequest>& sources, std::int64_t frame, const char* version);

/// The whole run of the program that ssh has started to ask this. It prints the answer, and returns the exit status.
int answerSshQuestion(const std::string& question);

} // namespace framescope::ui
