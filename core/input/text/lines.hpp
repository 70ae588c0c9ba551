#pragma once

// What all readers of text dumps share.

#include "core/input/text/text_dump.hpp"

namespace framescope::text {

/// Stands where a label such as "DATA:" was.
inline constexpr char labelMark = '\x01';

/// Leaves line feeds as the only line ends, and blanks out colour codes and what loggers put before each line.
void removeLogDressing(std::string& text);
/// Those of C and of shells. Lines keep their numbers.
void blankComments(std::string& text);

struct Line {
    std::int64_t number = 0; ///< From 1.
    std::string_view text;   ///< Trimmed.
    int labels = 0;          ///< How many stood before it.
};

/// Gives the lines that are not blank.
class Lines {
public:
    explicit Lines(std::string_view text) : m_rest(text) {}
    std::optional<Line> next();

private:
    std::string_view m_rest;
    std::int64_t m_number = 0;
};

/// Takes the next word off the text. Empty at its end.
std::string_view takeWord(std::string_view& text, std::string_view separators);

constexpr bool isDigit(char c) {
    return c >= '0' && c <= '9';
}
constexpr bool isHexDigit(char c) {
    return isDigit(c) || ((c | 0x20) >= 'a' && (c | 0x20) <= 'f');
}
bool isHex(std::string_view digits);
/// False, and no change, if it does not start with 0x.
bool removeHexPrefix(std::string_view& word);
/// Empty unless all of it is digits of a number that fits.
std::optional<std::uint64_t> numberOf(std::string_view digits, int radix);
/// For an even number of hex digits.
void appendHex(Bytes& bytes, std::string_view digits);
void appendLittleEndian(Bytes& bytes, std::uint64_t value, int count);

[[nodiscard]] tl::unexpected<Error> damaged(std::int64_t lineNumber, std::string_view problem);

/// Each gives nothing if the text is not of its kind. The last two want comments blanked.
using Reader = Result<std::optional<TextDump>>(std::string_view text, const TextHints& hints);
Reader readIntelHex;
Reader readMemoryDump;
Reader readCArray;
Reader readNumberList;

} // namespace framescope::text
