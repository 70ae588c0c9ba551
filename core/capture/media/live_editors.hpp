// The editors of a graph that the kernel holds. The media device must outlive them.
#pragma once

#include "core/capture/media/editor.hpp"
#include "core/capture/media/media_device.hpp"

#include <functional>

namespace framescope {

/// Tries formats on the drivers' scratch copies, and only imagines links.
std::unique_ptr<GraphEditor> trialEditor(MediaDevice& media, MediaGraph graph);

/// Makes the changes for real, each only once `permit` has allowed it.
std::unique_ptr<GraphEditor> activeEditor(MediaDevice& media, MediaGraph graph,
                                          std::function<Status(const GraphChange&)> permit);

} // namespace framescope
