#pragma once

// The table of formats, grouped by what bytes can and cannot show.

#include "core/format/format.hpp"

#include <vector>

namespace framescope {

/// Formats that no bytes can tell apart: red or blue first, Cb or Cr first, alpha or padding, luma or depth.
/// The commonest comes first.
using EquivalentFormats = std::vector<const Format*>;

/// The equivalents of a format with no corrections, itself among them.
const EquivalentFormats& equivalentsOf(const Format& format);
bool areEquivalent(const Format& a, const Format& b);

/// Formats whose first plane is packed alike, such as GREY, NV12 and YUV420. A few rows cannot tell them apart.
struct RowPacking {
    const Format* representative = nullptr; ///< Its first plane stands for all.
    std::vector<const EquivalentFormats*> members;
};

/// Those of the usual formats, or else that of a known format which is not among them.
const std::vector<RowPacking>& rowPackings(const Format* known = nullptr);

/// What is added to a format's coding cost because it is rare, in bits a byte: enough to settle a tie, and no more.
double priorPenaltyOf(const Format& format);

} // namespace framescope
