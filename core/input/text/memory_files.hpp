#pragma once

// The files that fill the memories of FPGAs and microcontrollers. They hold addresses and settings that a reader of
// plain lists would take for data, or pass over.

#include "core/base/error.hpp"

#include <optional>
#include <string>
#include <string_view>

namespace framescope::text {

/// Fails for the kinds that framescope does not read.
Status checkIsNoUnreadableMemoryFile(std::string_view text);

/// Leaves only the values of a Xilinx COE file or of a file for Verilog's $readmemh, and returns their radix. Empty,
/// with no change, for any other text. Comments must have been blanked.
Result<std::optional<int>> reduceMemoryFileToList(std::string& text);

} // namespace framescope::text
