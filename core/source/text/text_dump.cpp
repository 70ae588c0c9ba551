#include "core/source/text/text_dump.hpp"

#include "core/source/text/lines.hpp"
#include "core/source/text/text_encoding.hpp"

#include <algorithm>

namespace framescope {

bool looksLikeText(ByteSpan start) {
    const std::string decoded = decodeText(start);
    std::ptrdiff_t plain = 0;
    for (std::size_t at = 0; at < decoded.size(); ++at) {
        const char c = decoded[at];
        // A dark picture has long runs of the bytes that are tabs and line ends.
        const bool isInRun = at >= 3 && decoded[at - 1] == c && decoded[at - 2] == c && decoded[at - 3] == c;
        plain += (c >= ' ' && c <= '~') || (!isInRun && (c == '\n' || c == '\r' || c == '\t' || c == '\x1b')) ? 1 : 0;
    }
    // A serial log often starts with noise, and a comment may be in any script.
    return !decoded.empty() && 10 * plain >= 8 * std::ssize(decoded) && std::ranges::any_of(decoded, &text::isHexDigit);
}

bool looksFlat(ByteSpan start) {
    std::size_t changes = 0;
    for (std::size_t at = 1; at < start.size(); ++at) {
        changes += start[at] != start[at - 1] ? 1 : 0;
    }
    return 4 * changes < start.size();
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
