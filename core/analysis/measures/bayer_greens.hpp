#pragma once

#include "core/analysis/measures/format_groups.hpp"
#include "core/frame/frame_view.hpp"

namespace framescope {

/// How much the two sites of each diagonal of a Bayer cell differ, on average, in stored values. The greens differ
/// least, whether or not green is the brightest.
struct DiagonalDifferences {
    double readAsGreen = 0;
    double readAsRedAndBlue = 0;
    double twoRowsApart = 0; ///< For scale: sites of one colour. True greens differ no more than these.
    double level = 0;        ///< The mean of all sites.
    double greenExcess = 0;  ///< The mean of the sites read as green, less that of the others.
};

/// In sites; tuned. A short run keeps fine detail, and a long one sees through a dark frame's noise.
inline constexpr int shortBayerRun = 16;
inline constexpr int longBayerRun = 128;

/// Differences are averaged over each `run` of sites, in which noise cancels and a difference in colour does not.
DiagonalDifferences diagonalDifferencesOf(const FrameView& view, int run = shortBayerRun);

/// The Bayer formats of the same packing with the greens on the other diagonal, the commonest first.
const EquivalentFormats& withOtherGreens(const Format& format);

} // namespace framescope
