#pragma once

#include "core/analysis/guessing/guess_input.hpp"
#include "core/analysis/guessing/row_classes.hpp"
#include "core/analysis/guessing/row_grid.hpp"
#include "core/base/byte_source.hpp"
#include "core/format/layout.hpp"

namespace framescope {

/// A whole layout, with the evidence for its height and planes in rough log-odds.
struct FrameShape {
    Layout layout;
    double evidence = 0;
};

/// Most pictures are landscape, and many have one of a few proportions.
double evidenceOfProportions(Size size);

/// The likeliest ways to cut rows of this class into planes and frames, best first.
std::vector<FrameShape> findFrameShapes(const GuessInput& input, const RowGrid& grid, const RowClass& rows, int width);

} // namespace framescope
