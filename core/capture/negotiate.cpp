#include "core/capture/negotiate.hpp"

#include "core/capture/offers.hpp"
#include "core/capture/signal.hpp"
#include "core/format/table.hpp"

#include <linux/videodev2.h>

#include <cstring>

namespace framescope {
namespace {

Result<std::string> followSignal(const Device& device) {
    const std::optional<InputOffer> input = currentInput(device);
    watchSource(device, input ? input->index : 0);
    if (input && input->hasDvTimings) {
        return followDvTimings(device, input->index);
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

/// A pipeline's node has been given the colorimetry of its pad, which a request for a stride must not undo.
void keepColorimetry(const Device& device, v4l2_format& request) {
    v4l2_format now{.type = request.type};
    const auto copy = [](const auto& from, auto& to) {
        to.colorspace = from.colorspace;
        to.ycbcr_enc = from.ycbcr_enc;
        to.quantization = from.quantization;
        to.xfer_func = from.xfer_func;
    };
    if (device.ask(VIDIOC_G_FMT, now) != 0) {
        return;
    }
    if (device.info().isMultiPlanar) {
        copy(now.fmt.pix_mp, request.fmt.pix_mp);
    } else {
        request.fmt.pix.priv = now.fmt.pix.priv;
        copy(now.fmt.pix, request.fmt.pix);
    }
}

/// Some drivers work out the answer to G_FMT afresh from the signal, but size their buffers by the format that was last
/// set. So even a format that is as wanted is set, with its stride, and with its crop put back.
void confirmFormat(const Device& device) {
    const auto selectionOf = [&](std::uint32_t target) {
        v4l2_selection selection{.type = V4L2_BUF_TYPE_VIDEO_CAPTURE, .target = target};
        return device.ask(VIDIOC_G_SELECTION, selection) == 0 ? std::optional(selection) : std::nullopt;
    };
    std::array before = {selectionOf(V4L2_SEL_TGT_CROP), selectionOf(V4L2_SEL_TGT_COMPOSE)};
    SavedFormat(device).writeTo(device);
    for (std::optional<v4l2_selection>& old : before) {
        const std::optional<v4l2_selection> now = old ? selectionOf(old->target) : std::nullopt;
        if (now && std::memcmp(&now->r, &old->r, sizeof(v4l2_rect)) != 0) {
            device.ask(VIDIOC_S_SELECTION, *old);
        }
    }
}

Status setFormat(const Device& device, const CaptureRequest& request, const DeviceFormat& current, bool mayConfirm) {
    const DeviceFormat wanted{.fourcc = request.fourcc.value_or(current.fourcc),
                              .size = request.size.value_or(current.size),
                              .field = request.field.value_or(current.field),
                              .strides = request.strides.value_or(PlaneValues{})};
    if (wanted.fourcc == current.fourcc && wanted.size == current.size && wanted.field == current.field &&
        !request.strides) {
        if (mayConfirm) {
            confirmFormat(device);
        }
        return {};
    }
    if (request.fourcc) {
        FS_CHECK(checkOffered(device, *request.fourcc));
    }
    v4l2_format format = driverFormatFor(device.bufferType(), wanted);
    if (device.info().usesMediaController) {
        keepColorimetry(device, format);
    }
    return device.require(VIDIOC_S_FMT, "VIDIOC_S_FMT", format);
}

/// After the format, since setting that may reset the rate.
Status setRate(const Device& device, double framesPerSecond) {
    v4l2_streamparm parameters{.type = device.bufferType()};
    v4l2_captureparm& capture = parameters.parm.capture;
    const int problem = device.ask(VIDIOC_G_PARM, parameters);
    if (problem != 0 || (capture.capability & V4L2_CAP_TIMEPERFRAME) == 0 ||
        rateOfInterval(capture.timeperframe) == framesPerSecond) {
        return {};
    }
    capture.timeperframe = intervalOfRate(framesPerSecond);
    return device.require(VIDIOC_S_PARM, "VIDIOC_S_PARM", parameters);
}

/// The driver's stride is at odds with its format.
std::optional<std::string> strideRemark(const DeviceFormat& granted) {
    const Format* stored = granted.storedFormat();
    if (stored == nullptr || stored->isCompressed() || granted.strides[0] == 0) {
        return std::nullopt;
    }
    const std::string tooShort =
        fmt::format("The driver names the format {}, but its stride of {} bytes is too short for {} such pixels",
                    nameOfFourcc(granted.fourcc), granted.strides[0], granted.size.width);
    if (stored->fourcc != granted.fourcc) {
        return fmt::format("{}, so the samples must be packed. They are assumed to be {}.", tooShort, stored->name);
    }
    if (granted.readableWidth() != granted.size.width) {
        return fmt::format(
            "The driver's stride of {} bytes ends inside a group of pixels, so {} of the {} columns are read.",
            granted.strides[0], granted.readableWidth(), granted.size.width);
    }
    if (!stored->isTiled() && granted.strides[0] < rowBytesFor(stored->planeSlots[0], granted.size.width)) {
        return tooShort + ". The bytes can be recorded, and must be read as another format.";
    }
    return std::nullopt;
}

} // namespace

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
    if (asked.framesPerSecond && granted.framesPerSecond) {
        compare("the rate", fmt::format("{:.4g} fps", *asked.framesPerSecond),
                fmt::format("{:.4g} fps", *granted.framesPerSecond));
    } else if (asked.framesPerSecond) {
        differences.push_back(
            fmt::format("Asked for the rate {:.4g} fps; the driver has no choice of rate.", *asked.framesPerSecond));
    }
    if (const std::optional<std::string> remark = strideRemark(granted)) {
        differences.push_back(*remark);
    }
    return differences;
}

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

Result<NegotiatedFormat> negotiate(const Device& device, const CaptureRequest& request, Feed feed) {
    if (request.input) {
        FS_CHECK(selectInput(device, *request.input));
    }
    // Changes from before this point are covered by the query that follows.
    takeEvents(device.io());
    FS_TRY(signal, followSignal(device));
    FS_TRY(found, currentFormat(device));
    // A format that is passed on to a sensor resets its blanking, and a loopback's format is its writer's.
    const bool mayConfirm =
        (feed == Feed::Own || !signal.empty()) && !device.info().usesMediaController && !device.habits().isLoopback;
    FS_CHECK(setFormat(device, request, found, mayConfirm));
    // A webcam goes back to its default rate with each format that is set. A signal brings its own.
    const std::optional<double> keptRate = signal.empty() ? found.framesPerSecond : std::nullopt;
    if (request.framesPerSecond) {
        FS_CHECK(setRate(device, *request.framesPerSecond));
    } else if (keptRate) {
        static_cast<void>(setRate(device, *keptRate));
    }
    FS_TRY(format, currentFormat(device));
    return NegotiatedFormat{.format = format, .differences = differencesOf(request, format), .signal = signal};
}

} // namespace framescope
