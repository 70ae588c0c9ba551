#pragma once

// What spreadsheets write into a table of numbers, and a reader of plain lists would get wrong.

#include "core/base/error.hpp"

#include <string>
#include <string_view>

namespace framescope::text {

/// A cell such as #VALUE! would otherwise start a comment, and take the rest of its row with it.
Status checkHasNoSpreadsheetError(std::string_view text);

/// Each cell of "12,0;13,0;14,0" would otherwise be read as two values.
Status checkHasNoDecimalCommas(std::string_view text);

/// Blanks the names of the columns and the numbers of the rows in a table as pandas and R write it. The empty corner
/// and the counting rows tell it from a picture:
///
///     ,0,1
///     0,31,32
///     1,33,34
void blankTableHeadings(std::string& text);

} // namespace framescope::text
