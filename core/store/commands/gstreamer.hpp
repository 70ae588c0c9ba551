#pragma once

#include "core/store/commands.hpp"

namespace framescope {

/// A command that shows the picture in a window, and plays a pipe or a device.
Result<std::string> gstreamerCommand(const CommandSubject& subject);

} // namespace framescope
