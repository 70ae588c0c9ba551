#pragma once

// Lines, words and numbers, for all readers of text dumps.

#include "core/base/bytes.hpp"
#include "core/base/error.hpp"

#include <iterator>
#include <optional>
#include <string>
#include <string_view>

namespace framescope::text {

/// Stands where a label such as "DATA:" was.
inline constexpr char labelMark = '\x01';

/// No dumper prints a shorter address, so "12:" is the number of a row.
inline constexpr std::size_t fewestAddressDigits = 4;

struct Line {
    std::int64_t number = 0; ///< Counted from 1.
    std::string_view text;   ///< Trimmed.
    int labels = 0;          ///< How many labels stood before the text.
};

/// The lines of a text that are not blank. Take them with next(), or in a range-based for loop.
class Lines {
public:
    explicit Lines(std::string_view text) : m_rest(text) {}
    std::optional<Line> next();

    struct Iterator {
        Lines* lines = nullptr;
        std::optional<Line> line;

        const Line& operator*() const { return *line; }
        void operator++() { line = lines->next(); }
        bool operator==(std::default_sentinel_t /*end*/) const { return !line; }
    };
    Iterator begin() { return {.lines = this, .line = next()}; }
    static std::default_sentinel_t end() { return {}; }

private:
    std::string_view m_rest;
    std::int64_t m_number = 0;
};

/// The number of the line that holds the character at this position.
std::int64_t lineNumberAt(std::string_view text, std::size_t position);

/// Takes the next word off the text. Empty at its end.
std::string_view takeWord(std::string_view& text, std::string_view separators);

template <class Use>
void forEachWord(std::string_view text, std::string_view separators, Use use) {
    for (std::string_view word = takeWord(text, separators); !word.empty(); word = takeWord(text, separators)) {
        use(word);
    }
}

/// Overwrites a part of the text with blanks. Line feeds stay, so that lines keep their numbers.
void blankOut(std::string& text, std::string_view part);

constexpr bool holds(std::string_view text, std::string_view part) {
    return text.find(part) != std::string_view::npos;
}
constexpr bool holdsOnly(std::string_view text, std::string_view allowedCharacters) {
    return text.find_first_not_of(allowedCharacters) == std::string_view::npos;
}
constexpr bool isBlank(char c) {
    return c == ' ' || c == '\t';
}
constexpr bool isDigit(char c) {
    return c >= '0' && c <= '9';
}
constexpr char lowerCaseLetter(char letter) {
    return static_cast<char>(letter | ('a' - 'A'));
}
constexpr bool isHexDigit(char c) {
    return isDigit(c) || (lowerCaseLetter(c) >= 'a' && lowerCaseLetter(c) <= 'f');
}
bool isHex(std::string_view digits);

/// Returns whether the word started with that character.
constexpr bool removePrefix(std::string_view& word, char prefix) {
    if (!word.starts_with(prefix)) {
        return false;
    }
    word.remove_prefix(1);
    return true;
}
/// Returns whether the word started with 0x.
bool removeHexPrefix(std::string_view& word);

/// Empty unless all of it is digits of a number that fits.
std::optional<std::uint64_t> numberOf(std::string_view digits, int radix);

constexpr std::uint64_t largestInBytes(int bytes) {
    return ~std::uint64_t{0} >> (64 - (8 * bytes));
}
/// Signed and unsigned values both count: one byte holds -128 to 255.
constexpr bool fitsInBytes(std::uint64_t magnitude, bool isNegative, int bytes) {
    const std::uint64_t largest = largestInBytes(bytes);
    return magnitude <= (isNegative ? (largest / 2) + 1 : largest);
}
constexpr std::uint64_t twosComplement(std::uint64_t magnitude, bool isNegative, int bytes) {
    return (isNegative ? 0 - magnitude : magnitude) & largestInBytes(bytes);
}

/// Appends a byte for each pair of hex digits.
void appendHex(Bytes& bytes, std::string_view digits);
void appendLittleEndian(Bytes& bytes, std::uint64_t value, int count);

/// "8-bit values" or "little-endian 16-bit values".
std::string valuesOfWidth(int bytes);
/// As much of a word as a message needs, in quotes.
std::string quotedStart(std::string_view word);
[[nodiscard]] tl::unexpected<Error> damaged(std::int64_t lineNumber, std::string_view problem);

} // namespace framescope::text
