// What may be overwritten: the one rule for the command line and the window.
#pragma once

#include "core/input/source_request.hpp"

#include <span>

namespace framescope {

/// Refuses an output that would replace a file of these sources: the one named, a later one of its series, or a
/// sidecar.
Status checkMayWrite(const Path& output, std::span<const SourceRequest> sources);

} // namespace framescope
