#pragma once

#include "core/format/layout.hpp"

#include <map>

namespace framescope::bench {

/// The fastest times, in ms, for one format at one size.
struct Times {
    const Format* format = nullptr;
    std::map<std::string, double, std::less<>> byContestant;
};

inline constexpr std::string_view ours = "framescope";
inline constexpr std::string_view oursWithLevels = "levels";
inline constexpr std::string_view cachedFloor = "floor";
inline constexpr std::string_view streamedFloor = "streamed floor";

/// A Markdown table of every format, and one that sums up each family.
void printTables(Size size, const std::vector<Times>& rows);

} // namespace framescope::bench
