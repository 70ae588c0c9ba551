#include "core/capture/offers.hpp"

#include "core/capture/device_format.hpp"
#include "core/format/table.hpp"

#include <linux/videodev2.h>

#include <algorithm>

namespace framescope {
namespace {

Size offeredSize(std::uint32_t width, std::uint32_t height) {
    return {static_cast<int>(std::min<std::int64_t>(width, maxSide)),
            static_cast<int>(std::min<std::int64_t>(height, maxSide))};
}

} // namespace

std::string nameOfFourcc(std::uint32_t fourcc) {
    const Format* format = formatWithFourcc(fourcc);
    return format != nullptr ? std::string(format->name) : fourccLabel(fourcc);
}

std::string FormatOffer::name() const {
    return nameOfFourcc(fourcc);
}

std::vector<InputOffer> offeredInputs(const Device& device) {
    std::vector<InputOffer> inputs;
    for (const v4l2_input& input : device.enumerate(VIDIOC_ENUMINPUT, v4l2_input{})) {
        inputs.push_back({.index = static_cast<int>(input.index),
                          .name = driverText(input.name),
                          .hasDvTimings = (input.capabilities & V4L2_IN_CAP_DV_TIMINGS) != 0,
                          .hasStandards = (input.capabilities & V4L2_IN_CAP_STD) != 0,
                          .status = input.status});
    }
    return inputs;
}

std::optional<InputOffer> currentInput(const Device& device) {
    int index = 0;
    const std::vector<InputOffer> inputs = offeredInputs(device);
    const int problem = device.ask(VIDIOC_G_INPUT, index);
    if (problem != 0 || index < 0 || index >= std::ssize(inputs)) {
        return std::nullopt;
    }
    return inputs[index];
}

std::vector<FormatOffer> offeredFormats(const Device& device) {
    std::vector<FormatOffer> formats;
    for (const v4l2_fmtdesc& entry : device.enumerate(VIDIOC_ENUM_FMT, v4l2_fmtdesc{.type = device.bufferType()})) {
        formats.push_back({.fourcc = entry.pixelformat,
                           .description = driverText(entry.description),
                           .format = formatWithFourcc(entry.pixelformat)});
    }
    return formats;
}

SizeOffer offeredSizes(const Device& device, std::uint32_t fourcc) {
    SizeOffer offer;
    for (const v4l2_frmsizeenum& entry :
         device.enumerate(VIDIOC_ENUM_FRAMESIZES, v4l2_frmsizeenum{.pixel_format = fourcc})) {
        if (entry.type != V4L2_FRMSIZE_TYPE_DISCRETE) {
            const v4l2_frmsize_stepwise& steps = entry.stepwise;
            offer.range = {.smallest = offeredSize(steps.min_width, steps.min_height),
                           .largest = offeredSize(steps.max_width, steps.max_height),
                           .step = offeredSize(steps.step_width, steps.step_height)};
            break;
        }
        offer.sizes.push_back(offeredSize(entry.discrete.width, entry.discrete.height));
    }
    return offer;
}

RateOffer offeredRates(const Device& device, std::uint32_t fourcc, Size size) {
    const v4l2_frmivalenum question{.pixel_format = fourcc,
                                    .width = static_cast<std::uint32_t>(size.width),
                                    .height = static_cast<std::uint32_t>(size.height)};
    RateOffer offer;
    const auto add = [&](v4l2_fract interval) {
        if (const std::optional<double> rate = rateOfInterval(interval)) {
            offer.rates.push_back(*rate);
        }
    };
    for (const v4l2_frmivalenum& entry : device.enumerate(VIDIOC_ENUM_FRAMEINTERVALS, question)) {
        if (entry.type != V4L2_FRMIVAL_TYPE_DISCRETE) {
            add(entry.stepwise.max);
            add(entry.stepwise.min);
            offer.isRange = true;
            break;
        }
        add(entry.discrete);
    }
    std::ranges::sort(offer.rates);
    return offer;
}

} // namespace framescope
