#pragma once

// What spreadsheets write into a table of numbers, and a reader of plain lists would get wrong.

#include "core/base/error.hpp"

#include <string_view>

namespace framescope::text {

/// A cell such as #VALUE! would otherwise start a comment, and take the rest of its row with it.
Status checkHasNoSpreadsheetError(std::string_view text);

} // namespace framescope::text
