#pragma once

#include "core/base/bytes.hpp"
#include "core/format/layout.hpp"

namespace framescope {

/// A layout under which a dump shows colour bars.
struct BarsMatch {
    Layout layout;
    double error = 0;    ///< The mean distance from the bars' colours, in screen levels.
    double evidence = 0; ///< For its height, in rough log-odds.
};

/// Bars cost nothing to code in any format, so they are known by their colours. `head` starts a source of `length`
/// bytes, or of 0 if that is not known. Empty unless its first rows are all the same.
std::vector<BarsMatch> findColourBars(ByteSpan head, std::int64_t length);

} // namespace framescope
