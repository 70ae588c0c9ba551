#pragma once

#include "tests/window/driver.hpp"

namespace framescope::test {

/// The visible controls that have no name for screen readers, or that neither Tab nor a menu reaches.
QStringList keyboardFaultsOf(WindowDriver& window);

} // namespace framescope::test
