#include "core/input/text/spreadsheets.hpp"

#include "core/base/text.hpp"
#include "core/input/text/lines.hpp"

#include <algorithm>
#include <vector>

namespace framescope::text {
namespace {

/// Each language has its own words for errors, but nearly all are capitals that end in ! or ?.
bool isErrorCell(std::string_view cell) {
    constexpr std::size_t shortestError = 4;
    const bool isCapitals = cell.size() >= shortestError && cell[1] >= 'A' && cell[1] <= 'Z' && upperCase(cell) == cell;
    const bool endsLikeError = cell.ends_with('!') || cell.ends_with('?');
    return (isCapitals && endsLikeError) || cell == "#N/A" || cell == "#NV";
}

bool isNumberWithDecimalComma(std::string_view cell) {
    const std::size_t comma = cell.find(',');
    if (comma == std::string_view::npos) {
        return false;
    }
    return parseInteger(cell.substr(0, comma)) && numberOf(cell.substr(comma + 1), 10);
}

/// Cells are parted by semicolons or tabs, or stand in quotes.
bool isRowWithDecimalCommas(std::string_view line) {
    constexpr int fewestCells = 3; // "1,2;3,4" is more likely a small matrix, typed as MATLAB has it.
    constexpr std::string_view separators = ";\t\"";
    int cells = 0;
    for (std::string_view cell = takeWord(line, separators); !cell.empty(); cell = takeWord(line, separators)) {
        if (isNumberWithDecimalComma(trimmed(cell))) {
            ++cells;
        } else if (cell != ",") {
            return false;
        }
    }
    return cells >= fewestCells;
}

std::string_view firstCellOf(std::string_view row) {
    return row.substr(0, row.find_first_of(",;"));
}

std::string_view withoutQuotes(std::string_view cell) {
    if (cell.size() >= 2 && cell.starts_with('"') && cell.ends_with('"')) {
        return cell.substr(1, cell.size() - 2);
    }
    return cell;
}

bool isHeaderWithEmptyCorner(std::string_view row) {
    if (!withoutQuotes(firstCellOf(row)).empty()) {
        return false;
    }
    // Every other column has a name.
    return std::ranges::count(split(row, ",;"), "") <= 1;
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

Status checkHasNoDecimalCommas(std::string_view text) {
    constexpr std::int64_t mostLinesAsked = 16; // Enough to get past a title and a header.
    for (const Line& line : Lines(text)) {
        if (line.number > mostLinesAsked) {
            break;
        }
        if (isRowWithDecimalCommas(line.text)) {
            return fail(ErrorCode::Unsupported,
                        "line {} seems to have decimal commas, which cannot be told from the commas between values. "
                        "Save it as whole numbers.",
                        line.number);
        }
    }
    return {};
}

void blankTableHeadings(std::string& text) {
    Lines lines(text);
    const std::optional<Line> header = lines.next();
    if (!header || !isHeaderWithEmptyCorner(header->text)) {
        return;
    }
    std::vector<std::string_view> rowNumbers;
    std::optional<std::uint64_t> expected;
    for (const Line& row : lines) {
        const std::string_view cell = firstCellOf(row.text);
        const std::optional<std::uint64_t> number = numberOf(withoutQuotes(cell), 10);
        if (!number || (expected && number != expected)) {
            return;
        }
        expected = *number + 1;
        rowNumbers.push_back(cell);
    }
    if (rowNumbers.size() < 2) {
        return;
    }
    blankOut(text, header->text);
    for (const std::string_view cell : rowNumbers) {
        blankOut(text, cell);
    }
}

} // namespace framescope::text
