#include "core/input/text/lines.hpp"

#include "core/base/cancellation.hpp"
#include "core/base/text.hpp"

#include <algorithm>
#include <charconv>

namespace framescope::text {

std::optional<Line> Lines::next() {
    throwIfCancelled();
    while (!m_rest.empty()) {
        const std::size_t end = std::min(m_rest.find('\n'), m_rest.size());
        ++m_number;
        Line line{.number = m_number, .text = trimmed(m_rest.substr(0, end))};
        m_rest.remove_prefix(std::min(end + 1, m_rest.size()));
        while (line.text.starts_with(labelMark)) {
            line.text = trimmed(line.text.substr(1));
            ++line.labels;
        }
        if (!line.text.empty()) {
            return line;
        }
    }
    return std::nullopt;
}

std::int64_t lineNumberAt(std::string_view text, std::size_t position) {
    return std::ranges::count(text.substr(0, position), '\n') + 1;
}

void blankOut(std::string& text, std::string_view part) {
    const std::span<char> characters =
        std::span(text).subspan(part.begin() - std::string_view(text).begin(), part.size());
    std::ranges::replace_if(characters, [](char c) { return c != '\n'; }, ' ');
}

std::string_view takeWord(std::string_view& text, std::string_view separators) {
    throwIfCancelled();
    const auto isSeparator = [&](char c) {
        // Most characters belong to numbers, and ruling those out first is faster than the search.
        return !isHexDigit(c) && c != 'x' && separators.find(c) != std::string_view::npos;
    };
    const auto* start = std::ranges::find_if_not(text, isSeparator);
    const auto* end = std::find_if(start, text.end(), isSeparator);
    text = {end, text.end()};
    return {start, end};
}

bool isHex(std::string_view digits) {
    return !digits.empty() && std::ranges::all_of(digits, [](char c) { return isHexDigit(c); });
}

bool removeHexPrefix(std::string_view& word) {
    const bool isPrefixed = word.starts_with("0x") || word.starts_with("0X");
    if (isPrefixed) {
        word.remove_prefix(2);
    }
    return isPrefixed;
}

std::optional<std::uint64_t> numberOf(std::string_view digits, int radix) {
    std::uint64_t value = 0;
    const char* end = std::to_address(digits.end());
    const auto [stop, problem] = std::from_chars(std::to_address(digits.begin()), end, value, radix);
    if (problem != std::errc() || stop != end) {
        return std::nullopt;
    }
    return value;
}

void appendHex(Bytes& bytes, std::string_view digits) {
    const auto valueOf = [](char digit) { return isDigit(digit) ? digit - '0' : lowerCaseLetter(digit) - 'a' + 10; };
    for (std::size_t at = 0; at + 1 < digits.size(); at += 2) {
        bytes.push_back(static_cast<std::uint8_t>((valueOf(digits[at]) << 4) | valueOf(digits[at + 1])));
    }
}

void appendLittleEndian(Bytes& bytes, std::uint64_t value, int count) {
    for (int byte = 0; byte < count; ++byte) {
        bytes.push_back(static_cast<std::uint8_t>(value >> (8 * byte)));
    }
}

std::string valuesOfWidth(int bytes) {
    return fmt::format("{}{}-bit values", bytes > 1 ? "little-endian " : "", 8 * bytes);
}

std::string quotedStart(std::string_view word) {
    constexpr std::size_t longestQuote = 24;
    return inQuotes(word.substr(0, longestQuote));
}

tl::unexpected<Error> damaged(std::int64_t lineNumber, std::string_view problem) {
    return fail(ErrorCode::Corrupt, "line {} is damaged: {}. Correct that line, or dump the frame again.", lineNumber,
                problem);
}

} // namespace framescope::text
