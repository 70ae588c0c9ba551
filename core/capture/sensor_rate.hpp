// A sensor's frame rate. Some have a frame interval. Most raw ones have none, and run at
// pixel rate / ((width + horizontal blanking) x (height + vertical blanking)).
#pragma once

#include "core/capture/media/graph.hpp"
#include "core/capture/offers.hpp"

namespace framescope {

class SensorRate {
public:
    /// Of the sensor as it is set now. Its node must outlive this.
    SensorRate(const Node& sensor, int pad, const PadFormat& format)
        : m_sensor(&sensor), m_pad(pad), m_format(format) {}

    /// From the pixel rate and the blanking. Empty unless the sensor has all three controls.
    [[nodiscard]] std::optional<double> predicted() const;
    /// Empty unless the sensor has a frame interval.
    [[nodiscard]] std::optional<double> byInterval() const;
    /// By the frame interval, or else as predicted.
    [[nodiscard]] std::optional<double> nominal() const;
    [[nodiscard]] RateOffer offer() const;
    /// Comes as near as it can, by the frame interval or else by the vertical blanking.
    [[nodiscard]] Status set(double framesPerSecond) const;

private:
    const Node* m_sensor;
    int m_pad;
    PadFormat m_format;
};

} // namespace framescope
