// Reads Intel HEX. Each line is a record, whose bytes add up to zero:
//
//     :02 0010 00 1F20 AF     (without the blanks)
//      length, address, type, data, checksum

#include "core/input/text/lines.hpp"
#include "core/input/text/readers.hpp"

#include <algorithm>
#include <numeric>

namespace framescope::text {
namespace {

constexpr std::size_t recordAddressAt = 1;
constexpr std::size_t recordTypeAt = 3;
constexpr std::size_t recordDataAt = 4;
/// The bytes of a record that are not data: those before it, and the checksum.
constexpr std::size_t recordOverhead = recordDataAt + 1;

enum class RecordType : std::uint8_t { Data = 0, End = 1, Segment = 2, StartSegment = 3, Linear = 4, StartLinear = 5 };

bool isRecord(std::string_view line) {
    return line.starts_with(':') && line.size() > 2 * recordOverhead && isHex(line.substr(1));
}

bool hasAnyRecord(std::string_view text) {
    Lines lines(text);
    while (const std::optional<Line> line = lines.next()) {
        if (isRecord(line->text)) {
            return true;
        }
    }
    return false;
}

/// True for a damaged record too, but not for a banner.
bool isMeantAsRecord(std::string_view line) {
    const bool startsLikeOne = line.starts_with(':') && isHex(line.substr(1, 1));
    const bool lacksOnlyColon = line.size() >= 2 * recordOverhead && isHex(line.substr(1));
    return startsLikeOne || lacksOnlyColon;
}

Result<Bytes> recordOf(const Line& line) {
    Bytes record;
    if (!isRecord(line.text) || line.text.size() % 2 == 0) {
        return damaged(line.number, "it is not a colon and pairs of hex digits");
    }
    appendHex(record, line.text.substr(1));
    if (record.size() != record[0] + recordOverhead) {
        return damaged(line.number,
                       fmt::format("it announces {} bytes and has {}", record[0], record.size() - recordOverhead));
    }
    if (std::reduce(record.begin(), record.end(), 0) % 256 != 0) {
        return damaged(line.number, "its checksum is wrong");
    }
    return record;
}

} // namespace

Result<std::optional<TextDump>> readIntelHex(std::string_view text) {
    if (!hasAnyRecord(text)) {
        return std::nullopt;
    }
    TextDump dump{.style = "Intel HEX"};
    std::int64_t base = 0;
    std::optional<std::int64_t> expected;
    for (const Line& line : Lines(text)) {
        if (!isMeantAsRecord(line.text)) {
            continue;
        }
        FS_TRY(record, recordOf(line));
        const ByteSpan data = ByteSpan(record).subspan(recordDataAt, record[0]);
        const auto type = static_cast<RecordType>(record[recordTypeAt]);
        if (type == RecordType::End) {
            return dump;
        }
        if (type == RecordType::Data) {
            const std::int64_t address = base + bigEndianAt(record, recordAddressAt, 2);
            if (expected.value_or(address) != address) {
                return damaged(line.number,
                               fmt::format("its address is {:#x}, where {:#x} should follow", address, *expected));
            }
            dump.bytes.insert(dump.bytes.end(), data.begin(), data.end());
            expected = address + std::ssize(data);
        } else if (type == RecordType::Segment && data.size() == 2) {
            base = bigEndianAt(data, 0, 2) << 4;
        } else if (type == RecordType::Linear && data.size() == 2) {
            base = bigEndianAt(data, 0, 2) << 16;
        } else if (type != RecordType::StartSegment && type != RecordType::StartLinear) {
            return damaged(line.number, "its record type is not one that Intel HEX defines");
        }
    }
    dump.warnings.emplace_back("The Intel HEX has no end record, so it may have been cut short.");
    return dump;
}

} // namespace framescope::text
