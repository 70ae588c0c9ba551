#pragma once

#include "core/base/file.hpp"

namespace framescope::remote {

struct HelperFile {
    Bytes bytes;
    std::string checksum; ///< SHA-256, in hex.
};

/// The folder above the running program's, which holds bin and libexec.
Path installationRoot();
Path installedHelperFolder();

/// The helper for a machine whose `uname -m` says this.
Result<HelperFile> loadHelper(const Path& folder, std::string_view machineType);

} // namespace framescope::remote
