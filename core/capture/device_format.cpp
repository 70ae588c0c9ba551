#include "core/capture/device_format.hpp"

#include "core/capture/offers.hpp"
#include "core/format/names.hpp"
#include "core/format/table.hpp"

#include <linux/videodev2.h>

#include <cmath>

namespace framescope {
namespace {

struct DriverColour {
    std::uint32_t colourSpace = V4L2_COLORSPACE_DEFAULT;
    std::uint32_t encoding = V4L2_YCBCR_ENC_DEFAULT;
    std::uint32_t quantization = V4L2_QUANTIZATION_DEFAULT;
};

std::optional<Matrix> matrixOf(DriverColour colour) {
    if (colour.encoding == V4L2_YCBCR_ENC_DEFAULT && colour.colourSpace == V4L2_COLORSPACE_DEFAULT) {
        return std::nullopt;
    }
    const std::uint32_t byDefault = V4L2_MAP_YCBCR_ENC_DEFAULT(colour.colourSpace);
    switch (colour.encoding != V4L2_YCBCR_ENC_DEFAULT ? colour.encoding : byDefault) {
    case V4L2_YCBCR_ENC_709:
    case V4L2_YCBCR_ENC_XV709: return Matrix::Bt709;
    case V4L2_YCBCR_ENC_BT2020:
    case V4L2_YCBCR_ENC_BT2020_CONST_LUM: return Matrix::Bt2020;
    case V4L2_YCBCR_ENC_SMPTE240M: return Matrix::Smpte240m;
    default: return Matrix::Bt601;
    }
}

Colorimetry colorimetryOf(DriverColour colour, const Format* format) {
    Colorimetry result;
    if (format == nullptr || format->isCompressed()) {
        return result;
    }
    if (format->model() == ColourModel::Hsv) {
        if (colour.encoding == V4L2_HSV_ENC_180) {
            result.hueRange = HueRange::To180;
        } else if (colour.encoding == V4L2_HSV_ENC_256) {
            result.hueRange = HueRange::To256;
        }
        return result;
    }
    const bool isYuv = format->model() == ColourModel::Yuv;
    result.matrix = matrixOf(colour);
    const bool isAlwaysLimited =
        isYuv && (colour.encoding == V4L2_YCBCR_ENC_XV601 || colour.encoding == V4L2_YCBCR_ENC_XV709);
    const bool isStatedFull =
        colour.quantization != V4L2_QUANTIZATION_DEFAULT && colour.quantization != V4L2_QUANTIZATION_LIM_RANGE;
    const bool isFullByDefault =
        format->model() == ColourModel::Rgb || (isYuv && colour.colourSpace == V4L2_COLORSPACE_JPEG);
    if (isAlwaysLimited || colour.quantization == V4L2_QUANTIZATION_LIM_RANGE) {
        result.range = Range::Limited;
        return result;
    }
    if (isStatedFull || isFullByDefault) {
        result.range = Range::Full;
    } else if (isYuv && colour.colourSpace != V4L2_COLORSPACE_DEFAULT) {
        result.range = Range::Limited;
    }
    // Luma and Bayer have no specified default, so theirs stays assumed.
    return result;
}

template <class Pixels>
DeviceFormat commonPartOf(const Pixels& pixels, bool hasColourDetails) {
    DriverColour colour{.colourSpace = pixels.colorspace};
    if (hasColourDetails) {
        colour.encoding = pixels.ycbcr_enc;
        colour.quantization = pixels.quantization;
    }

    return {.fourcc = pixels.pixelformat,
            .size = sizeFromDriver(pixels.width, pixels.height),
            .field = fieldFromDriver(pixels.field),
            .colorimetry = colorimetryOf(colour, formatWithFourcc(pixels.pixelformat))};
}

} // namespace

const Format* DeviceFormat::storedFormat() const {
    const Format* named = formatWithFourcc(fourcc);
    if (named == nullptr || named->planeCount != 1 || strides[0] == 0) {
        return named;
    }
    const auto fits = [&](const Format& format) { return rowBytesFor(format.planeSlots[0], size.width) <= strides[0]; };
    const Result<const Format*> packed =
        findFormat(fmt::format("{}{}", named->name, packsFromLowestBit ? "_LSB" : "P"));
    const bool isPacked = !fits(*named) && packed && (*packed)->planeCount == 1 && fits(**packed);
    return isPacked ? *packed : named;
}

int DeviceFormat::readableWidth() const {
    const Format* format = storedFormat();
    if (format == nullptr || format->isCompressed() || format->isTiled()) {
        return size.width;
    }
    const Plane& plane = format->planeSlots[0];
    const int whole = size.width / plane.groupPixels * plane.groupPixels;
    const bool cutsLastGroup =
        whole > 0 && strides[0] >= rowBytesFor(plane, whole) && strides[0] < rowBytesFor(plane, size.width);
    return cutsLastGroup ? whole : size.width;
}

ReadOptions DeviceFormat::options() const {
    ReadOptions options{
        .format = storedFormat(), .size = Size{readableWidth(), size.height}, .colorimetry = colorimetry};
    if (strides[0] != 0 && (options.format == nullptr || !options.format->isCompressed())) {
        options.strides = strides;
    }
    if (field == Field::SeqTb) {
        options.rowOrder = RowOrder::TopFieldFirst;
    } else if (field == Field::SeqBt) {
        options.rowOrder = RowOrder::BottomFieldFirst;
    }
    return options.withoutImpliedValues();
}

std::string DeviceFormat::summary() const {
    std::string text = fmt::format("{} {}", nameOfFourcc(fourcc), toText(size));
    for (int plane = 0; plane < maxPlanes && strides[plane] != 0; ++plane) {
        text += fmt::format("{}{}", plane == 0 ? ", stride " : ",", strides[plane]);
    }
    if (field != Field::None) {
        text += fmt::format(", field {}", choiceFor(fieldChoices, field).word);
    }
    if (framesPerSecond) {
        text += fmt::format(", {:.4g} fps", *framesPerSecond);
    }
    return text;
}

DeviceFormat deviceFormatFrom(const v4l2_format& format) {
    if (format.type == V4L2_BUF_TYPE_VIDEO_CAPTURE) {
        const v4l2_pix_format& pixels = format.fmt.pix;
        DeviceFormat result = commonPartOf(pixels, pixels.priv == V4L2_PIX_FMT_PRIV_MAGIC);
        result.strides[0] = pixels.bytesperline;
        result.frameBytes = pixels.sizeimage;
        return result;
    }
    const v4l2_pix_format_mplane& pixels = format.fmt.pix_mp;
    DeviceFormat result = commonPartOf(pixels, true);
    for (int plane = 0; plane < std::min<int>(pixels.num_planes, maxPlanes); ++plane) {
        result.strides[plane] = pixels.plane_fmt[plane].bytesperline;
        result.frameBytes += pixels.plane_fmt[plane].sizeimage;
    }
    return result;
}

v4l2_format driverFormatFor(std::uint32_t bufferType, const DeviceFormat& format) {
    const auto fillIn = [&](auto& pixels) {
        pixels.pixelformat = format.fourcc;
        pixels.width = format.size.width;
        pixels.height = format.size.height;
        pixels.field = static_cast<std::uint32_t>(format.field);
    };
    v4l2_format request{.type = bufferType};
    if (bufferType == V4L2_BUF_TYPE_VIDEO_CAPTURE) {
        fillIn(request.fmt.pix);
        request.fmt.pix.bytesperline = static_cast<std::uint32_t>(format.strides[0]);
        return request;
    }
    const Format* known = formatWithFourcc(format.fourcc);
    const bool isSplit = known != nullptr && known->storage == PlaneStorage::SeparateBuffers;
    request.fmt.pix_mp = {};
    fillIn(request.fmt.pix_mp);
    request.fmt.pix_mp.num_planes = static_cast<std::uint8_t>(isSplit ? known->planeCount : 1);
    for (int plane = 0; plane < maxPlanes; ++plane) {
        request.fmt.pix_mp.plane_fmt[plane].bytesperline = static_cast<std::uint32_t>(format.strides[plane]);
    }
    return request;
}

SavedFormat::SavedFormat(const Node& node) {
    for (const v4l2_buf_type type : {V4L2_BUF_TYPE_VIDEO_CAPTURE, V4L2_BUF_TYPE_VIDEO_CAPTURE_MPLANE}) {
        v4l2_format format{.type = type};
        if (node.ask(VIDIOC_G_FMT, format) == 0) {
            m_format = std::make_shared<const v4l2_format>(format);
            return;
        }
    }
}

bool SavedFormat::isInForce(const Node& node) const {
    const SavedFormat now(node);
    return !m_format || !now.m_format || deviceFormatFrom(*m_format) == deviceFormatFrom(*now.m_format);
}

void SavedFormat::writeTo(const Node& node) const {
    if (m_format) {
        v4l2_format format = *m_format;
        node.ask(VIDIOC_S_FMT, format);
    }
}

Result<DeviceFormat> currentFormat(const Device& device) {
    v4l2_format format{.type = device.bufferType()};
    FS_CHECK(device.require(VIDIOC_G_FMT, "VIDIOC_G_FMT", format));
    DeviceFormat result = deviceFormatFrom(format);
    result.packsFromLowestBit = device.habits().packsFromLowestBit;
    v4l2_streamparm parameters{.type = device.bufferType()};
    if (device.ask(VIDIOC_G_PARM, parameters) == 0) {
        result.framesPerSecond = rateOfInterval(parameters.parm.capture.timeperframe);
    }
    return result;
}

std::optional<double> rateOfInterval(const v4l2_fract& interval) {
    if (interval.numerator == 0 || interval.denominator == 0) {
        return std::nullopt;
    }
    return static_cast<double>(interval.denominator) / interval.numerator;
}

v4l2_fract intervalOfRate(double framesPerSecond) {
    // The denominator must be above zero and fit in 32 bits.
    constexpr std::uint32_t ticks = 1000;
    constexpr double slowest = 1.0 / ticks;
    constexpr double fastest = 1e6;
    return {.numerator = ticks,
            .denominator =
                static_cast<std::uint32_t>(std::lround(std::clamp(framesPerSecond, slowest, fastest) * ticks))};
}

} // namespace framescope
