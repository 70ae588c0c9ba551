#pragma once

#include "core/store/commands.hpp"
#include "core/store/commands/shell_command.hpp"

namespace framescope {

/// A command that captures one frame to frame.raw, and prints the format that the driver granted.
Result<std::string> v4l2CtlCommand(const CommandSubject& subject);

/// A command that streams a device's frames to standard output. ffmpeg and GStreamer are fed by this, since their own
/// V4L2 inputs know fewer formats, cannot ask for a stride or a field order, and cannot reinterpret the bytes.
Result<ShellCommand> v4l2CtlStream(const CommandSubject& subject);

/// v4l2-ctl wants all four characters, spaces included: "Y16 -BE".
std::string v4l2CtlFourcc(std::uint32_t fourcc);

} // namespace framescope
