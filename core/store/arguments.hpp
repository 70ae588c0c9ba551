// A reading, written as options of the command line.
#pragma once

#include "core/frame/read_options.hpp"

#include <string>
#include <vector>

namespace framescope {

/// The options of `framescope` that give this reading, as separate words.
std::vector<std::string> argumentsFor(const Reading& reading);

/// Those to add after the user's own, to get from one reading to the other. `given` is what those options say: the rest
/// of `from` came from the source, and lapses if the format or the size changes.
std::vector<std::string> argumentsToChange(const Reading& from, const Reading& to, const ReadOptions& given);
/// The same, where all of `from` was given as options.
std::vector<std::string> argumentsToChange(const Reading& from, const Reading& to);

/// The options that give this reading of a source that states some of its own.
std::vector<std::string> argumentsOver(const ReadOptions& stated, const Reading& reading);

/// Each is quoted if it needs that, as a typed format does.
std::string shellLine(const std::vector<std::string>& arguments);

} // namespace framescope
