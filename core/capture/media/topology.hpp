#pragma once

#include "core/capture/machine.hpp"
#include "core/capture/media/graph.hpp"
#include "core/capture/node.hpp"

namespace framescope {

/// The name that an entity with this node has in Entity::node.
std::string pathOfNumber(DeviceNumber number, const std::vector<DeviceNode>& nodes);

/// The entities, pads and links of an open media device. No other node is opened, so no pad has a format.
Result<MediaGraph> readTopology(const Node& media, const std::vector<DeviceNode>& nodes);

} // namespace framescope
