#include "app/skip_list.hpp"

#include "core/base/text.hpp"

namespace framescope::app {

void SkipList::add(const Frame& frame, std::int64_t skipped) {
    constexpr std::size_t mostGapsListed = 20;
    const std::optional<std::uint32_t> sequence = frame.capture ? std::optional(frame.capture->sequence) : std::nullopt;
    if (skipped > 0 && m_gaps.size() == mostGapsListed) {
        ++m_unlistedGaps;
    } else if (skipped > 0) {
        std::string gap = m_frames == 0 ? fmt::format("{} before the first frame", skipped)
                                        : fmt::format("{} after frame {}", skipped, m_frames - 1);
        // Two fields may share a number, and then a gap has none of its own.
        const std::int64_t first = std::int64_t{m_lastSequence.value_or(0)} + 1;
        const std::int64_t last = std::int64_t{sequence.value_or(0)} - 1;
        if (m_lastSequence && first <= last) {
            gap +=
                first == last ? fmt::format(" (sequence {})", first) : fmt::format(" (sequence {} to {})", first, last);
        }
        m_gaps.push_back(std::move(gap));
    }
    m_lastSequence = sequence;
    ++m_frames;
}

std::string SkipList::text() const {
    const std::string listed = joined(m_gaps, ", ");
    return m_unlistedGaps == 0 ? listed
                               : fmt::format("{}, and {} more, which a sidecar has as skipped_before", listed,
                                             counted(m_unlistedGaps, "gap"));
}

} // namespace framescope::app
