#pragma once

#include "core/store/commands.hpp"

namespace framescope {

/// A command that writes the picture to frame.png.
Result<std::string> ffmpegCommand(const CommandSubject& subject);

} // namespace framescope
