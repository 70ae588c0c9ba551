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
        Line line{++m_number, trimmed(m_rest.substr(0, end))};
        m_rest.remove_prefix(std::min(end + 1, m_rest.size()));
        while (line.text.starts_with(labelMark)) {
            line = {line.number, trimmed(line.text.substr(1)), line.labels + 1};
        }
        if (!line.text.empty()) {
            return line;
        }
    }
    return std::nullopt;
}

std::string_view takeWord(std::string_view& text, std::string_view separators) {
    throwIfCancelled();
    const auto isSeparator = [&](char c) {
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
    word.remove_prefix(isPrefixed ? 2 : 0);
    return isPrefixed;
}

std::optional<std::uint64_t> numberOf(std::string_view digits, int radix) {
    std::uint64_t value = 0;
    const char* end = std::to_address(digits.end());
    const auto [stop, problem] = std::from_chars(std::to_address(digits.begin()), end, value, radix);
    return problem == std::errc() && stop == end ? std::optional(value) : std::nullopt;
}

void appendHex(Bytes& bytes, std::string_view digits) {
    const auto valueOf = [](char digit) { return isDigit(digit) ? digit - '0' : (digit | 0x20) - 'a' + 10; };
    for (std::size_t at = 0; at + 1 < digits.size(); at += 2) {
        bytes.push_back(static_cast<std::uint8_t>((valueOf(digits[at]) << 4) | valueOf(digits[at + 1])));
    }
}

void appendLittleEndian(Bytes& bytes, std::uint64_t value, int count) {
    for (; count > 0; --count, value >>= 8) {
        bytes.push_back(static_cast<std::uint8_t>(value));
    }
}

tl::unexpected<Error> damaged(std::int64_t lineNumber, std::string_view problem) {
    return fail(ErrorCode::Corrupt, "line {} is damaged: {}. Mend that line, or dump the frame again.", lineNumber,
                problem);
}

} // namespace framescope::text
