#pragma once

// Typed formats that the user has given a name. Each is a sidecar in the user's configuration folder.

#include "core/format/format.hpp"

namespace framescope {

/// Has findFormat() know them all. Returns a sentence for each that cannot be read.
std::vector<std::string> loadSavedFormats();
/// Replaces a saved one of that name, but refuses any other name that means a format already.
Result<const Format*> saveFormat(const std::string& name, std::string_view notation);
Status deleteSavedFormat(const std::string& name);

} // namespace framescope
