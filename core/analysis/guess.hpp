#pragma once

#include "core/base/byte_source.hpp"
#include "core/frame/read_options.hpp"

namespace framescope {

struct Candidate {
    Layout layout;
    std::int64_t frames = 1;
    double confidence = 0;             ///< Its share of the belief among all readings tried, from 0 to 1.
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
