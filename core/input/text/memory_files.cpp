#include "core/input/text/memory_files.hpp"

#include "core/base/text.hpp"
#include "core/input/text/lines.hpp"

#include <algorithm>

namespace framescope::text {
namespace {

/// In characters. Settings come first in these files, after at most a licence.
constexpr std::size_t longestHeading = 1 << 16;

/// S, a type, and then hex for a length, an address of at least two bytes, any data, and a checksum.
bool isSRecord(std::string_view line) {
    constexpr std::size_t shortestRecord = std::string_view("S9030000FC").size();
    return line.size() >= shortestRecord && line[0] == 'S' && isDigit(line[1]) && isHex(line.substr(2));
}

bool holdsSRecords(std::string_view text) {
    constexpr int fewestRecords = 2; // One alone may be a serial number in a banner.
    int records = 0;
    for (const Line& line : Lines(text)) {
        if (isSRecord(line.text)) {
            ++records;
        }
    }
    return records >= fewestRecords;
}

/// A COE file starts "memory_initialization_radix=16; memory_initialization_vector=", and the values follow.
Result<std::optional<int>> blankCoeSettings(std::string& text) {
    const std::string heading = upperCase(std::string_view(text).substr(0, longestHeading));
    const std::size_t radixEquals = heading.find('=', heading.find("MEMORY_INITIALIZATION_RADIX"));
    const std::size_t vectorEquals = heading.find('=', heading.find("MEMORY_INITIALIZATION_VECTOR", radixEquals));
    if (vectorEquals == std::string::npos) {
        return std::nullopt;
    }
    std::string_view afterEquals = std::string_view(heading).substr(radixEquals + 1);
    const std::string_view stated = takeWord(afterEquals, " \t\n;");
    if (stated != "10" && stated != "16") {
        return fail(ErrorCode::Unsupported,
                    "it is a COE file with radix {}, which framescope cannot read. Save it with radix 16.",
                    quotedStart(stated));
    }
    blankOut(text, std::string_view(text).substr(0, vectorEquals + 1));
    return stated == "16" ? 16 : 10;
}

bool isVerilogAddress(std::string_view word) {
    return word.starts_with('@') && isHex(word.substr(1));
}

/// Whether the text has an address, and besides that only values, in which x and z are unknown digits.
bool isVerilogMemory(std::string_view text) {
    if (!holds(text, "@")) {
        return false;
    }
    constexpr std::string_view blanks = " \t\n";
    for (std::string_view word = takeWord(text, blanks); !word.empty(); word = takeWord(text, blanks)) {
        if (!isVerilogAddress(word) && !holdsOnly(word, "0123456789abcdefABCDEFxXzZ_")) {
            return false;
        }
    }
    return true;
}

/// In "@10 1f 20 @12 21", an address counts values. A frame has no gaps, so each must follow on from the values before.
Status blankVerilogAddresses(std::string& text) {
    std::optional<std::uint64_t> nextAddress;
    for (const Line& line : Lines(text)) {
        std::string_view rest = line.text;
        for (std::string_view word = takeWord(rest, " \t"); !word.empty(); word = takeWord(rest, " \t")) {
            if (isHex(word)) {
                nextAddress = nextAddress.value_or(0) + 1;
                continue;
            }
            const std::optional<std::uint64_t> address = numberOf(word.substr(1), 16);
            if (!word.starts_with('@') || !address) {
                return damaged(line.number, fmt::format("{} is not a plain hex value", quotedStart(word)));
            }
            if (nextAddress && address != nextAddress) {
                return fail(ErrorCode::Unsupported,
                            "line {} goes on at address @{:x}, where @{:x} should follow. Write the memory out in "
                            "order, with no gaps.",
                            line.number, *address, *nextAddress);
            }
            nextAddress = address;
            blankOut(text, word);
        }
    }
    return {};
}

} // namespace

Status checkIsNoUnreadableMemoryFile(std::string_view text) {
    std::string heading = upperCase(text.substr(0, longestHeading));
    std::erase_if(heading, [](char c) { return c <= ' '; });
    if (holds(heading, "CONTENTBEGIN") && holds(heading, "DEPTH=")) {
        return fail(
            ErrorCode::Unsupported,
            "it is a Quartus memory initialisation file (MIF), which framescope cannot read. Save it as Intel HEX.");
    }
    if (holdsSRecords(text.substr(0, longestHeading))) {
        return fail(ErrorCode::Unsupported, "it holds Motorola S-records, which framescope cannot read. Turn them into "
                                            "bytes with `objcopy -I srec -O binary FILE frame.raw`.");
    }
    return {};
}

Result<std::optional<int>> reduceMemoryFileToList(std::string& text) {
    if (isVerilogMemory(text)) {
        FS_CHECK(blankVerilogAddresses(text));
        return 16;
    }
    return blankCoeSettings(text);
}

} // namespace framescope::text
