// Works out how a memory dump is written, from its first line of data. The hard part is the byte order of a group,
// which only the characters show:
//
//     00000000: 48656c6c  Hell     xxd -g4: in the order of the bytes
//     00000000: 6c6c6548  Hell     xxd -e: a little-endian word

#include "core/input/text/dump_style.hpp"

#include "core/base/file.hpp"
#include "core/base/text.hpp"
#include "core/input/text/lines.hpp"

#include <algorithm>

namespace framescope::text {
namespace {

/// hexdump -C leaves two blanks after eight bytes, and goes on. xxd -c8 -g1 leaves two there before its characters.
bool dataGoesOnAfterTwoBlanks(const std::vector<std::string_view>& groups, std::string_view rest) {
    constexpr std::size_t bytesBeforeGap = 8;
    const bool followsEightBytes = groups.size() == bytesBeforeGap && groups[0].size() == 2;
    if (!followsEightBytes) {
        return false;
    }
    const std::string_view next = rest.substr(0, rest.find(' '));
    if (next.size() != 2 || !isHex(next)) {
        return false;
    }
    Bytes characters;
    for (const std::string_view group : groups) {
        appendHex(characters, group);
    }
    std::ranges::replace_if(characters, [](std::uint8_t byte) { return byte < ' ' || byte > '~'; }, '.');
    return trimmed(textOf(characters)) != rest;
}

/// How many bytes agree with the characters printed for them, if groups are in this order.
int bytesMatchingCharacters(const DumpColumns& columns, bool isLittleEndian) {
    std::string_view characters = columns.characters;
    removePrefix(characters, '|');
    Bytes bytes;
    for (const std::string_view group : columns.groups) {
        const std::ptrdiff_t start = std::ssize(bytes);
        if (isHex(group)) {
            appendHex(bytes, group);
        }
        if (isLittleEndian) {
            std::reverse(bytes.begin() + start, bytes.end());
        }
    }
    // Blanks at the ends of the characters have been trimmed, and the rest then does not line up with the bytes.
    if (characters.size() < bytes.size()) {
        return 0;
    }
    int matches = 0;
    for (std::size_t at = 0; at < bytes.size(); ++at) {
        if (static_cast<std::uint8_t>(characters[at]) == bytes[at]) {
            ++matches;
        }
    }
    return matches;
}

/// Positive if the line's characters speak for little-endian groups, and negative if against.
int littleEndianVotes(const DumpColumns& columns) {
    return bytesMatchingCharacters(columns, true) - bytesMatchingCharacters(columns, false);
}

int littleEndianVotesOfLines(Lines lines) {
    // A picture may start with many rows that have no printable bytes. This many lines take a few milliseconds.
    constexpr int mostLinesAsked = 4096;
    int votes = 0;
    for (int asked = 0; asked < mostLinesAsked; ++asked) {
        const std::optional<Line> line = lines.next();
        if (!line) {
            break;
        }
        if (const std::optional<AddressedLine> addressed = addressedLine(line->text)) {
            votes += littleEndianVotes(dumpColumnsOf(addressed->rest));
        }
    }
    return votes;
}

/// From this line's address to the next line's. Zero if that has none.
std::uint64_t addressStep(const AddressedLine& first, Lines later) {
    const std::optional<AddressedLine> second = addressedLine(later.next().value_or(Line{}).text);
    return second ? second->address - first.address : 0;
}

/// gdb's x/ub and x/dh print decimal, and only the addresses say how wide a value is.
std::optional<DumpStyle> gdbDecimalStyle(const AddressedLine& first, std::size_t groups, std::uint64_t lineBytes) {
    const std::uint64_t width = lineBytes != 0 ? lineBytes / groups : 1;
    if (width != 1 && width != 2 && width != 4 && width != 8) {
        return std::nullopt;
    }
    return DumpStyle{.addressDigits = first.addressDigits,
                     .hasColon = true,
                     .isPrefixed = true,
                     .isDecimal = true,
                     .groupBytes = static_cast<int>(width)};
}

std::optional<DumpStyle> styleStartingAt(const AddressedLine& first, const Lines& later) {
    constexpr std::size_t mostGroupDigits = 64;        // Those of xxd -g0 -c32, which prints a line as one group.
    constexpr std::size_t fewestBareAddressDigits = 6; // od prints 6, and hexdump 7 or 8.
    const DumpColumns columns = dumpColumnsOf(first.rest);
    if (columns.groups.empty()) {
        return std::nullopt;
    }
    const std::uint64_t lineBytes = addressStep(first, later);
    std::string_view group = columns.groups[0];
    const bool hasPrefixedGroups = removeHexPrefix(group);
    const bool isGdb = first.isPrefixed && first.hasColon && first.rest.starts_with('\t');
    if (isGdb && !hasPrefixedGroups && parseInteger(group)) {
        return gdbDecimalStyle(first, columns.groups.size(), lineBytes);
    }
    const std::size_t groupBytes = group.size() / 2;
    const bool isGroup = isHex(group) && group.size() % 2 == 0 && group.size() <= mostGroupDigits;
    // Something must tell the address from the first value of a plain list.
    const bool isLongAddress = first.addressDigits >= fewestBareAddressDigits && first.addressDigits > group.size();
    const bool addressStandsOut = first.hasColon || isLongAddress || columns.characters.starts_with('|');
    const bool goesOn = columns.groups.size() > 1 || lineBytes == groupBytes;
    if (!isGroup || !addressStandsOut || !goesOn) {
        return std::nullopt;
    }
    int votes = littleEndianVotes(columns);
    if (groupBytes > 1) {
        votes += littleEndianVotesOfLines(later);
    }
    // Where the characters do not tell, only xxd is taken to print groups in the order of their bytes. Groups of
    // 4 bytes after such an address are more often from U-Boot or xxd -e.
    const bool isPlainXxd = first.hasColon && !first.isPrefixed && !hasPrefixedGroups && groupBytes != 4;
    return DumpStyle{.addressDigits = first.addressDigits,
                     .hasColon = first.hasColon,
                     .isPrefixed = first.isPrefixed,
                     .groupBytes = static_cast<int>(groupBytes),
                     .isLittleEndian = votes > 0 || (votes == 0 && !isPlainXxd)};
}

} // namespace

std::optional<AddressedLine> addressedLine(std::string_view text) {
    AddressedLine line;
    line.isPrefixed = removeHexPrefix(text);
    line.addressDigits = std::ranges::find_if_not(text, isHexDigit) - text.begin();
    const std::optional<std::uint64_t> address = numberOf(text.substr(0, line.addressDigits), 16);
    if (!address || line.addressDigits < fewestAddressDigits) {
        return std::nullopt;
    }
    line.address = *address;
    text.remove_prefix(line.addressDigits);
    // gdb names the symbol before the colon: "0x2000 <frame+16>:".
    if (text.starts_with(" <") && holds(text, ">:")) {
        text.remove_prefix(text.find(">:") + 1);
    }
    line.hasColon = text.starts_with(':') || text.starts_with(" = ");
    if (line.hasColon) {
        text.remove_prefix(text.find_first_of(":=") + 1);
    } else if (!text.empty() && !isBlank(text[0])) {
        return std::nullopt;
    }
    line.rest = text;
    return line;
}

DumpColumns dumpColumnsOf(std::string_view rest) {
    DumpColumns columns;
    rest = trimmed(rest);
    // hexdump starts its characters with a bar, and od with an angle bracket. Others only leave a wider gap.
    while (!rest.empty() && rest[0] != '|' && rest[0] != '>') {
        columns.groups.push_back(takeWord(rest, " \t"));
        const std::size_t gap = std::min(rest.find_first_not_of(" \t"), rest.size());
        rest.remove_prefix(gap);
        // gdb's lines have no characters, and a terminal turns their tabs into wide gaps.
        if (gap <= 1 || columns.groups[0].starts_with("0x")) {
            continue;
        }
        if (gap > 2 || !dataGoesOnAfterTwoBlanks(columns.groups, rest)) {
            break;
        }
    }
    columns.characters = rest;
    return columns;
}

std::optional<DumpStyle> dumpStyleOf(std::string_view text) {
    Lines lines(text);
    while (const std::optional<Line> line = lines.next()) {
        const std::optional<AddressedLine> first = addressedLine(line->text);
        if (!first) {
            continue;
        }
        if (const std::optional<DumpStyle> style = styleStartingAt(*first, lines)) {
            return style;
        }
    }
    return std::nullopt;
}

} // namespace framescope::text
