#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace framescope {

/// Outside text with control characters and broken UTF-8 written as \xNN, so that it cannot drive a terminal.
std::string printable(std::string_view text);
/// Outside text as it stands in a message.
std::string inQuotes(std::string_view text);
/// One word of a POSIX shell command.
std::string shellWord(std::string_view text);

std::string upperCase(std::string_view text);
bool equalIgnoringCase(std::string_view a, std::string_view b);
std::string_view trimmed(std::string_view text);
std::vector<std::string_view> split(std::string_view text, std::string_view separators);
std::string joined(const std::vector<std::string>& parts, std::string_view separator);

/// Decimal, or hexadecimal after 0x. Empty unless the whole text is a number that fits.
std::optional<std::int64_t> parseInteger(std::string_view text);
std::optional<double> parseReal(std::string_view text);

/// "1 row", "3 rows".
std::string counted(std::int64_t count, std::string_view noun);

} // namespace framescope
