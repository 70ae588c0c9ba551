#pragma once

// The files that fill the memories of FPGAs and microcontrollers. They hold addresses and settings that a reader of
// plain lists would take for data, or pass over.

#include "core/base/error.hpp"

#include <string_view>

namespace framescope::text {

/// Fails for the kinds that framescope does not read.
Status checkIsNoUnreadableMemoryFile(std::string_view text);

} // namespace framescope::text
