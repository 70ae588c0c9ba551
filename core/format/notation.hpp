#pragma once

// The language in which formats are written, by the table and by users. docs/notation.md describes it.
//
//     bytes(Y:8) + bytes(Cb:8 Cr:8) subsampled(2x2)
//     le16(0:6 Y:10) mosaic(RGGB)

#include "core/format/format.hpp"

namespace framescope {

inline constexpr std::size_t longestNotation = 2000;

/// No format's name has a bracket.
inline bool looksLikeNotation(std::string_view text) {
    return text.find_first_of("()") != std::string_view::npos;
}

/// The result has no name and no notation yet. A mistake is reported with its place and the rule that it breaks.
Result<Format> parseNotation(std::string_view text);

} // namespace framescope
