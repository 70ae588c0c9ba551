#pragma once

// The fixes and the wording that several rules share.

#include "core/analysis/diagnosis/evidence.hpp"

#include <string>

namespace framescope::diagnosis {

/// A fix to another layout. It keeps as much of the present colorimetry as still applies.
Fix fixTo(const Evidence& evidence, std::string label, const Layout& layout);

/// The present layout with another format and other corrections.
Layout layoutAs(const Evidence& evidence, const Format& format, const Corrections& corrections);
/// A fix to that layout.
Fix formatFix(const Evidence& evidence, const Format& format, const Corrections& corrections);

/// Swaps the bytes, or stops swapping them.
Fix byteSwapFix(const Evidence& evidence);

/// Reads `bits` bits of each word, from bit `shift` up.
Fix alignmentFix(const Evidence& evidence, int bits, int shift);

/// A layout of one plane, cut down to some of its rows. In a file, frames stay as far apart as they were.
Layout croppedToRows(const Evidence& evidence, Layout layout, int firstRow, int rows);

/// The sentence that says how much a fix lowers the coding cost. Both are in bits a byte.
std::string costSentence(double before, double after);

} // namespace framescope::diagnosis
