#pragma once

#include "core/capture/remote/link.hpp"
#include "core/input/remote_address.hpp"

namespace framescope::remote {

/// A board, for as long as one link to it lasts.
MachinePtr machineBehind(std::shared_ptr<Link> link, RemoteAddress address);

} // namespace framescope::remote
