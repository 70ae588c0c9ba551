#include "core/capture/history.hpp"

namespace framescope {
namespace {

std::int64_t memoryOf(const Frame& frame) {
    constexpr std::int64_t bookkeeping = 256;
    return bookkeeping + (frame.storage ? static_cast<std::int64_t>(frame.storage->capacity()) : 0);
}

} // namespace

void FrameHistory::add(Frame frame, Clock::time_point arrival) {
    m_bytes += memoryOf(frame);
    m_entries.push_back({std::move(frame), arrival});
    while (m_entries.size() > 1 && (m_bytes > m_budget || arrival - m_entries.front().arrival > m_span)) {
        m_bytes -= memoryOf(m_entries.front().frame);
        m_entries.pop_front();
    }
}

void FrameHistory::clear() {
    m_entries.clear();
    m_bytes = 0;
}

std::vector<Frame> FrameHistory::frames() const {
    std::vector<Frame> frames(m_entries.size());
    std::ranges::transform(m_entries, frames.begin(), &Entry::frame);
    return frames;
}

} // namespace framescope
