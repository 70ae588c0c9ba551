#pragma once

#include "core/analysis/comparison.hpp"
#include "core/open/frame_feed.hpp"

namespace framescope {

/// A part of a source that was not compared.
struct Uncompared {
    int side = 0; ///< 0 for A, 1 for B.
    std::optional<std::int64_t> frame;
    std::string message;
};

struct FirstDifference {
    std::int64_t frame = 0;
    int x = 0;
    int y = 0;
};

struct SourceComparison {
    Comparison totals;
    std::array<std::int64_t, 2> frames{};
    std::int64_t comparedFrames = 0;
    std::int64_t differingFrames = 0;
    std::optional<FirstDifference> firstDifference;
    std::vector<Uncompared> uncompared;

    /// Says that all of both was read.
    [[nodiscard]] bool isIdentical() const {
        return totals.differingPixels == 0 && frames[0] == frames[1] && uncompared.empty();
    }
};

struct SourceComparisonSettings {
    std::optional<std::int64_t> count; ///< Of frames; otherwise all.
    bool displayedColours = false;
};

/// Frame by frame, past any that are damaged. Fails if no pair at all can be compared.
Result<SourceComparison> compareSources(FrameFeed& a, FrameFeed& b, const SourceComparisonSettings& settings,
                                        const Remarks& remarks);

} // namespace framescope
