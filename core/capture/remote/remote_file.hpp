#pragma once

#include "core/base/file.hpp"
#include "core/capture/remote/link.hpp"

namespace framescope::remote {

/// A file on the board, as long as it is now. Its bytes cross the link when they are first read, and are then kept in a
/// temporary file. `name` is its URL.
Result<File> openRemoteFile(std::shared_ptr<Link> link, const std::string& path, const std::string& name);

} // namespace framescope::remote
