#include "core/capture/negotiate.hpp"

#include "core/capture/device_errors.hpp"
#include "core/capture/offers.hpp"
#include "core/format/table.hpp"

#include <linux/videodev2.h>

#include <cmath>

namespace framescope {
namespace {

std::string describeTimings(const v4l2_bt_timings& timings) {
    const double frameClocks =
        static_cast<double>(V4L2_DV_BT_FRAME_WIDTH(&timings)) * V4L2_DV_BT_FRAME_HEIGHT(&timings);
    const bool isInterlaced = timings.interlaced != 0;
    const double rate = frameClocks > 0 ? static_cast<double>(timings.pixelclock) / frameClocks : 0;
    return fmt::format("{}x{}{}{:.4g}", std::uint32_t{timings.width}, std::uint32_t{timings.height},
                       isInterlaced ? 'i' : 'p', isInterlaced ? 2 * rate : rate);
}

/// Drivers report a new signal but never switch to it themselves.
Result<std::string> followDvTimings(const Device& device) {
    v4l2_dv_timings detected{};
    v4l2_dv_timings current{};
    const bool hasCurrent = device.ask(VIDIOC_G_DV_TIMINGS, current) == 0;
    if (const int problem = device.ask(VIDIOC_QUERY_DV_TIMINGS, detected)) {
        if (const std::optional<Error> error = signalError(device.info().path, problem)) {
            return fail(*error);
        }
        return hasCurrent ? describeTimings(current.bt) : "";
    }
    if (!hasCurrent || describeTimings(current.bt) != describeTimings(detected.bt)) {
        FS_CHECK(device.require(VIDIOC_S_DV_TIMINGS, "VIDIOC_S_DV_TIMINGS", detected));
    }
    return describeTimings(detected.bt);
}

Result<std::string> followStandard(const Device& device) {
    v4l2_std_id current = 0;
    v4l2_std_id detected = 0;
    device.ask(VIDIOC_G_STD, current);
    const int problem = device.ask(VIDIOC_QUERYSTD, detected);
    if (problem == 0 && detected != V4L2_STD_UNKNOWN && (detected & current) == 0) {
        FS_CHECK(device.require(VIDIOC_S_STD, "VIDIOC_S_STD", detected));
        current = detected;
    }
    return (current & V4L2_STD_525_60) != 0 ? "525 lines, 60 Hz" : "625 lines, 50 Hz";
}

Result<std::string> followSignal(const Device& device) {
    const std::optional<InputOffer> input = currentInput(device);
    v4l2_event_subscription subscription{.type = V4L2_EVENT_SOURCE_CHANGE,
                                         .id = static_cast<std::uint32_t>(input ? input->index : 0)};
    device.ask(VIDIOC_SUBSCRIBE_EVENT, subscription);
    if (input && input->hasDvTimings) {
        return followDvTimings(device);
    }
    if (input && input->hasStandards) {
        return followStandard(device);
    }
    return "";
}

Status checkOffered(const Device& device, std::uint32_t fourcc) {
    std::vector<std::string> names;
    for (const FormatOffer& offer : offeredFormats(device)) {
        if (offer.fourcc == fourcc) {
            return {};
        }
        names.push_back(offer.name());
    }
    if (names.empty()) {
        return {};
    }
    return fail(ErrorCode::Unsupported, "{} does not offer the format {}. Choose one of: {}.",
                inQuotes(device.info().path), nameOfFourcc(fourcc), joined(names, ", "));
}

template <class Pixels>
void fillIn(Pixels& pixels, const CaptureRequest& request, const DeviceFormat& current) {
    pixels.pixelformat = request.fourcc.value_or(current.fourcc);
    pixels.width = request.size.value_or(current.size).width;
    pixels.height = request.size.value_or(current.size).height;
    pixels.field = static_cast<std::uint32_t>(request.field.value_or(current.field));
}

Status setFormat(const Device& device, const CaptureRequest& request) {
    FS_TRY(current, currentFormat(device));
    const bool isSetAlready = request.fourcc.value_or(current.fourcc) == current.fourcc &&
                              request.size.value_or(current.size) == current.size &&
                              request.field.value_or(current.field) == current.field;
    // Setting the format again would undo a stride or a crop that another tool has set up.
    if (isSetAlready && !request.strides) {
        return {};
    }
    if (request.fourcc) {
        FS_CHECK(checkOffered(device, *request.fourcc));
    }
    const PlaneValues strides = request.strides.value_or(PlaneValues{});
    v4l2_format format{.type = device.bufferType()};
    if (device.info().isMultiPlanar) {
        const Format* known = formatWithFourcc(request.fourcc.value_or(current.fourcc));
        const bool isSplit = known != nullptr && known->storage == PlaneStorage::SeparateBuffers;
        format.fmt.pix_mp = {};
        fillIn(format.fmt.pix_mp, request, current);
        format.fmt.pix_mp.num_planes = static_cast<std::uint8_t>(isSplit ? known->planeCount : 1);
        for (int plane = 0; plane < maxPlanes; ++plane) {
            format.fmt.pix_mp.plane_fmt[plane].bytesperline = static_cast<std::uint32_t>(strides[plane]);
        }
    } else {
        fillIn(format.fmt.pix, request, current);
        format.fmt.pix.bytesperline = static_cast<std::uint32_t>(strides[0]);
    }
    return device.require(VIDIOC_S_FMT, "VIDIOC_S_FMT", format);
}

/// After the format, since setting that may reset the rate.
Status setRate(const Device& device, double framesPerSecond) {
    // The interval is a fraction, whose denominator must be above zero and fit in 32 bits.
    constexpr std::uint32_t ticks = 1000;
    constexpr double slowest = 1.0 / ticks;
    constexpr double fastest = 1e6;
    v4l2_streamparm parameters{.type = device.bufferType()};
    const int problem = device.ask(VIDIOC_G_PARM, parameters);
    if (problem != 0 || (parameters.parm.capture.capability & V4L2_CAP_TIMEPERFRAME) == 0) {
        return {};
    }
    parameters.parm.capture.timeperframe = {
        .numerator = ticks,
        .denominator = static_cast<std::uint32_t>(std::lround(std::clamp(framesPerSecond, slowest, fastest) * ticks))};
    return device.require(VIDIOC_S_PARM, "VIDIOC_S_PARM", parameters);
}

std::vector<std::string> differencesOf(const CaptureRequest& asked, const DeviceFormat& granted) {
    std::vector<std::string> differences;
    const auto compare = [&](std::string_view what, const std::string& wanted, const std::string& got) {
        if (wanted != got) {
            differences.push_back(fmt::format("Asked for {} {}; the driver granted {}.", what, wanted, got));
        }
    };
    compare("the format", nameOfFourcc(asked.fourcc.value_or(granted.fourcc)), nameOfFourcc(granted.fourcc));
    compare("the size", toText(asked.size.value_or(granted.size)), toText(granted.size));
    compare("the field order", std::string(choiceFor(fieldChoices, asked.field.value_or(granted.field)).word),
            std::string(choiceFor(fieldChoices, granted.field).word));
    for (int plane = 0; asked.strides && plane < maxPlanes; ++plane) {
        if ((*asked.strides)[plane] != 0 && granted.strides[plane] != 0) {
            compare("the stride", std::to_string((*asked.strides)[plane]), std::to_string(granted.strides[plane]));
        }
    }
    if (asked.framesPerSecond) {
        compare("the rate", fmt::format("{:.4g} fps", *asked.framesPerSecond),
                granted.framesPerSecond ? fmt::format("{:.4g} fps", *granted.framesPerSecond) : "no choice of rate");
    }
    if (granted.readableWidth() != granted.size.width) {
        differences.push_back(fmt::format(
            "The driver's stride of {} bytes ends inside a group of pixels, so {} of the {} columns are read.",
            granted.strides[0], granted.readableWidth(), granted.size.width));
    }
    return differences;
}

} // namespace

Status selectInput(const Device& device, int index) {
    if (const std::optional<InputOffer> current = currentInput(device); current && current->index == index) {
        return {};
    }
    const int problem = device.ask(VIDIOC_S_INPUT, index);
    if (problem == 0) {
        return {};
    }
    if (problem != EINVAL && problem != ENOTTY) {
        return fail(device.error("VIDIOC_S_INPUT", problem));
    }
    std::vector<std::string> inputs;
    for (const InputOffer& input : offeredInputs(device)) {
        inputs.push_back(fmt::format("{} ({})", input.index, input.name));
    }
    return fail(ErrorCode::BadArgument, "{} has no input {}. {}.", inQuotes(device.info().path), index,
                inputs.empty() ? "It has no choice of inputs" : "Choose one of: " + joined(inputs, ", "));
}

Result<NegotiatedFormat> negotiate(const Device& device, const CaptureRequest& request) {
    if (request.input) {
        FS_CHECK(selectInput(device, *request.input));
    }
    // Changes from before this point are covered by the query that follows.
    takeEvents(device);
    FS_TRY(signal, followSignal(device));
    FS_CHECK(setFormat(device, request));
    if (request.framesPerSecond) {
        FS_CHECK(setRate(device, *request.framesPerSecond));
    }
    FS_TRY(format, currentFormat(device));
    return NegotiatedFormat{.format = format, .differences = differencesOf(request, format), .signal = signal};
}

} // namespace framescope
