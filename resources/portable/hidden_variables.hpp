#pragma once

#include <string_view>

namespace framescope::portable {

/// The launcher puts this before the names of variables that the loader must not see, and the shim takes it off again.
constexpr std::string_view hiddenPrefix = "FRAMESCOPE_HIDDEN_";

} // namespace framescope::portable
