// Lines that start with an address: xxd, hexdump, od, gdb's x, and the dumps of kernels, boot loaders and probes.

#include "core/base/file.hpp"
#include "core/base/text.hpp"
#include "core/input/limits.hpp"
#include "core/input/text/lines.hpp"

#include <algorithm>

namespace framescope::text {
namespace {

struct AddressedLine {
    std::uint64_t address = 0;
    std::size_t addressDigits = 0;
    bool hasColon = false;
    bool isPrefixed = false;
    std::string_view rest;
};

std::optional<AddressedLine> addressedLine(std::string_view text) {
    constexpr std::size_t fewestDigits = 4;
    AddressedLine line{.isPrefixed = removeHexPrefix(text)};
    line.addressDigits = std::ranges::find_if_not(text, &isHexDigit) - text.begin();
    const std::optional<std::uint64_t> address = numberOf(text.substr(0, line.addressDigits), 16);
    text.remove_prefix(line.addressDigits);
    // gdb names the symbol: 0x2000 <frame+16>:
    if (const std::size_t end = text.starts_with(" <") ? text.find(">:") : std::string_view::npos;
        end != std::string_view::npos) {
        text.remove_prefix(end + 1);
    }
    line.hasColon = text.starts_with(':') || text.starts_with(" = ");
    const bool endsThere = line.hasColon || text.empty() || text[0] == ' ' || text[0] == '\t';
    if (!address || line.addressDigits < fewestDigits || !endsThere) {
        return std::nullopt;
    }
    line.address = *address;
    line.rest = line.hasColon ? text.substr(text[0] == ':' ? 1 : 2) : text;
    return line;
}

/// The groups of a line's data, and the characters printed after them.
struct Columns {
    std::vector<std::string_view> groups;
    std::string_view characters;

    explicit Columns(std::string_view rest) {
        for (rest = trimmed(rest); !rest.empty() && rest[0] != '|' && rest[0] != '>';) {
            groups.push_back(takeWord(rest, " \t"));
            const std::size_t gap = std::min(rest.find_first_not_of(" \t"), rest.size());
            rest.remove_prefix(gap);
            // A terminal turns gdb's tabs into blanks, and its lines have no characters.
            if (gap > 1 && !groups[0].starts_with("0x") && (gap != 2 || !goesOnPastGap(rest))) {
                break;
            }
        }
        characters = rest;
    }

    /// Some dumpers leave a wider gap after eight bytes. With eight to a line, their characters follow it instead.
    [[nodiscard]] bool goesOnPastGap(std::string_view rest) const {
        if (groups.size() != 8 || groups[0].size() != 2 || rest.size() < 2 || !isHex(rest.substr(0, 2)) ||
            (rest.size() > 2 && rest[2] != ' ')) {
            return false;
        }
        Bytes bytes;
        std::ranges::for_each(groups, [&](std::string_view group) { appendHex(bytes, group); });
        std::ranges::replace_if(bytes, [](std::uint8_t byte) { return byte < ' ' || byte > '~'; }, '.');
        return trimmed(textOf(bytes)) != rest;
    }
};

/// How every line of one dump is written.
struct DumpStyle {
    std::size_t addressDigits = 0;
    bool hasColon = false;
    bool isPrefixed = false;
    bool isDecimal = false;
    int groupBytes = 1;
    bool isLittleEndian = true;
};

/// How many bytes agree with the characters printed for them, if groups are in this order.
int agreement(const Columns& columns, bool isLittleEndian) {
    const std::string_view characters = columns.characters.substr(columns.characters.starts_with('|') ? 1 : 0);
    Bytes bytes;
    for (const std::string_view group : columns.groups) {
        const std::size_t start = bytes.size();
        appendHex(bytes, isHex(group) ? group : "");
        std::reverse(bytes.begin() + static_cast<std::ptrdiff_t>(start),
                     isLittleEndian ? bytes.end() : bytes.begin() + static_cast<std::ptrdiff_t>(start));
    }
    // Blanks at the ends of the characters are lost, and they would then not line up.
    int agreeing = 0;
    for (std::size_t at = 0; at < bytes.size() && characters.size() >= bytes.size(); ++at) {
        agreeing += static_cast<std::uint8_t>(characters[at]) == bytes[at] ? 1 : 0;
    }
    return agreeing;
}

/// gdb's x/ub and x/dh print decimal, and only the addresses say how wide.
std::optional<DumpStyle> decimalStyle(const AddressedLine& first, std::size_t groups, std::uint64_t lineBytes) {
    const std::uint64_t width = lineBytes != 0 ? lineBytes / groups : 1;
    const bool isWidth = width == 1 || width == 2 || width == 4 || width == 8;
    return isWidth ? std::optional(DumpStyle{first.addressDigits, true, true, true, static_cast<int>(width)})
                   : std::nullopt;
}

std::optional<DumpStyle> styleStartingAt(const AddressedLine& first, Lines later) {
    const Columns columns(first.rest);
    const std::optional<Line> next = Lines(later).next();
    const std::uint64_t lineBytes = addressedLine(next.value_or(Line{}).text).value_or(first).address - first.address;
    std::string_view group = columns.groups.empty() ? "" : columns.groups[0];
    const bool hasPrefixedGroups = removeHexPrefix(group);
    if (first.isPrefixed && first.hasColon && !hasPrefixedGroups && first.rest.starts_with('\t') &&
        parseInteger(group)) {
        return decimalStyle(first, columns.groups.size(), lineBytes);
    }
    constexpr std::size_t widestGroup = 64;
    const bool standsOut = first.hasColon || (first.addressDigits >= 6 && first.addressDigits > group.size()) ||
                           columns.characters.starts_with('|');
    const bool goesOn = columns.groups.size() > 1 || lineBytes == group.size() / 2;
    if (!isHex(group) || group.size() % 2 != 0 || group.size() > widestGroup || !standsOut || !goesOn) {
        return std::nullopt;
    }
    int votes = agreement(columns, true) - agreement(columns, false);
    constexpr int mostLinesAsked = 4096;
    for (int asked = 0; asked < mostLinesAsked && group.size() > 2; ++asked) {
        const std::optional<Line> line = later.next();
        const std::optional<AddressedLine> each = line ? addressedLine(line->text) : std::nullopt;
        votes += each ? agreement(Columns(each->rest), true) - agreement(Columns(each->rest), false) : 0;
    }
    // xxd alone prints groups in the order of their bytes, unless its characters show that -e was given.
    const bool isXxd = first.hasColon && !first.isPrefixed && !hasPrefixedGroups && group.size() != 8;
    return DumpStyle{first.addressDigits,
                     first.hasColon,
                     first.isPrefixed,
                     false,
                     static_cast<int>(group.size() / 2),
                     votes != 0 ? votes > 0 : !isXxd};
}

std::optional<DumpStyle> styleOf(std::string_view text) {
    for (Lines lines(text); const std::optional<Line> line = lines.next();) {
        const std::optional<AddressedLine> first = addressedLine(line->text);
        if (std::optional<DumpStyle> style = first ? styleStartingAt(*first, lines) : std::nullopt) {
            return style;
        }
    }
    return std::nullopt;
}

class DumpReader {
public:
    explicit DumpReader(const DumpStyle& style) : m_style(style) {}

    Status add(const Line& line) {
        const std::optional<AddressedLine> addressed = addressedLine(line.text);
        const bool isAlike =
            addressed && (addressed->hasColon == m_style.hasColon || addressed->rest.empty()) &&
            addressed->isPrefixed == m_style.isPrefixed &&
            (m_style.hasColon ? !addressed->rest.empty() : addressed->addressDigits == m_style.addressDigits);
        if (line.text == "*") {
            m_repeats = m_lastLength != 0;
            return {};
        }
        if (!isAlike) {
            return checkIsNoData(line);
        }
        const Columns columns(addressed->rest);
        if (columns.groups.empty() && !m_first) {
            return {};
        }
        FS_CHECK(reach(addressed->address, line, columns.groups.empty()));
        const std::int64_t start = std::ssize(m_bytes);
        for (const std::string_view& group : columns.groups) {
            if (!append(group, &group == &columns.groups.back())) {
                return damaged(line.number, fmt::format("{} is not a group of {}", inQuotes(group.substr(0, 24)),
                                                        counted(m_style.groupBytes, "byte")));
            }
        }
        m_lastLength = std::ssize(m_bytes) - start;
        m_longestLength = std::max(m_longestLength, m_lastLength);
        m_expected = addressed->address + m_lastLength;
        m_lastLine = line.number;
        m_strayLine = 0;
        return {};
    }

    TextDump finish() && {
        const bool hasWords = m_style.groupBytes > 1 && m_style.isLittleEndian;
        TextDump dump{std::move(m_bytes),
                      hasWords ? fmt::format("a memory dump of little-endian {}-bit words", 8 * m_style.groupBytes)
                               : "a hex dump"};
        if (m_repeats) {
            dump.warnings.emplace_back("The dump ends in *, with no address to say how far its last line repeats.");
        }
        return dump;
    }

private:
    /// A line that has lost its address still has its groups.
    Status checkIsNoData(const Line& line) {
        std::int64_t groups = 0;
        for (std::string_view rest = line.text; !rest.empty();) {
            std::string_view word = takeWord(rest, " \t");
            removeHexPrefix(word);
            groups += std::ssize(word) == std::ptrdiff_t{2} * m_style.groupBytes && isHex(word) ? 1 : 0;
        }
        m_strayLine = m_strayLine != 0 ? m_strayLine : line.number;
        return groups >= 4 ? Status(damaged(line.number, "it has no address")) : Status();
    }

    Status reach(std::uint64_t address, const Line& line, bool isEnd) {
        const auto gap = static_cast<std::int64_t>(address - m_expected);
        // Each frame of a log starts again at the first address.
        const bool startsOver =
            m_first.value_or(address) == address && (!m_first || std::ssize(m_bytes) > m_lastLength);
        m_first = m_first.value_or(address);
        if (std::exchange(m_repeats, false) && gap >= 0 && (gap % m_lastLength == 0 || isEnd)) {
            if (gap > mostUnpackedBytes - std::ssize(m_bytes)) {
                return fail(ErrorCode::Unsupported, "line {} takes it past the limit of {} GiB. Dump fewer frames.",
                            line.number, mostUnpackedBytes >> 30);
            }
            const std::size_t start = m_bytes.size();
            m_bytes.resize(start + gap);
            for (std::size_t at = start; at < m_bytes.size(); ++at) {
                m_bytes[at] = m_bytes[at - m_lastLength];
            }
        } else if (isEnd && gap < 0 && gap > -m_style.groupBytes && m_lastLength != 0) {
            // The last word was filled up.
            m_bytes.resize(m_bytes.size() + gap);
        } else if (gap != 0 && !startsOver) {
            return blame(address, gap, line);
        }
        return {};
    }

    [[nodiscard]] Status blame(std::uint64_t address, std::int64_t gap, const Line& line) const {
        if (m_strayLine != 0 && gap > 0) {
            return damaged(m_strayLine, fmt::format("it stands where the data at {:#x} should", m_expected));
        }
        const bool lastIsAmiss =
            gap > 0 ? m_lastLength < m_longestLength || (gap < m_lastLength && std::ssize(m_bytes) == m_lastLength)
                    : gap > -m_lastLength;
        return lastIsAmiss
                   ? damaged(m_lastLine,
                             fmt::format("it has {}, where the next address calls for {}",
                                         counted(m_lastLength, "byte"), m_lastLength + (gap % (std::int64_t{1} << 40))))
                   : damaged(
                         line.number,
                         fmt::format("its address is {:#x}, where {:#x} should follow, so lines are lost or repeated",
                                     address, m_expected));
    }

    bool append(std::string_view group, bool isLast) {
        if (m_style.isDecimal) {
            const std::optional<std::int64_t> value = parseInteger(group);
            appendLittleEndian(m_bytes, value.value_or(0), m_style.groupBytes);
            return value.has_value();
        }
        removeHexPrefix(group);
        const auto bytes = static_cast<int>(std::min<std::size_t>(group.size() / 2, 1000));
        if (!isHex(group) || group.size() % 2 != 0 || bytes > m_style.groupBytes ||
            (bytes < m_style.groupBytes && !isLast)) {
            return false;
        }
        appendHex(m_bytes, group);
        std::reverse(m_bytes.end() - (m_style.isLittleEndian ? bytes : 0), m_bytes.end());
        return true;
    }

    DumpStyle m_style;
    Bytes m_bytes;
    std::optional<std::uint64_t> m_first;
    std::uint64_t m_expected = 0;
    std::int64_t m_lastLength = 0;
    std::int64_t m_longestLength = 0;
    std::int64_t m_lastLine = 0;
    std::int64_t m_strayLine = 0; ///< The first line since the last that was not data.
    bool m_repeats = false;
};

} // namespace

Result<std::optional<TextDump>> readMemoryDump(std::string_view text, const TextHints& /*hints*/) {
    const std::optional<DumpStyle> style = styleOf(text);
    if (!style) {
        return std::nullopt;
    }
    DumpReader reader(*style);
    for (Lines lines(text); const std::optional<Line> line = lines.next();) {
        FS_CHECK(reader.add(*line));
    }
    return std::move(reader).finish();
}

} // namespace framescope::text
