#pragma once

#include "core/base/file.hpp"
#include "core/capture/machine.hpp"

namespace framescope {

/// The machine that has this source: this one, or for a URL the one behind ssh. Its connection is made on first use, or
/// anew if it was lost, and then lasts as long as the program. That may ask the user for a password. In a cancellation
/// scope, it can be cancelled.
Result<MachinePtr> machineOf(const std::string& source);

/// A file by its path or its URL.
Result<File> openFileAnywhere(const std::string& source);

} // namespace framescope
