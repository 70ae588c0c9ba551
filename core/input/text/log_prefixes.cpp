// A dump that was copied from a serial console has the logger's prefix before each line. The prefix is blanked part by
// part from the left, so that the readers see only the data:
//
//     [00:00:01.234] <inf> cam: 1f 20 21 22
//     `- stamp ----' stamp label
//
// A stamp (a time, a level, anything in brackets) leaves only blanks. A label leaves a mark, since "width: 640" differs
// from a line of data only in having one label more than the others.

#include "core/input/text/log_prefixes.hpp"

#include "core/base/cancellation.hpp"
#include "core/base/text.hpp"
#include "core/input/text/lines.hpp"

#include <algorithm>
#include <array>
#include <span>

namespace framescope::text {
namespace {

/// In characters. It holds any logger's stamp or tag, and spares a search through a long line of data.
constexpr std::size_t longestPrefixPart = 64;
/// "12.3" is more often a value or a version than a time; "12.34" may be a time.
constexpr std::size_t shortestTime = 5;

/// 2026-12-20, 20/12/2026, or Android's 12-20.
bool isShapedLikeDate(std::string_view word) {
    if (word.size() < shortestTime) {
        return false;
    }
    return std::ranges::count(word, '-') >= 2 || std::ranges::count(word, '/') == 2 || word[2] == '-';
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
    const bool isSeconds = word.size() >= shortestTime && std::ranges::count(word, '.') == 1 && !holds(word, ",");
    const bool isTimeOfDay = word.find(':') <= 2 && std::ranges::count(word, ':') <= 2;
    const bool isShapedSo = isSeconds || isTimeOfDay || isShapedLikeDate(word);
    return isShapedSo && holdsOnly(word, "0123456789:.,-+/TZ");
}

/// Whether the line's first word belongs to a list such as "12.00 13.00", and so is no time in seconds.
bool startsListWithPoints(std::string_view line, std::string_view word) {
    constexpr std::size_t slack = 3; // For a separator, and a next number that is longer.
    if (word.find_first_of(":-/") != std::string_view::npos) {
        return false;
    }
    return word.size() == line.size() || holds(line.substr(word.size(), word.size() + slack), ".");
}

/// The length of [12.5], [INFO], <inf> or (1234) at the start of the line. Zero for a list such as [1, 2, 3].
std::size_t bracketedLength(std::string_view line) {
    constexpr std::string_view opening = "[<(";
    constexpr std::string_view closing = "]>)";
    const std::size_t kind = opening.find(line[0]);
    if (kind == std::string_view::npos) {
        return 0;
    }
    const std::size_t close = line.substr(0, longestPrefixPart).find(closing[kind]);
    if (close == std::string_view::npos) {
        return 0;
    }
    const std::string_view inside = trimmed(line.substr(1, close - 1));
    const std::string_view after = line.substr(close + 1);
    const bool isTickCount = holdsOnly(inside, "0123456789") && after.size() > 1 && after[0] == ' ';
    const bool mayBeList = holdsOnly(inside, "0123456789abcdefABCDEFx,-[ \t");
    if (mayBeList && !isTickCount) {
        return 0;
    }
    return close + 1;
}

/// The length of "cam:", "row 12:" or "12:" at the start of the line. Zero for an address such as "0010:".
std::size_t labelLength(std::string_view line, std::string_view firstWord) {
    const std::size_t colon = line.substr(0, longestPrefixPart).find(':');
    if (colon == std::string_view::npos || colon == 0) {
        return 0;
    }
    const bool isCode =
        line.substr(colon).starts_with("::") || line.substr(0, colon).find_first_of("{=/#") != std::string_view::npos;
    if (isCode) {
        return 0;
    }
    std::string_view number = firstWord.substr(0, firstWord.find_first_of(":,"));
    const bool isPrefixed = removeHexPrefix(number);
    const bool isRowNumber = !isPrefixed && number.size() == colon && colon < fewestAddressDigits;
    if (isHex(number) && !isRowNumber) {
        return 0;
    }
    return colon + 1;
}

/// The length of the month and day that start a line of syslog, or zero.
std::size_t syslogDateLength(std::string_view line, std::string_view word) {
    constexpr std::string_view example = "Dec 20 12:00:01";
    const bool startsWithMonth = word.size() == example.find(' ') && !isDigit(word[0]);
    if (!startsWithMonth || line.size() <= example.size()) {
        return 0;
    }
    const bool hasTime = line[example.find(':')] == ':' && line[example.rfind(':')] == ':';
    return hasTime ? example.find("12") : 0;
}

/// The length of the time, level or arrow that starts the line, or zero.
std::size_t stampLength(std::string_view line, std::string_view word) {
    static constexpr auto stampWords = std::to_array<std::string_view>(
        {"->", ">", ">>", "|", "-", "INFO", "DEBUG", "TRACE", "WARN", "WARNING", "ERROR", "AM", "PM"});
    const bool isTime = isTimestamp(word) && !startsListWithPoints(line, word);
    const bool isEspLevel = word.size() == 1 && line.substr(1).starts_with(" ("); // As in "I (1234) cam:".
    if (isTime || isEspLevel || std::ranges::count(stampWords, word) != 0) {
        return word.size();
    }
    const std::size_t date = syslogDateLength(line, word);
    if (date != 0) {
        return date;
    }
    return bracketedLength(line);
}

void blankPrefix(std::span<char> line) {
    constexpr int mostParts = 10; // Syslog around a kernel message has about six.
    for (int part = 0; part < mostParts; ++part) {
        line = {std::ranges::find_if_not(line, isBlank), line.end()};
        const std::string_view rest(line.data(), std::min(line.size(), 2 * longestPrefixPart));
        if (rest.empty()) {
            return;
        }
        const std::string_view word = rest.substr(0, rest.find_first_of(" \t"));
        std::size_t length = stampLength(rest, word);
        char mark = ' ';
        if (length == 0) {
            length = labelLength(rest, word);
            mark = labelMark;
        }
        if (length == 0) {
            return;
        }
        std::ranges::fill(line.first(length), ' ');
        line[0] = mark;
        line = line.subspan(length);
    }
}

} // namespace

void removeTerminalCodes(std::string& text) {
    constexpr char escape = '\x1b';
    constexpr char dosEndOfFile = '\x1a';
    const bool hasLineFeeds = holds(text, "\n");
    std::size_t kept = 0;
    for (std::size_t at = 0; at < text.size(); ++at) {
        const char c = text[at];
        const bool startsColourCode = c == escape && text[at + 1] == '[';
        const bool startsNonBreakingSpace = c == '\xc2' && text[at + 1] == '\xa0';
        if (startsColourCode) {
            at = std::min(text.find_first_not_of("0123456789;?", at + 2), text.size());
        } else if (startsNonBreakingSpace) {
            text[kept++] = ' ';
            ++at;
        } else if (c == '\r' && !hasLineFeeds) {
            text[kept++] = '\n';
        } else if (c != '\r' && c != dosEndOfFile) {
            text[kept++] = c;
        }
    }
    text.resize(kept);
}

void blankLogPrefixes(std::string& text) {
    for (std::size_t start = 0; start < text.size();) {
        const std::size_t end = std::min(text.find('\n', start), text.size());
        throwIfCancelled();
        blankPrefix(std::span(text).subspan(start, end - start));
        start = end + 1;
    }
}

} // namespace framescope::text
