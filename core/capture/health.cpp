#include "core/capture/health.hpp"

namespace framescope {

std::string Health::summary() const {
    return fmt::format("{}{}, {}", counted(frames, "frame"),
                       framesPerSecond ? fmt::format(", {:.1f} fps", *framesPerSecond) : "", faults());
}

std::string Health::faults() const {
    std::string text = fmt::format("{} lost", lost);
    text += flagged != 0 ? fmt::format(", {} with the error flag", flagged) : "";
    return text + (tooShort != 0 ? fmt::format(", {} short", tooShort) : "");
}

HealthMeter::HealthMeter(const ReadOptions& delivered) {
    if (const Result<Reading> reading = delivered.reading(); reading && !reading->layout.format->isCompressed()) {
        m_reading = *reading;
    }
}

void HealthMeter::count(const Frame& frame, std::chrono::nanoseconds arrival) {
    using namespace std::chrono_literals;
    ++m_health.frames;
    if (m_reading) {
        const Result<FrameView> view = FrameView::open(frame, *m_reading);
        m_health.tooShort += view && !view->isComplete() ? 1 : 0;
    }
    std::chrono::nanoseconds time = arrival;
    if (const auto& capture = frame.capture) {
        m_health.flagged += capture->hasError() ? 1 : 0;
        // The difference wraps with the counter. Two fields share a number, and a step back is a restart, not a loss.
        const auto step = static_cast<std::int32_t>(capture->sequence - m_lastSequence.value_or(capture->sequence));
        m_health.lost += step > 1 ? step - 1 : 0;
        m_lastSequence = capture->sequence;
        time = capture->timestampNs > 0 ? std::chrono::nanoseconds(capture->timestampNs) : arrival;
    }

    constexpr std::size_t mostTimes = 1000;
    if (!m_recentTimes.empty() && time < m_recentTimes.back()) {
        m_recentTimes.clear();
    }
    m_recentTimes.push_back(time);
    while (m_recentTimes.size() > mostTimes || (m_recentTimes.size() > 2 && time - m_recentTimes.front() > 2s)) {
        m_recentTimes.pop_front();
    }
    if (const std::chrono::duration<double> span = time - m_recentTimes.front(); span > 0s) {
        m_health.framesPerSecond = static_cast<double>(m_recentTimes.size() - 1) / span.count();
    }
}

} // namespace framescope
