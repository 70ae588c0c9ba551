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
    if (skipped != 0) {
        text += fmt::format(", {} skipped for the link", skipped);
    }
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

void HealthMeter::countSkipped(std::int64_t frames) {
    m_health.skipped += frames;
    m_skippedSinceFrame += frames;
}

/// A pause of about n usual intervals hides n - 1 frames. The usual one is the median of the latest, so a new rate
/// counts as loss only until it is the usual one.
void HealthMeter::estimateLosses(std::chrono::nanoseconds time, std::int64_t skipped) {
    constexpr std::size_t intervalsKept = 5;
    if (m_recent.empty() || time <= m_recent.back().time) {
        return;
    }
    const std::chrono::nanoseconds interval = time - m_recent.back().time;
    if (!m_recentIntervals.empty()) {
        std::vector sorted(m_recentIntervals.begin(), m_recentIntervals.end());
        std::ranges::sort(sorted);
        const std::chrono::nanoseconds usual = sorted[(sorted.size() - 1) / 2];
        const std::int64_t roundedQuotient = (interval / usual) + (interval % usual >= usual - (usual / 2) ? 1 : 0);
        m_health.lost += std::max<std::int64_t>(0, roundedQuotient - 1 - skipped);
    }
    m_recentIntervals.push_back(std::max(interval / (skipped + 1), std::chrono::nanoseconds(1)));
    if (m_recentIntervals.size() > intervalsKept) {
        m_recentIntervals.pop_front();
    }
}

void HealthMeter::count(const Frame& frame, std::chrono::nanoseconds arrival) {
    const std::int64_t skipped = std::exchange(m_skippedSinceFrame, 0);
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
        if (step > 1 + skipped && !isFalseGap) {
            m_health.lost += step - 1 - skipped;
        }
        m_lastSequence = capture->sequence;
        if (capture->timestampNs > 0) {
            time = std::chrono::nanoseconds(capture->timestampNs);
        }
    }

    if (m_health.isLossEstimated) {
        estimateLosses(time, skipped);
    }
    measureRate(time);
}

/// The rate is that of the latest frames: enough for a steady figure, and few enough to follow a change.
void HealthMeter::measureRate(std::chrono::nanoseconds time) {
    using namespace std::chrono_literals;
    constexpr std::chrono::seconds rateWindow{2};
    constexpr std::size_t mostMoments = 1000;
    if (!m_recent.empty() && time < m_recent.back().time) {
        m_recent.clear();
    }
    m_recent.push_back({time, m_health.frames + m_health.skipped});
    while (m_recent.size() > mostMoments || (m_recent.size() > 2 && time - m_recent.front().time > rateWindow)) {
        m_recent.pop_front();
    }
    if (const std::chrono::duration<double> span = time - m_recent.front().time; span > 0s) {
        m_health.framesPerSecond =
            static_cast<double>(m_recent.back().delivered - m_recent.front().delivered) / span.count();
    }
}

} // namespace framescope
