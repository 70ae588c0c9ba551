#pragma once

#include "core/base/bytes.hpp"

#include <string>

namespace framescope {

/// A text file's content as UTF-8 without a byte-order mark. UTF-16 is known by its mark or its zero bytes,
/// and text that is not valid UTF-8 is taken as Windows-1252.
std::string decodeText(ByteSpan bytes);

} // namespace framescope
