#pragma once

#include "core/capture/drivers.hpp"
#include "core/frame/read_options.hpp"

#include <chrono>
#include <deque>

namespace framescope {

/// Counts since a stream started.
struct Health {
    std::int64_t frames = 0;
    std::int64_t lost = 0;    ///< Gaps in the driver's sequence numbers.
    std::int64_t flagged = 0; ///< Delivered with the error flag.
    std::int64_t skipped = 0; ///< Delivered on another machine, but the link had no time for them.
    std::int64_t tooShort = 0;
    std::int64_t unwritten = 0;            ///< Found to be not wholly written.
    std::int64_t emptyBuffers = 0;         ///< Flagged and not written at all. These are no frames.
    bool isLossEstimated = false;          ///< The driver leaves no gaps, so `lost` is judged by the timestamps.
    std::optional<double> predictedRate;   ///< From the sensor's pixel rate and blanking.
    std::optional<double> framesPerSecond; ///< The camera's, skipped frames too, over the last two seconds.

    /// "120 frames, 30.0 fps, 0 lost", with the other counts where they are not zero.
    [[nodiscard]] std::string summary() const;
    /// The summary's end: frames that were lost, skipped, flagged or short.
    [[nodiscard]] std::string faults() const;
};

/// The reading of frames that have rows. Empty for a format that is compressed or not known.
std::optional<Reading> readingWithRows(const ReadOptions& delivered);

class HealthMeter {
public:
    /// Frames are short if they lack bytes under these options. With no format, none is.
    explicit HealthMeter(const ReadOptions& delivered = {}, const DriverHabits& habits = {});

    void setPredictedRate(std::optional<double> rate) { m_health.predictedRate = rate; }
    void countEmptyBuffer() { ++m_health.emptyBuffers; }
    /// Before the frame that follows them is counted.
    void countSkipped(std::int64_t frames);

    /// `arrival` stands in for the timestamp where the driver gives none.
    void count(const Frame& frame,
               std::chrono::nanoseconds arrival = std::chrono::steady_clock::now().time_since_epoch());
    [[nodiscard]] const Health& health() const { return m_health; }

private:
    struct Moment {
        std::chrono::nanoseconds time;
        std::int64_t delivered; ///< Frames so far, skipped ones too.
    };

    void estimateLosses(std::chrono::nanoseconds time, std::int64_t skipped);
    void measureRate(std::chrono::nanoseconds time);

    std::optional<Reading> m_reading;
    Health m_health;
    bool m_startsWithStaleFrame;
    std::optional<std::uint32_t> m_lastSequence;
    std::int64_t m_skippedSinceFrame = 0;
    std::deque<Moment> m_recent;
    std::deque<std::chrono::nanoseconds> m_recentIntervals;
};

} // namespace framescope
