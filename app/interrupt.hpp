#pragma once

#include "core/base/descriptor.hpp"

namespace framescope::app {

/// From the first call on, Ctrl+C, SIGTERM and SIGHUP signal the returned wake. A second one ends the program.
const Wake& wakeOnInterrupt();

} // namespace framescope::app
