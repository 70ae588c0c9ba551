// Tells text from a raw frame. The bytes of a dim picture are all characters too, so being printable is not enough.

#include "core/input/text/lines.hpp"
#include "core/input/text/text_dump.hpp"
#include "core/input/text/text_encoding.hpp"

#include <algorithm>
#include <cstdlib>

namespace framescope {
namespace {

struct CharacterCounts {
    std::int64_t plain = 0; ///< Printable ASCII, tabs, line ends and escapes.
    std::int64_t lineEnds = 0;
    std::int64_t controlCodes = 0;
    std::int64_t ofLists = 0; ///< Hex digits and what stands between numbers.
};

/// A dark picture has long runs of the bytes that are tabs and line ends, and text has few.
bool isFourthOfRun(std::string_view characters, std::size_t at) {
    const char c = characters[at];
    return at >= 3 && characters[at - 1] == c && characters[at - 2] == c && characters[at - 3] == c;
}

CharacterCounts countCharacters(std::string_view characters) {
    CharacterCounts counts;
    for (std::size_t at = 0; at < characters.size(); ++at) {
        const char c = characters[at];
        const bool isLineEnd = c == '\n' || c == '\r';
        const bool isLayout = (isLineEnd || c == '\t' || c == '\x1b') && !isFourthOfRun(characters, at);
        if (isLayout || (c >= ' ' && c <= '~')) {
            ++counts.plain;
        } else if (static_cast<unsigned char>(c) < ' ') {
            ++counts.controlCodes;
        }
        if (isLayout && isLineEnd) {
            ++counts.lineEnds;
        }
        if (text::isHexDigit(c) || text::isBlank(c) || c == 'x' || c == ',' || c == '\\') {
            ++counts.ofLists;
        }
    }
    return counts;
}

} // namespace

bool looksLikeText(ByteSpan start) {
    constexpr std::int64_t leastPlainPercent = 80; // A serial log may start with noise, and comments be in any script.
    constexpr std::int64_t leastListPercent = 95;  // Leaves room for a name and brackets.
    const std::string decoded = decodeText(start);
    const CharacterCounts counts = countCharacters(decoded);
    const bool isMostlyPlain = 100 * counts.plain >= leastPlainPercent * std::ssize(decoded);
    if (!isMostlyPlain || std::ranges::none_of(decoded, text::isHexDigit)) {
        return false;
    }
    // A picture that has the values of line ends has more of the control codes beside them.
    const bool hasLines = counts.lineEnds > counts.controlCodes;
    const bool isOneList = 100 * counts.ofLists >= leastListPercent * std::ssize(decoded);
    const bool isOneArray = counts.controlCodes == 0 && text::holds(decoded, "] = {");
    return hasLines || isOneList || isOneArray;
}

bool looksFlat(ByteSpan start) {
    constexpr int widestStep = '9' - '0'; // Hex takes wider steps, between digits and letters.
    constexpr std::size_t mostJumpsPercent = 5;
    const std::string decoded = decodeText(start);
    std::size_t jumps = 0;
    for (std::size_t at = 1; at < decoded.size(); ++at) {
        // A comma is close to the digits in value, but shows a list.
        const bool endsNumber = decoded[at] == ',' && decoded[at - 1] >= '0';
        if (endsNumber || std::abs(decoded[at] - decoded[at - 1]) > widestStep) {
            ++jumps;
        }
    }
    return 100 * jumps < mostJumpsPercent * decoded.size();
}

} // namespace framescope
