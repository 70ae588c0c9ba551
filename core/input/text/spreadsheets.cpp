#include "core/input/text/spreadsheets.hpp"

#include "core/base/text.hpp"
#include "core/input/text/lines.hpp"

#include <algorithm>

namespace framescope::text {
namespace {

/// Each language has its own words for errors, but nearly all are capitals that end in ! or ?.
bool isErrorCell(std::string_view cell) {
    constexpr std::size_t shortestError = 4;
    const bool isCapitals = cell.size() >= shortestError && cell[1] >= 'A' && cell[1] <= 'Z' && upperCase(cell) == cell;
    const bool endsLikeError = cell.ends_with('!') || cell.ends_with('?');
    return (isCapitals && endsLikeError) || cell == "#N/A" || cell == "#NV";
}

} // namespace

Status checkHasNoSpreadsheetError(std::string_view text) {
    constexpr std::size_t longestError = 16;
    for (std::size_t at = text.find('#'); at != std::string_view::npos; at = text.find('#', at + 1)) {
        std::string_view cell = text.substr(at, longestError);
        cell = cell.substr(0, cell.find_first_of(",;\t\n\" "));
        // A column that is too narrow for its value shows only # signs.
        const bool isOverflow = cell.starts_with("##") && text.substr(at + cell.size()).starts_with(',');
        if (isErrorCell(cell) || isOverflow) {
            return damaged(lineNumberAt(text, at),
                           fmt::format("{} is a spreadsheet's error, not a value", inQuotes(cell)));
        }
    }
    return {};
}

} // namespace framescope::text
