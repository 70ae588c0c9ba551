#pragma once

#include "core/frame/frame.hpp"

namespace framescope::app {

/// Which frames a recording lacks because the link to another machine had no time for them.
class SkipList {
public:
    /// For each frame that is recorded, with the count of those that were skipped before it.
    void add(const Frame& frame, std::int64_t skipped);

    /// "5 after frame 7 (sequence 8 to 12), ...". Empty if there are none.
    [[nodiscard]] std::string text() const;

private:
    std::int64_t m_frames = 0;
    std::optional<std::uint32_t> m_lastSequence;
    std::vector<std::string> m_gaps;
    std::int64_t m_unlistedGaps = 0;
};

} // namespace framescope::app
