// What the kernel has said about a camera.
#pragma once

#include "core/capture/machine.hpp"
#include "core/capture/node.hpp"

namespace framescope {

/// The latest lines of the kernel log that have one of these names, in any case. Oldest first. The machine may be null.
Result<std::vector<std::string>> kernelLinesNaming(const MachinePtr& machine, std::vector<std::string> names,
                                                   std::size_t most);

/// A sensor that did not probe is in no graph, so it can be known only by what is said of it.
std::vector<std::string> wordsOfFailedProbes();

/// Has the driver of each node write its status to the kernel log, and returns what they wrote.
Result<std::vector<std::string>> statusLogOf(const MachinePtr& machine, const std::vector<const Node*>& nodes);

} // namespace framescope
