#pragma once

#include "core/base/error.hpp"

#include <filesystem>

namespace framescope {

using Path = std::filesystem::path;

/// "Cannot read 'x': ...", with the cure for that errno.
Error fileError(std::string_view verb, const Path& path, int errorNumber);

} // namespace framescope
