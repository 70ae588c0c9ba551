#pragma once

#include <cstdint>

namespace framescope {

/// Half of the memory that is free now, within this process's control group.
std::int64_t spareMemory();

} // namespace framescope
