#pragma once

#include "core/capture/remote/link.hpp"

namespace framescope::remote {

/// The stream of a node that is open on the board.
std::unique_ptr<BufferQueue> remoteQueueOf(std::shared_ptr<Link> link, Id node, const QueueSetUp& setUp);

} // namespace framescope::remote
