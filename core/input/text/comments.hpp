#pragma once

#include <string>

namespace framescope::text {

/// Overwrites the comments of C, shells and assemblers with blanks. Lines keep their numbers.
void blankComments(std::string& text);

} // namespace framescope::text
