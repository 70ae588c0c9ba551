#pragma once

#include "core/frame/read_options.hpp"

#include <chrono>
#include <deque>

namespace framescope {

/// Counts since a stream started.
struct Health {
    std::int64_t frames = 0;
    std::int64_t lost = 0;    ///< Gaps in the driver's sequence numbers.
    std::int64_t flagged = 0; ///< Delivered with the error flag.
    std::int64_t tooShort = 0;
    std::optional<double> framesPerSecond; ///< Measured over the last two seconds.

    /// "120 frames, 30.0 fps, 0 lost", with the other counts where they are not zero.
    [[nodiscard]] std::string summary() const;
    /// The summary's end: frames that were lost, flagged or short.
    [[nodiscard]] std::string faults() const;
};

class HealthMeter {
public:
    /// Frames are short if they lack bytes under these options. With no format, none is.
    explicit HealthMeter(const ReadOptions& delivered = {});

    /// `arrival` stands in for the timestamp where the driver gives none.
    void count(const Frame& frame,
               std::chrono::nanoseconds arrival = std::chrono::steady_clock::now().time_since_epoch());
    [[nodiscard]] const Health& health() const { return m_health; }

private:
    std::optional<Reading> m_reading;
    Health m_health;
    std::optional<std::uint32_t> m_lastSequence;
    std::deque<std::chrono::nanoseconds> m_recentTimes;
};

} // namespace framescope
