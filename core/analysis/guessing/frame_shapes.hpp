#pragma once

// Given a source's rows, this finds where its frames and planes begin. It first lists likely lengths for a frame, from
// the length of the file and from where the picture recurs. Then it asks, for each format with such rows, which height
// fills that length, and whether what would then be chroma looks like chroma.
//
// All evidence here is in log-odds: it adds up, 0 says nothing, and 1 makes a layout e times as likely.

#include "core/analysis/guessing/guess_input.hpp"
#include "core/analysis/guessing/row_search.hpp"
#include "core/format/layout.hpp"

#include <vector>

namespace framescope {

inline constexpr int minFrameRows = 8; ///< Tuned.

/// A whole layout, with the evidence for its height and planes.
struct FrameShape {
    Layout layout;
    double evidence = 0;
};

/// Whether it is 4:3 or 16:9.
bool hasCommonestProportions(Size size);
/// Most pictures are landscape, and many have one of a few proportions.
double evidenceOfProportions(Size size);

/// The likeliest ways to cut these rows into planes and frames, best first.
std::vector<FrameShape> findFrameShapes(const GuessInput& input, const RowHypothesis& rows, int width);

} // namespace framescope
