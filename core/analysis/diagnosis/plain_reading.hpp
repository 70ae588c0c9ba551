#pragma once

// Some corrections only turn one format of the table into another: YUYV with its bytes swapped is UYVY. The rules are
// given the plain form, so that both ways of asking get the same findings.

#include "core/analysis/finding.hpp"

namespace framescope::diagnosis {

/// The format of the table that has its bits in the same places as this corrected one, or null.
const Format* tableFormatLike(const Format& format);

/// The same samples, with as many of the corrections as possible folded into the format.
Reading plainReadingOf(const FrameView& view);

/// Rewords a finding about the plain reading for the user who gave the stated one. Fixes that keep the plain format
/// get the stated format back, so that they change no more than they must.
void restate(Finding& finding, const Layout& plain, const Layout& stated);

} // namespace framescope::diagnosis
