#include "core/capture/sensor_rate.hpp"

#include "core/capture/controls.hpp"
#include "core/capture/device_format.hpp"

#include <linux/v4l2-subdev.h>
#include <linux/videodev2.h>

#include <algorithm>
#include <cmath>

namespace framescope {
namespace {

struct LineTiming {
    double linesPerSecond = 0;
    Control verticalBlanking;

    [[nodiscard]] double rateWith(int height, std::int64_t blankLines) const {
        return linesPerSecond / static_cast<double>(std::max<std::int64_t>(1, height + blankLines));
    }
};

std::optional<LineTiming> lineTimingOf(const Node& sensor, int width) {
    const ControlList list = listControls(sensor);
    const Control* pixelRate = list.find("", V4L2_CID_PIXEL_RATE);
    const Control* horizontal = list.find("", V4L2_CID_HBLANK);
    const Control* vertical = list.find("", V4L2_CID_VBLANK);
    for (const Control* control : {pixelRate, horizontal, vertical}) {
        if (control == nullptr || !control->number()) {
            return std::nullopt;
        }
    }
    const std::int64_t linePixels = width + *horizontal->number();
    if (linePixels <= 0 || *pixelRate->number() <= 0) {
        return std::nullopt;
    }
    return LineTiming{static_cast<double>(*pixelRate->number()) / static_cast<double>(linePixels), *vertical};
}

} // namespace

std::optional<double> SensorRate::predicted() const {
    const std::optional<LineTiming> timing = lineTimingOf(*m_sensor, m_format.size.width);
    return timing ? std::optional(timing->rateWith(m_format.size.height, *timing->verticalBlanking.number()))
                  : std::nullopt;
}

std::optional<double> SensorRate::byInterval() const {
    v4l2_subdev_frame_interval request{.pad = static_cast<std::uint32_t>(m_pad)};
    return m_sensor->ask(VIDIOC_SUBDEV_G_FRAME_INTERVAL, request) == 0 ? rateOfInterval(request.interval)
                                                                       : std::nullopt;
}

std::optional<double> SensorRate::nominal() const {
    const std::optional<double> rate = byInterval();
    return rate ? rate : predicted();
}

RateOffer SensorRate::offer() const {
    const v4l2_subdev_frame_interval_enum question{.pad = static_cast<std::uint32_t>(m_pad),
                                                   .code = m_format.code,
                                                   .width = static_cast<std::uint32_t>(m_format.size.width),
                                                   .height = static_cast<std::uint32_t>(m_format.size.height),
                                                   .which = V4L2_SUBDEV_FORMAT_ACTIVE};
    RateOffer offer;
    for (const v4l2_subdev_frame_interval_enum& entry :
         m_sensor->enumerate(VIDIOC_SUBDEV_ENUM_FRAME_INTERVAL, question)) {
        if (const std::optional<double> rate = rateOfInterval(entry.interval)) {
            offer.rates.push_back(*rate);
        }
    }
    const std::optional<LineTiming> timing =
        offer.rates.empty() ? lineTimingOf(*m_sensor, m_format.size.width) : std::nullopt;
    if (timing && timing->verticalBlanking.isWritable()) {
        const Control& blanking = timing->verticalBlanking;
        offer = {.rates = {timing->rateWith(m_format.size.height, blanking.maximum),
                           timing->rateWith(m_format.size.height, blanking.minimum)},
                 .isRange = true};
    }
    std::ranges::sort(offer.rates);
    return offer;
}

Status SensorRate::set(double framesPerSecond) const {
    v4l2_subdev_frame_interval request{.pad = static_cast<std::uint32_t>(m_pad),
                                       .interval = intervalOfRate(framesPerSecond)};
    const int problem = m_sensor->ask(VIDIOC_SUBDEV_S_FRAME_INTERVAL, request);
    // A read-only sub-device refuses an interval, but still takes controls.
    if (problem != ENOTTY && problem != EINVAL && problem != EPERM) {
        return problem == 0 ? Status() : fail(m_sensor->error("VIDIOC_SUBDEV_S_FRAME_INTERVAL", problem));
    }
    const std::optional<LineTiming> timing = lineTimingOf(*m_sensor, m_format.size.width);
    if (!timing || !timing->verticalBlanking.isWritable()) {
        return {};
    }
    const Control& blanking = timing->verticalBlanking;
    const std::int64_t lines = std::llround(timing->linesPerSecond / framesPerSecond) - m_format.size.height;
    return setControl(*m_sensor, blanking, std::max(blanking.minimum, std::min(lines, blanking.maximum)));
}

} // namespace framescope
