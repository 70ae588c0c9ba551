// A reading, written as options of the command line.
#pragma once

#include "core/frame/reading.hpp"

#include <string>
#include <vector>

namespace framescope {

/// The options of `framescope` that give this reading, as separate words.
std::vector<std::string> argumentsFor(const Reading& reading);

/// Those to add after the options for one reading, to get the other. A correction cannot be taken back that way.
std::vector<std::string> argumentsToChange(const Reading& from, const Reading& to);

} // namespace framescope
