#pragma once

#include "core/capture/device_io.hpp"

#include <string>

namespace framescope {

/// Takes one line. It is called from whichever thread uses a device.
using IoctlLog = void (*)(std::string_view line);

/// For nodes that are opened from now on. Null turns the log off.
void setIoctlLog(IoctlLog log);

/// The node, with each of its ioctls logged if the log is on.
Result<std::unique_ptr<DeviceIo>> withIoctlLog(Result<std::unique_ptr<DeviceIo>> opened, const std::string& path);

} // namespace framescope
