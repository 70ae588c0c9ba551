#pragma once

#include "core/base/file_error.hpp"
#include "core/capture/remote/ssh_process.hpp"

namespace framescope::remote {

/// `shell` is to become a shell on the board that reads commands from its standard input. This has it start the
/// helper, which is sent first unless it is there already. The next byte from the socket is then the helper's.
Status startHelper(SshProcess& shell, const Path& helperFolder);

} // namespace framescope::remote
