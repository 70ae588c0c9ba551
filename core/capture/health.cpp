#include "core/capture/health.hpp"

namespace framescope {

std::string Health::summary() const {
    std::string text = counted(frames, "frame");
    if (framesPerSecond) {
        text += fmt::format(", {:.1f} fps", *framesPerSecond);
    }
    if (predictedRate) {
        text += fmt::format(" ({:.1f} fps predicted)", *predictedRate);
    }
    return fmt::format("{}, {}", text, faults());
}

std::string Health::faults() const {
    std::string text = fmt::format("{} lost{}", lost, isLossEstimated ? " by the timestamps" : "");
    if (flagged != 0) {
        text += fmt::format(", {} with the error flag", flagged);
    }
    if (tooShort != 0) {
        text += fmt::format(", {} short", tooShort);
    }
    if (unwritten != 0) {
        text += fmt::format(", {} not wholly written", unwritten);
    }
    if (emptyBuffers != 0) {
        text += ", " + counted(emptyBuffers, "empty buffer");
    }
    return text;
}

std::optional<Reading> readingWithRows(const ReadOptions& delivered) {
    const Result<Reading> reading = delivered.reading();
    return reading && !reading->layout.format->isCompressed() ? std::optional(*reading) : std::nullopt;
}

HealthMeter::HealthMeter(const ReadOptions& delivered, const DriverHabits& habits)
    : m_reading(readingWithRows(delivered)), m_startsWithStaleFrame(habits.isLoopback) {
    m_health.isLossEstimated = habits.numbersOnlyDeliveredFrames;
}

/// A pause of about n usual intervals hides n - 1 frames. The usual one is the median of the latest, so a new rate
/// counts as loss only until it is the usual one.
void HealthMeter::estimateLosses(std::chrono::nanoseconds time) {
    constexpr std::size_t intervalsKept = 5;
    if (m_recentTimes.empty() || time <= m_recentTimes.back()) {
        return;
    }
    const std::chrono::nanoseconds interval = time - m_recentTimes.back();
    if (!m_recentIntervals.empty()) {
        std::vector sorted(m_recentIntervals.begin(), m_recentIntervals.end());
        std::ranges::sort(sorted);
        const std::chrono::nanoseconds usual = sorted[(sorted.size() - 1) / 2];
        m_health.lost += std::max<std::int64_t>(0, ((interval + (usual / 2)) / usual) - 1);
    }
    m_recentIntervals.push_back(interval);
    if (m_recentIntervals.size() > intervalsKept) {
        m_recentIntervals.pop_front();
    }
}

void HealthMeter::count(const Frame& frame, std::chrono::nanoseconds arrival) {
    using namespace std::chrono_literals;
    ++m_health.frames;
    if (m_reading) {
        const Result<FrameView> view = FrameView::open(frame, *m_reading);
        if (view && !view->isComplete()) {
            ++m_health.tooShort;
        }
    }
    if (frame.unwrittenBytes > 0) {
        ++m_health.unwritten;
    }
    std::chrono::nanoseconds time = arrival;
    if (const auto& capture = frame.capture) {
        if (capture->hasError()) {
            ++m_health.flagged;
        }
        // The difference wraps with the counter. Two fields share a number, and a step back is a restart, not a loss.
        const auto step = static_cast<std::int32_t>(capture->sequence - m_lastSequence.value_or(capture->sequence));
        // A loopback's first buffer has the number 0, and its second that of the writer's count.
        const bool isFalseGap = m_health.isLossEstimated || (m_startsWithStaleFrame && m_health.frames == 2);
        if (step > 1 && !isFalseGap) {
            m_health.lost += step - 1;
        }
        m_lastSequence = capture->sequence;
        if (capture->timestampNs > 0) {
            time = std::chrono::nanoseconds(capture->timestampNs);
        }
    }

    if (m_health.isLossEstimated) {
        estimateLosses(time);
    }

    // The rate is that of the latest frames: enough for a steady figure, and few enough to follow a change.
    constexpr std::chrono::seconds rateWindow{2};
    constexpr std::size_t mostTimes = 1000;
    if (!m_recentTimes.empty() && time < m_recentTimes.back()) {
        m_recentTimes.clear();
    }
    m_recentTimes.push_back(time);
    while (m_recentTimes.size() > mostTimes ||
           (m_recentTimes.size() > 2 && time - m_recentTimes.front() > rateWindow)) {
        m_recentTimes.pop_front();
    }
    if (const std::chrono::duration<double> span = time - m_recentTimes.front(); span > 0s) {
        m_health.framesPerSecond = static_cast<double>(m_recentTimes.size() - 1) / span.count();
    }
}

} // namespace framescope
