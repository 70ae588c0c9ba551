#pragma once

#include "core/format/format.hpp"

namespace framescope {

/// Formats that no bytes can tell apart: red or blue first, Cb or Cr first, alpha or padding, luma or depth.
/// The commonest comes first.
using Twins = std::vector<const Format*>;

/// The twins of a format, itself among them.
const Twins& twinsOf(const Format& format);

/// Formats whose first plane is packed alike, so that a few rows cannot tell them apart.
struct RowClass {
    const Format* sample = nullptr; ///< Its first plane stands for all.
    std::vector<const Twins*> members;
};

const std::vector<RowClass>& rowClasses();

/// What a format's rarity costs, in bits for each byte: enough to settle a tie, and no more.
double rarityOf(const Format& format);

} // namespace framescope
