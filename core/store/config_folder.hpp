#pragma once

// Presets and saved formats are sidecars of files that do not exist. Such a file's path is the sidecar's stem.

#include "core/base/file.hpp"
#include "core/frame/read_options.hpp"

namespace framescope {

/// A folder within framescope's part of the user's configuration. It may not exist yet.
Result<Path> configFolder(std::string_view name);

/// Their names, in alphabetical order.
std::vector<std::string> sidecarStemsIn(const Path& folder);
Status saveInConfigFolder(const Path& stem, const ReadOptions& options);
/// False if there was none.
Result<bool> removeFromConfigFolder(const Path& stem);

} // namespace framescope
