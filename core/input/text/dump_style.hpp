#pragma once

// The parts of a memory dump's line:
//
//     00000010: 4865 6c6c 6f20 776f  Hello wo
//     address   groups               characters

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

namespace framescope::text {

struct AddressedLine {
    std::uint64_t address = 0;
    std::size_t addressDigits = 0;
    bool hasColon = false;   ///< Or the " = " that J-Link prints in its place.
    bool isPrefixed = false; ///< The address starts with 0x.
    std::string_view rest;
};

/// Empty if the line does not start with an address.
std::optional<AddressedLine> addressedLine(std::string_view text);

struct DumpColumns {
    std::vector<std::string_view> groups;
    std::string_view characters;
};

/// Splits what follows the address.
DumpColumns dumpColumnsOf(std::string_view rest);

/// How every line of one dump is written.
struct DumpStyle {
    std::size_t addressDigits = 0;
    bool hasColon = false;
    bool isPrefixed = false;
    bool isDecimal = false; ///< Of the groups. Addresses are always hex.
    int groupBytes = 1;
    bool isLittleEndian = true;
};

/// Empty if no line of the text starts a memory dump.
std::optional<DumpStyle> dumpStyleOf(std::string_view text);

} // namespace framescope::text
