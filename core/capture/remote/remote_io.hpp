#pragma once

#include "core/capture/remote/link.hpp"

namespace framescope::remote {

/// Opens a device node on the board.
Result<std::unique_ptr<DeviceIo>> openRemoteIo(std::shared_ptr<Link> link, const std::string& path);

} // namespace framescope::remote
