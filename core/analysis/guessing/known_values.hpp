#pragma once

#include "core/base/byte_source.hpp"
#include "core/frame/read_options.hpp"

#include <string>

namespace framescope {

/// Fails if no layout of the source could have the known values, whatever its bytes are.
Status checkKnownValues(const ByteSource& source, const ReadOptions& known);

/// The known values that narrow the search, as in "the size and the stride". Empty if there are none.
std::string namesOfKnownValues(const ReadOptions& known);

} // namespace framescope
