#include "core/input/text/text_dump.hpp"

#include "core/base/text.hpp"
#include "core/input/text/lines.hpp"
#include "core/input/text/text_encoding.hpp"

#include <algorithm>

namespace framescope {

namespace {

/// Their addresses, ranges and binary digits would pass for data.
Status checkIsNoMemoryInitialisation(std::string_view text) {
    constexpr std::size_t longestHeading = 1 << 16;
    std::string heading = upperCase(text.substr(0, longestHeading));
    std::erase_if(heading, [](char c) { return c <= ' '; });
    const auto has = [&](std::string_view words) { return heading.find(words) != std::string::npos; };
    if (has("CONTENTBEGIN") && has("DEPTH=")) {
        return fail(
            ErrorCode::Unsupported,
            "it is a Quartus memory initialisation file (MIF), which framescope cannot read. Save it as Intel HEX.");
    }
    if (has("MEMORY_INITIALIZATION_RADIX=2;")) {
        return fail(ErrorCode::Unsupported,
                    "it is a COE file of binary numbers, which framescope cannot read. Save it with radix 16.");
    }
    return {};
}

/// A cell such as #VALUE! would otherwise start a comment, and take the rest of its row with it.
Status checkHasNoSpreadsheetError(std::string_view text) {
    for (std::size_t at = text.find('#'); at != std::string_view::npos; at = text.find('#', at + 1)) {
        constexpr std::size_t longestError = 16;
        std::string_view cell = text.substr(at, longestError);
        cell = cell.substr(0, cell.find_first_of(",;\t\n\" "));
        const bool isCapitals = cell.size() > 3 && cell[1] >= 'A' && cell[1] <= 'Z' && upperCase(cell) == cell;
        // Each language has its own words, but they end alike. A column that is too narrow shows only # signs.
        const bool isError =
            (isCapitals && (cell.ends_with('!') || cell.ends_with('?'))) || cell == "#N/A" || cell == "#NV";
        const bool isOverflow = cell.starts_with("##") && text.substr(at + cell.size()).starts_with(',');
        if (isError || isOverflow) {
            return text::damaged(std::ranges::count(text.substr(0, at), '\n') + 1,
                                 fmt::format("{} is a spreadsheet's error, and no value", inQuotes(cell)));
        }
    }
    return {};
}

} // namespace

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
    FS_CHECK(checkIsNoMemoryInitialisation(text));
    for (Reader* read : {&readIntelHex, &readMemoryDump, &readCArray}) {
        // A dump's column of characters can hold anything, so comments go only after it has had its turn.
        if (read == &readCArray) {
            FS_CHECK(checkHasNoSpreadsheetError(text));
            blankComments(text);
        }
        if (Result<std::optional<TextDump>> dump = read(text, hints); !dump || *dump) {
            return dump;
        }
    }
    return readNumberList(text, hints);
}

} // namespace framescope
