#pragma once

#include "core/frame/frame.hpp"

#include <chrono>
#include <deque>

namespace framescope {

/// The last seconds of a live source, within a memory budget. The newest frame is always kept.
class FrameHistory {
public:
    using Clock = std::chrono::steady_clock;

    static constexpr std::int64_t defaultBudget = 256 << 20;
    static constexpr std::chrono::seconds defaultSpan{10};

    explicit FrameHistory(std::int64_t budgetBytes = defaultBudget, Clock::duration span = defaultSpan)
        : m_budget(budgetBytes), m_span(span) {}

    void add(Frame frame, Clock::time_point arrival = Clock::now());
    void clear();
    /// Oldest first.
    [[nodiscard]] std::vector<Frame> frames() const;

private:
    struct Entry {
        Frame frame;
        Clock::time_point arrival;
    };

    std::int64_t m_budget;
    Clock::duration m_span;
    std::deque<Entry> m_entries;
    std::int64_t m_bytes = 0;
};

} // namespace framescope
