#pragma once

#include "core/base/error.hpp"
#include "core/format/format.hpp"

#include <optional>
#include <utility>
#include <vector>

namespace framescope {

/// Ways in which stored bytes depart from their format. They apply in the order of the members.
struct Corrections {
    bool swapBytes = false;
    std::optional<int> bits;
    std::optional<int> shift;
    std::vector<std::pair<int, int>> swapBits;
    bool isSigned = false;

    bool operator==(const Corrections&) const = default;
};

/// The format as the bytes really are. Only the table changes, so every bit keeps its true place in the source.
Result<Format> corrected(Format format, const Corrections& corrections);

} // namespace framescope
