// Reads lines that start with an address: xxd, hexdump, od, gdb's x, and the dumps of kernels, boot loaders and probes.
// Each address must follow on from the line before, so that any loss shows:
//
//     00000000  07 07 07 07  |....|
//     *                                the line above repeats up to the next address
//     00000010  48 69        |Hi|
//     00000012                         an address alone gives the length

#include "core/base/text.hpp"
#include "core/input/limits.hpp"
#include "core/input/text/dump_style.hpp"
#include "core/input/text/lines.hpp"
#include "core/input/text/readers.hpp"

#include <algorithm>

namespace framescope::text {
namespace {

class DumpReader {
public:
    explicit DumpReader(const DumpStyle& style) : m_style(style) {}

    Status add(const Line& line) {
        if (line.text == "*") {
            m_lastLineRepeats = m_lastLength != 0;
            return {};
        }
        const std::optional<AddressedLine> addressed = addressedLine(line.text);
        if (!addressed || !isInStyle(*addressed)) {
            return skip(line);
        }
        const std::vector<std::string_view> groups = dumpColumnsOf(addressed->rest).groups;
        if (groups.empty() && !m_firstAddress) {
            return {};
        }
        FS_CHECK(advanceTo(addressed->address, line, groups.empty()));
        const std::int64_t start = std::ssize(m_bytes);
        for (const std::string_view& group : groups) {
            const bool isLast = &group == &groups.back();
            const bool isRead = m_style.isDecimal ? appendDecimalGroup(group) : appendHexGroup(group, isLast);
            if (!isRead) {
                return damaged(line.number, fmt::format("{} is not a group of {}", quotedStart(group),
                                                        counted(m_style.groupBytes, "byte")));
            }
        }
        m_lastLength = std::ssize(m_bytes) - start;
        m_longestLength = std::max(m_longestLength, m_lastLength);
        m_nextAddress = addressed->address + m_lastLength;
        m_lastLine = line.number;
        m_skippedLine = 0;
        return {};
    }

    TextDump finish() && {
        TextDump dump{.bytes = std::move(m_bytes), .style = "a hex dump"};
        if (m_style.groupBytes > 1 && m_style.isLittleEndian) {
            dump.style = fmt::format("a memory dump of little-endian {}-bit words", 8 * m_style.groupBytes);
        }
        if (m_lastLineRepeats) {
            dump.warnings.emplace_back("The dump ends in *, with no address to say how far its last line repeats.");
        }
        return dump;
    }

private:
    [[nodiscard]] bool isInStyle(const AddressedLine& line) const {
        if (line.isPrefixed != m_style.isPrefixed) {
            return false;
        }
        if (m_style.hasColon) {
            return line.hasColon && !line.rest.empty();
        }
        return line.addressDigits == m_style.addressDigits && (!line.hasColon || line.rest.empty());
    }

    /// Passes over a line with no address, unless it is data that has lost its address.
    Status skip(const Line& line) {
        constexpr int fewestGroupsOfData = 4; // A remark may hold a few words that look like groups.
        int groups = 0;
        forEachWord(line.text, " \t", [&](std::string_view word) {
            removeHexPrefix(word);
            if (std::ssize(word) == std::ptrdiff_t{2} * m_style.groupBytes && isHex(word)) {
                ++groups;
            }
        });
        if (groups >= fewestGroupsOfData) {
            return damaged(line.number, "it has no address");
        }
        if (m_skippedLine == 0) {
            m_skippedLine = line.number;
        }
        return {};
    }

    /// Makes the bytes end at this address, or fails if the dump does not explain why they end elsewhere.
    Status advanceTo(std::uint64_t address, const Line& line, bool isAddressAlone) {
        if (!m_firstAddress) {
            m_firstAddress = address;
            return {};
        }
        const auto gap = static_cast<std::int64_t>(address - m_nextAddress);
        const bool followsStar = m_lastLineRepeats;
        m_lastLineRepeats = false;
        if (followsStar && gap >= 0 && (gap % m_lastLength == 0 || isAddressAlone)) {
            return repeatLastLine(gap, line);
        }
        // hexdump fills the last word up with zeros, and its closing address gives the true length.
        const bool endsWithinLastWord = isAddressAlone && gap < 0 && gap > -m_style.groupBytes && m_lastLength != 0;
        if (endsWithinLastWord) {
            m_bytes.resize(m_bytes.size() + gap);
            return {};
        }
        // Each frame of a log starts again at the first address.
        const bool startsNextFrame = address == m_firstAddress && std::ssize(m_bytes) > m_lastLength;
        if (gap != 0 && !startsNextFrame) {
            return gapError(address, gap, line);
        }
        return {};
    }

    Status repeatLastLine(std::int64_t byteCount, const Line& line) {
        if (byteCount > mostUnpackedBytes - std::ssize(m_bytes)) {
            return fail(ErrorCode::Unsupported, "line {} takes it past the limit of {} GiB. Dump fewer frames.",
                        line.number, mostUnpackedBytes >> 30);
        }
        const std::size_t start = m_bytes.size();
        m_bytes.resize(start + byteCount);
        for (std::size_t at = start; at < m_bytes.size(); ++at) {
            m_bytes[at] = m_bytes[at - m_lastLength];
        }
        return {};
    }

    /// Whether the gap is better explained by bytes lost or gained on the last line than by whole lines.
    [[nodiscard]] bool lastLineExplains(std::int64_t gap) const {
        if (gap < 0) {
            return gap > -m_lastLength;
        }
        const bool isOnlyLine = std::ssize(m_bytes) == m_lastLength;
        return m_lastLength < m_longestLength || (isOnlyLine && gap < m_lastLength);
    }

    /// Names the line that most likely caused a gap between addresses.
    [[nodiscard]] Status gapError(std::uint64_t address, std::int64_t gap, const Line& line) const {
        if (m_skippedLine != 0 && gap > 0) {
            return damaged(m_skippedLine, fmt::format("it stands where the data at {:#x} should", m_nextAddress));
        }
        if (lastLineExplains(gap)) {
            const std::uint64_t calledFor = static_cast<std::uint64_t>(m_lastLength) + gap;
            return damaged(m_lastLine, fmt::format("it has {}, where the next address calls for {}",
                                                   counted(m_lastLength, "byte"), calledFor));
        }
        return damaged(line.number,
                       fmt::format("its address is {:#x}, where {:#x} should follow, so lines are lost or repeated",
                                   address, m_nextAddress));
    }

    /// Returns whether the group is valid.
    bool appendDecimalGroup(std::string_view group) {
        const std::optional<std::int64_t> value = parseInteger(group);
        if (!value) {
            return false;
        }
        appendLittleEndian(m_bytes, *value, m_style.groupBytes);
        return true;
    }

    /// Returns whether the group is valid. Only the last of a line may be short.
    bool appendHexGroup(std::string_view group, bool isLast) {
        removeHexPrefix(group);
        const std::ptrdiff_t bytes = std::ssize(group) / 2;
        const bool hasRightLength = bytes == m_style.groupBytes || (isLast && bytes < m_style.groupBytes);
        if (!isHex(group) || group.size() % 2 != 0 || !hasRightLength) {
            return false;
        }
        appendHex(m_bytes, group);
        if (m_style.isLittleEndian) {
            std::reverse(m_bytes.end() - bytes, m_bytes.end());
        }
        return true;
    }

    DumpStyle m_style;
    Bytes m_bytes;
    std::optional<std::uint64_t> m_firstAddress;
    std::uint64_t m_nextAddress = 0;
    std::int64_t m_lastLine = 0;   ///< The number of the latest line of data.
    std::int64_t m_lastLength = 0; ///< Its bytes.
    std::int64_t m_longestLength = 0;
    std::int64_t m_skippedLine = 0; ///< The first line of other text since the latest of data, or zero.
    bool m_lastLineRepeats = false;
};

} // namespace

Result<std::optional<TextDump>> readMemoryDump(std::string_view text) {
    const std::optional<DumpStyle> style = dumpStyleOf(text);
    if (!style) {
        return std::nullopt;
    }
    DumpReader reader(*style);
    for (const Line& line : Lines(text)) {
        FS_CHECK(reader.add(line));
    }
    return std::move(reader).finish();
}

} // namespace framescope::text
