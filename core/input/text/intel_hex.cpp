#include "core/input/text/lines.hpp"

#include <algorithm>
#include <numeric>

namespace framescope::text {
namespace {

/// Length, two of address, type and checksum.
constexpr std::size_t recordOverhead = 5;

enum class RecordType : std::uint8_t { Data, End, Segment, StartSegment, Linear, StartLinear };

bool isRecord(std::string_view line) {
    return line.starts_with(':') && line.size() > 2 * recordOverhead && isHex(line.substr(1));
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

Result<std::optional<TextDump>> readIntelHex(std::string_view text, const TextHints& /*hints*/) {
    Lines search(text);
    std::optional<Line> found = search.next();
    while (found && !isRecord(found->text)) {
        found = search.next();
    }
    if (!found) {
        return std::nullopt;
    }
    TextDump dump{.style = "Intel HEX"};
    std::int64_t base = 0;
    std::optional<std::int64_t> expected;
    for (Lines lines(text); const std::optional<Line> line = lines.next();) {
        const bool hasLostColon = line->text.size() >= 2 * recordOverhead && isHex(line->text.substr(1));
        if (!hasLostColon && !(line->text.starts_with(':') && isHex(line->text.substr(1, 1)))) {
            continue;
        }
        FS_TRY(record, recordOf(*line));
        const ByteSpan data = ByteSpan(record).subspan(recordOverhead - 1, record[0]);
        const auto type = static_cast<RecordType>(record[3]);
        if (type == RecordType::End) {
            return dump;
        }
        if (type == RecordType::Data) {
            const std::int64_t address = base + (record[1] << 8) + record[2];
            if (expected.value_or(address) != address) {
                return damaged(line->number,
                               fmt::format("its address is {:#x}, where {:#x} should follow", address, *expected));
            }
            dump.bytes.insert(dump.bytes.end(), data.begin(), data.end());
            expected = address + std::ssize(data);
        } else if ((type == RecordType::Segment || type == RecordType::Linear) && data.size() == 2) {
            base = std::int64_t{(data[0] << 8) | data[1]} << (type == RecordType::Segment ? 4 : 16);
        } else if (type != RecordType::StartSegment && type != RecordType::StartLinear) {
            return damaged(line->number, "it is no known kind of record");
        }
    }
    dump.warnings.emplace_back("The Intel HEX has no end record, so it may have been cut short.");
    return dump;
}

} // namespace framescope::text
