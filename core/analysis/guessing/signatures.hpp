#pragma once

#include "core/base/bytes.hpp"

#include <optional>
#include <string_view>

namespace framescope {

/// The name of the compressed or container format that these bytes start, such as "H.264".
std::optional<std::string_view> encodedKindOf(ByteSpan start);

} // namespace framescope
