#include "core/base/cancellation.hpp"
#include "core/base/text.hpp"
#include "core/input/text/lines.hpp"

#include <algorithm>
#include <array>

namespace framescope::text {
namespace {

constexpr std::size_t none = std::string_view::npos;
constexpr std::size_t longestPrefixPart = 64;

bool holdsOnly(std::string_view word, std::string_view allowed) {
    return word.find_first_not_of(allowed) == none;
}

/// 2026-12-20, 12:00:01.5, 2026-12-20T12:00:01Z, 12.345 or 120ms.
bool isTimestamp(std::string_view word) {
    if (word.ends_with(':') || word.ends_with('>')) {
        word.remove_suffix(1);
    }
    if (word.empty() || !isDigit(word[0])) {
        return false;
    }
    if (word.ends_with("ms") || word.ends_with("us")) {
        return holdsOnly(word.substr(0, word.size() - 2), "0123456789.");
    }
    const auto colons = std::ranges::count(word, ':');
    const bool isDate = word.size() >= 5 &&
                        (std::ranges::count(word, '-') >= 2 || std::ranges::count(word, '/') == 2 || word[2] == '-');
    const bool isSeconds = std::ranges::count(word, '.') == 1 && word.find(',') == none && word.size() > 4;
    return holdsOnly(word, "0123456789:.,-+/TZ") && (isDate || isSeconds || (word.find(':') <= 2 && colons <= 2));
}

/// [12.5], [INFO], <inf> and (1234), but not [1, 2, 3].
std::size_t bracketedLength(std::string_view line) {
    const std::size_t kind = std::string_view("[<(").find(line[0]);
    const std::size_t close = kind != none ? line.substr(0, longestPrefixPart).find("]>)"[kind]) : none;
    if (close == none) {
        return 0;
    }
    const std::string_view inside = trimmed(line.substr(1, close - 1));
    const bool isLoneNumber = holdsOnly(inside, "0123456789") && close + 2 < line.size() && line[close + 1] == ' ';
    return isLoneNumber || !holdsOnly(inside, "0123456789abcdefABCDEFx,-[ \t") ? close + 1 : 0;
}

/// "cam:", "row 12:" or "12:", but not an address.
std::size_t labelLength(std::string_view line, std::string_view firstWord) {
    constexpr std::size_t shortestAddress = 4;
    const std::size_t colon = line.substr(0, longestPrefixPart).find(':');
    if (colon == none || colon == 0 || line.substr(colon).starts_with("::") ||
        line.substr(0, colon).find_first_of("{=/#") != none) {
        return 0;
    }
    std::string_view number = firstWord.substr(0, firstWord.find_first_of(":,"));
    const bool isPrefixed = removeHexPrefix(number);
    const bool isIndex = !isPrefixed && number.size() == colon && colon < shortestAddress;
    return !isHex(number) || isIndex ? colon + 1 : 0;
}

/// The length of the first part of a logger's prefix, or zero.
std::size_t stampLength(std::string_view line, std::string_view word) {
    static constexpr auto stampWords = std::to_array<std::string_view>(
        {"->", ">", ">>", "|", "-", "INFO", "DEBUG", "TRACE", "WARN", "WARNING", "ERROR", "AM", "PM"});
    // A list may be of numbers with points, and then none of them is a time.
    const bool isListed = word.find_first_of(":-/") == none &&
                          (word.size() == line.size() || line.substr(word.size(), word.size() + 3).find('.') != none);
    if ((isTimestamp(word) && !isListed) || std::ranges::count(stampWords, word) != 0 ||
        (word.size() == 1 && line.substr(1).starts_with(" ("))) {
        return word.size();
    }
    // As syslog has it: Dec 20 12:00:01.
    constexpr std::size_t monthAndDay = 7;
    if (word.size() == 3 && !isDigit(word[0]) && line.size() > monthAndDay + 8 && line[monthAndDay + 2] == ':' &&
        line[monthAndDay + 5] == ':') {
        return monthAndDay;
    }
    return bracketedLength(line);
}

void blankPrefix(std::span<char> line) {
    constexpr int mostParts = 10;
    for (int part = 0; part < mostParts; ++part) {
        line = {std::ranges::find_if(line, [](char c) { return c != ' ' && c != '\t'; }), line.end()};
        const std::string_view rest(line.data(), std::min(line.size(), 2 * longestPrefixPart));
        if (rest.empty()) {
            return;
        }
        const std::string_view word = rest.substr(0, rest.find_first_of(" \t"));
        const std::size_t stamp = stampLength(rest, word);
        const std::size_t length = stamp != 0 ? stamp : labelLength(rest, word);
        if (length == 0) {
            return;
        }
        std::ranges::fill(line.first(length), ' ');
        line[0] = stamp != 0 ? ' ' : labelMark;
        line = line.subspan(length);
    }
}

bool startsLineComment(const std::string& text, std::size_t at) {
    constexpr std::size_t eightBytes = 24;
    const bool startsLine = at == 0 || text[at - 1] == '\n';
    const bool startsWord = startsLine || text[at - 1] == ' ' || text[at - 1] == '\t';
    switch (text[at]) {
    case '/': return text[at + 1] == '/';
    // The directives that choose between parts of an array are left for its reader to refuse.
    case '#': return startsWord && !std::string_view(text).substr(at).starts_with("#if");
    // It may also stand between numbers.
    case ';': return startsLine || (startsWord && (text[at + 1] != ' ' || !isDigit(text[at + 2])));
    // Zephyr prints the bytes' characters after them.
    case '|':
        return startsWord && at >= eightBytes &&
               holdsOnly(std::string_view(text).substr(at - eightBytes, eightBytes), "0123456789abcdefABCDEF ");
    default: return false;
    }
}

} // namespace

void removeLogDressing(std::string& text) {
    const bool hasLineFeeds = text.find('\n') != none;
    std::size_t kept = 0;
    for (std::size_t at = 0; at < text.size(); ++at) {
        const char c = text[at];
        if (c == '\x1b' && text[at + 1] == '[') {
            at = std::min(text.find_first_not_of("0123456789;?", at + 2), text.size());
        } else if (c == '\xc2' && text[at + 1] == '\xa0') {
            text[kept++] = ' ';
            ++at;
        } else if (c == '\r' ? !hasLineFeeds : c != '\x1a') {
            text[kept++] = c == '\r' ? '\n' : c;
        }
    }
    text.resize(kept);
    for (std::size_t start = 0; start < text.size();) {
        const std::size_t end = std::min(text.find('\n', start), text.size());
        throwIfCancelled();
        blankPrefix(std::span(text).subspan(start, end - start));
        start = end + 1;
    }
}

void blankComments(std::string& text) {
    for (std::size_t at = 0; at < text.size();) {
        std::size_t end = at;
        if (text[at] == '/' && text[at + 1] == '*') {
            end = text.find("*/", at + 2);
            // One that never ends is more likely a path in a banner, and so are any after it.
            if (end == none) {
                std::ranges::replace(std::span(text).subspan(at), '*', '?');
                continue;
            }
            end += 2;
        } else if (startsLineComment(text, at)) {
            end = std::min(text.find('\n', at), text.size());
        }
        std::ranges::replace_if(std::span(text).subspan(at, end - at), [](char each) { return each != '\n'; }, ' ');
        at = std::max(end, at + 1);
    }
}

} // namespace framescope::text
