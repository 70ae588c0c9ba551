#include "core/capture/media/media_text_cursor.hpp"

#include "core/base/text.hpp"

#include <algorithm>
#include <charconv>

namespace framescope::mediactl {
namespace {

/// A format with all four rectangles takes about 300 characters.
constexpr std::size_t maxBracketsLength = 1024;

bool isBlankCharacter(char c) {
    return c == ' ' || c == '\n';
}

} // namespace

void Cursor::skipBlanks() {
    while (!m_rest.empty() && isBlankCharacter(m_rest.front())) {
        advance(1);
    }
}

bool Cursor::take(std::string_view phrase) {
    Cursor ahead = *this;
    while (!phrase.empty()) {
        const std::string_view word = phrase.substr(0, phrase.find(' '));
        ahead.skipBlanks();
        if (!equalIgnoringCase(ahead.m_rest.substr(0, word.size()), word)) {
            return false;
        }
        ahead.advance(word.size());
        phrase.remove_prefix(std::min(word.size() + 1, phrase.size()));
    }
    *this = ahead;
    return true;
}

std::optional<std::uint32_t> Cursor::takeNumber() {
    Cursor ahead = *this;
    ahead.skipBlanks();
    const char* start = std::to_address(ahead.m_rest.begin());
    std::uint32_t value = 0;
    const auto [stop, error] = std::from_chars(start, std::to_address(ahead.m_rest.end()), value);
    if (error != std::errc()) {
        return std::nullopt;
    }
    ahead.advance(stop - start);
    *this = ahead;
    return value;
}

std::string_view Cursor::takeWord(std::string_view stops) {
    skipBlanks();
    const auto endsWord = [&](char c) { return isBlankCharacter(c) || stops.find(c) != std::string_view::npos; };
    const std::string_view word(m_rest.begin(), std::ranges::find_if(m_rest, endsWord));
    advance(word.size());
    return word;
}

std::optional<std::string_view> Cursor::takeBrackets() {
    Cursor ahead = *this;
    if (!ahead.take("[")) {
        return std::nullopt;
    }
    const std::string_view near = ahead.m_rest.substr(0, maxBracketsLength);
    const std::size_t end = near.find_first_of("[]");
    if (end == std::string_view::npos || near[end] != ']') {
        return std::nullopt;
    }
    ahead.advance(end + 1);
    *this = ahead;
    return near.substr(0, end);
}

} // namespace framescope::mediactl
