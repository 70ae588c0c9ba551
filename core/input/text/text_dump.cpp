#include "core/input/text/text_dump.hpp"

#include "core/input/text/lines.hpp"
#include "core/input/text/text_encoding.hpp"

#include <algorithm>

namespace framescope {

bool looksLikeText(ByteSpan start) {
    const std::string decoded = decodeText(start);
    std::ptrdiff_t plain = 0;
    std::ptrdiff_t lineEnds = 0;
    std::ptrdiff_t controls = 0;
    std::ptrdiff_t numeric = 0;
    for (std::size_t at = 0; at < decoded.size(); ++at) {
        const char c = decoded[at];
        // A dark picture has long runs of the bytes that are tabs and line ends.
        const bool isInRun = at >= 3 && decoded[at - 1] == c && decoded[at - 2] == c && decoded[at - 3] == c;
        const bool isLayout = !isInRun && (c == '\n' || c == '\r' || c == '\t' || c == '\x1b');
        plain += (c >= ' ' && c <= '~') || isLayout ? 1 : 0;
        lineEnds += isLayout && (c == '\n' || c == '\r') ? 1 : 0;
        controls += static_cast<unsigned char>(c) < ' ' && !isLayout ? 1 : 0;
        numeric += text::isHexDigit(c) || c == 'x' || c == ',' || c == ' ' || c == '\t' || c == '\\' ? 1 : 0;
    }
    // A dim picture's bytes are characters too. If it has line ends, it has more of the control codes beside them.
    // A serial log may start with noise, and a comment may be in any script.
    const bool isOneList =
        100 * numeric >= 95 * std::ssize(decoded) || (controls == 0 && decoded.find("] = {") != std::string::npos);
    return 10 * plain >= 8 * std::ssize(decoded) && std::ranges::any_of(decoded, &text::isHexDigit) &&
           (lineEnds > controls || isOneList);
}

bool looksFlat(ByteSpan start) {
    const std::string decoded = decodeText(start);
    std::size_t jumps = 0;
    for (std::size_t at = 1; at < decoded.size(); ++at) {
        jumps += std::abs(decoded[at] - decoded[at - 1]) > 9 || (decoded[at] == ',' && decoded[at - 1] > '/') ? 1 : 0;
    }
    return 20 * jumps < decoded.size();
}

Result<std::optional<TextDump>> parseTextDump(std::string text, const TextHints& hints) {
    using namespace framescope::text;
    removeLogDressing(text);
    for (Reader* read : {&readIntelHex, &readMemoryDump, &readCArray}) {
        // A dump's column of characters can hold anything, so comments go only after it has had its turn.
        if (read == &readCArray) {
            blankComments(text);
        }
        if (Result<std::optional<TextDump>> dump = read(text, hints); !dump || *dump) {
            return dump;
        }
    }
    return readNumberList(text, hints);
}

} // namespace framescope
