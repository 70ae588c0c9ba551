#pragma once

#include <string>

namespace framescope::text {

/// Removes colour codes, turns non-breaking spaces into plain ones, and leaves line feeds as the only line ends.
void removeTerminalCodes(std::string& text);

/// Overwrites what a logger has put before each line with blanks. A label such as "cam:" leaves a labelMark.
void blankLogPrefixes(std::string& text);

} // namespace framescope::text
