#include "core/input/text/comments.hpp"

#include "core/input/text/lines.hpp"

#include <algorithm>
#include <span>

namespace framescope::text {
namespace {

/// Zephyr's hex dumps print the bytes' characters after a bar: "48 65 6c 6c 6f 20 77 6f |Hello wo".
bool followsEightHexBytes(std::string_view text, std::size_t at) {
    constexpr std::size_t length = std::string_view("00 11 22 33 44 55 66 77 ").size();
    return at >= length && holdsOnly(text.substr(at - length, length), "0123456789abcdefABCDEF ");
}

bool startsLineComment(const std::string& text, std::size_t at) {
    const bool startsLine = at == 0 || text[at - 1] == '\n';
    const bool startsWord = startsLine || isBlank(text[at - 1]);
    switch (text[at]) {
    case '/': return text[at + 1] == '/';
    // An #if chooses between parts of an array, so it is left for the array's reader to refuse.
    case '#': return startsWord && !std::string_view(text).substr(at).starts_with("#if");
    case ';': {
        const bool separatesNumbers = text[at + 1] == ' ' && isDigit(text[at + 2]); // As in "1 ; 2".
        return startsLine || (startsWord && !separatesNumbers);
    }
    case '|': return startsWord && followsEightHexBytes(text, at);
    default: return false;
    }
}

} // namespace

void blankComments(std::string& text) {
    std::size_t at = 0;
    while (at < text.size()) {
        std::size_t end = at + 1;
        if (text[at] == '/' && text[at + 1] == '*') {
            const std::size_t close = text.find("*/", at + 2);
            if (close == std::string::npos) {
                // A comment that never ends is more likely a path in a banner, such as /dev/*. No later one can end
                // either, so the stars are replaced, to spare a search for each.
                std::ranges::replace(std::span(text).subspan(at), '*', '?');
                continue;
            }
            end = close + 2;
            blankOut(text, std::string_view(text).substr(at, end - at));
        } else if (startsLineComment(text, at)) {
            end = std::min(text.find('\n', at), text.size());
            blankOut(text, std::string_view(text).substr(at, end - at));
        }
        at = end;
    }
}

} // namespace framescope::text
