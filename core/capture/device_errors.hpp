#pragma once

#include "core/base/error.hpp"

namespace framescope {

/// The same errno means different things from different kinds of node.
enum class NodeRole : std::uint8_t { Plain, InPipeline, Loopback, Usb };

/// What an errno from a step ("open", or an ioctl's name) means for the user.
Error deviceError(const std::string& path, std::string_view step, int errorNumber, NodeRole role = NodeRole::Plain);

/// The command that lists the cameras of the machine that has this node.
std::string commandThatLists(const std::string& path);

Error disconnection(const std::string& path);
Error loopbackWithoutWriter(const std::string& path);

} // namespace framescope
