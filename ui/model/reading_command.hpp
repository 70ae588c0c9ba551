#pragma once

#include "core/store/commands.hpp"
#include "ui/model/active_document.hpp"

namespace framescope::ui {

/// A shell command with which the tool shows the active document's picture.
Result<std::string> readingAsCommand(Tool tool, const ActiveDocument& active, ComparisonModel& comparison);

} // namespace framescope::ui
