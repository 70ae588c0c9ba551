// Undoes what mail, forums and editors do to the text of media-ctl.
#pragma once

#include <string>
#include <string_view>

namespace framescope::mediactl {

/// The text with plain quotes, dashes and spaces, and without indentation or marks of quoting. Lines keep their
/// numbers, and each ends in \n.
std::string withoutPastingDamage(std::string_view text);

} // namespace framescope::mediactl
