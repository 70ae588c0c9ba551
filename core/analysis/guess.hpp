#pragma once

#include "core/base/byte_source.hpp"
#include "core/frame/read_options.hpp"

#include <cstdint>
#include <string>
#include <vector>

namespace framescope {

struct Candidate {
    Layout layout;
    std::int64_t frames = 1;           ///< 0 where the layout does not say, as for JPEG.
    double confidence = 0;             ///< Its estimated probability among all the layouts tried, from 0 to 1.
    std::vector<const Format*> sameAs; ///< Formats that these bytes cannot tell from the layout's.
};

struct Guess {
    std::vector<Candidate> candidates; ///< The likeliest first.
    std::string verdict;               ///< Why there are none.
};

/// Ranks layouts from the bytes alone, reading a bounded part of them. Every candidate has all the values and
/// corrections that are known. Colorimetry plays no part.
Guess guessLayout(const ByteSource& source, const ReadOptions& known = {});

} // namespace framescope
