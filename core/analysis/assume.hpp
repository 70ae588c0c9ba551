#pragma once

#include "core/frame/read_options.hpp"

namespace framescope {

/// Fills in a missing format or size from a source's length alone (0 if unknown), as a start for the user to correct.
Reading assumeReading(ReadOptions known, std::int64_t length);

} // namespace framescope
