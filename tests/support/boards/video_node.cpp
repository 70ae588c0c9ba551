// The ioctls of /dev/videoN, apart from those of its queue.
#include "tests/support/boards/video_node.hpp"

namespace framescope::test::boards {
namespace {

unsigned bufferTypeOf(unsigned caps) {
    if ((caps & V4L2_CAP_VIDEO_CAPTURE) != 0) {
        return V4L2_BUF_TYPE_VIDEO_CAPTURE;
    }
    if ((caps & V4L2_CAP_VIDEO_CAPTURE_MPLANE) != 0) {
        return V4L2_BUF_TYPE_VIDEO_CAPTURE_MPLANE;
    }
    if ((caps & V4L2_CAP_VIDEO_OUTPUT_MPLANE) != 0) {
        return V4L2_BUF_TYPE_VIDEO_OUTPUT_MPLANE;
    }
    return (caps & V4L2_CAP_META_CAPTURE) != 0 ? V4L2_BUF_TYPE_META_CAPTURE : V4L2_BUF_TYPE_META_OUTPUT;
}

bool offers(const PixelFormats& formats, unsigned fourcc) {
    return std::ranges::find(formats, fourcc, &PixelFormat::fourcc) != formats.end();
}

} // namespace

NodeKind metadataKind(NodeKind kind, unsigned caps, unsigned fourcc, unsigned bytes) {
    kind.caps = caps;
    kind.formats = {{fourcc}};
    kind.initial = {.fourcc = fourcc, .planeBytes = {bytes}};
    kind.pad = (caps & V4L2_CAP_META_OUTPUT) != 0 ? sourcePad : sinkPad;
    return kind;
}

VideoNode::VideoNode(std::string entityName, NodeKind nodeKind)
    : Entity(std::move(entityName), MEDIA_ENT_F_IO_V4L, {nodeKind.pad}), kind(std::move(nodeKind)),
      type(bufferTypeOf(kind.caps)), inputName(name) {
    stored = VideoNode::adjusted(kind.initial);
}

void VideoNode::describe(std::string& lines) const {
    lines +=
        fmt::format("node {} {:#x} {}x{} stride {}\n", name, stored.fourcc, stored.width, stored.height, stored.stride);
}

const PixelFormat& VideoNode::layoutOf(unsigned fourcc) const {
    const auto found = std::ranges::find(kind.formats, fourcc, &PixelFormat::fourcc);
    return found != kind.formats.end() ? *found : kind.formats.front();
}

WireFormat VideoNode::arriving(const Link& link) const {
    const auto& source = dynamic_cast<const Subdevice&>(*link.source.entity);
    // A node takes whichever stream is routed to its pad.
    const auto found = source.active.pads.lower_bound({link.source.index, 0});
    return source.activeFormat(link.source.index, found != source.active.pads.end() ? found->first.second : 0);
}

int VideoNode::validate(const Link& link) {
    const WireFormat sent = arriving(link);
    const bool agrees =
        sent.width == stored.width && sent.height == stored.height && sent.code == layoutOf(stored.fourcc).code;
    return agrees || !isImage() ? 0 : kind.mismatchError;
}

MemoryFormat VideoNode::adjusted(MemoryFormat format) const {
    if (!isImage()) {
        return kind.initial;
    }
    const PixelFormat& layout = layoutOf(format.fourcc);
    constexpr unsigned longestStride = 0xffff;
    format.fourcc = layout.fourcc;
    format.width = std::clamp(format.width, kind.least.width, kind.most.width);
    format.height = std::clamp(format.height, kind.least.height, kind.most.height);
    // A longer stride is granted, so one that is left over from another format stays.
    const unsigned stride = std::max(layout.rowBytes(format.width), std::min(format.stride, longestStride));
    format.stride = (stride + kind.strideAlignment - 1) / kind.strideAlignment * kind.strideAlignment;
    const unsigned lumaBytes = format.stride * format.height;
    const unsigned chromaBytes = format.stride * layout.chromaRows(format.height);
    format.planeBytes = {lumaBytes + chromaBytes};
    if (layout.hasChromaBuffer) {
        format.planeBytes = {lumaBytes, chromaBytes};
    }
    return format;
}

int VideoNode::setFormat(MemoryFormat& format) {
    if (hasBuffers()) {
        return EBUSY;
    }
    format = adjusted(format);
    stored = format;
    return 0;
}

int VideoNode::queryCaps(v4l2_capability& caps) const {
    caps = {.version = uapi::version, .device_caps = kind.caps | V4L2_CAP_STREAMING | V4L2_CAP_EXT_PIX_FORMAT};
    caps.capabilities = caps.device_caps | V4L2_CAP_DEVICE_CAPS;
    copyText(kind.driver, caps.driver, sizeof(caps.driver));
    copyText(kind.card, caps.card, sizeof(caps.card));
    copyText(graph != nullptr ? graph->bus : "platform:" + name, caps.bus_info, sizeof(caps.bus_info));
    return 0;
}

int VideoNode::listInput(v4l2_input& input) const {
    if (input.index != 0) {
        return EINVAL;
    }
    input = {.type = V4L2_INPUT_TYPE_CAMERA, .capabilities = hdmi ? V4L2_IN_CAP_DV_TIMINGS : 0U};
    copyText(inputName, input.name, sizeof(input.name));
    return 0;
}

int VideoNode::listFormat(v4l2_fmtdesc& entry) const {
    PixelFormats formats = listedFormats();
    // The core clears the code for a node without this capability.
    if (entry.mbus_code != 0 && (kind.caps & V4L2_CAP_IO_MC) != 0) {
        std::erase_if(formats, [&](const PixelFormat& format) { return format.code != entry.mbus_code; });
    }
    if (entry.type != type || entry.index >= formats.size()) {
        return EINVAL;
    }
    entry.flags = 0;
    entry.pixelformat = formats[entry.index].fourcc;
    return 0;
}

int VideoNode::listSize(v4l2_frmsizeenum& entry) const {
    if (!isImage() || hdmi) {
        return ENOTTY;
    }
    const std::vector<Mode> modes = listedModes();
    if (!offers(listedFormats(), entry.pixel_format) || entry.index >= std::max<std::size_t>(modes.size(), 1)) {
        return EINVAL;
    }
    if (modes.empty()) {
        entry.type = V4L2_FRMSIZE_TYPE_STEPWISE;
        entry.stepwise = {kind.least.width, kind.most.width, 2, kind.least.height, kind.most.height, 2};
    } else {
        entry.type = V4L2_FRMSIZE_TYPE_DISCRETE;
        entry.discrete = {modes[entry.index].width, modes[entry.index].height};
    }
    return 0;
}

void VideoNode::report(const MemoryFormat& format, v4l2_format& reply) const {
    const unsigned colorspace = isBayer(layoutOf(format.fourcc).code) ? V4L2_COLORSPACE_RAW : V4L2_COLORSPACE_SRGB;
    reply = {.type = type};
    if (!isImage()) {
        reply.fmt.meta.dataformat = format.fourcc;
        reply.fmt.meta.buffersize = format.planeBytes[0];
    } else if (isMultiPlanar()) {
        reply.fmt.pix_mp = {format.width, format.height, format.fourcc, V4L2_FIELD_NONE, colorspace};
        for (const unsigned bytes : format.planeBytes) {
            reply.fmt.pix_mp.plane_fmt[reply.fmt.pix_mp.num_planes++] = {bytes, format.stride};
        }
    } else {
        reply.fmt.pix = {format.width,  format.height,        format.fourcc, V4L2_FIELD_NONE,
                         format.stride, format.planeBytes[0], colorspace,    V4L2_PIX_FMT_PRIV_MAGIC};
    }
}

int VideoNode::formatIoctl(unsigned long request, v4l2_format& asked) {
    if (asked.type != type) {
        return EINVAL;
    }
    // The size and the fourcc lie alike in both kinds of format.
    const unsigned stride = isMultiPlanar() ? asked.fmt.pix_mp.plane_fmt[0].bytesperline : asked.fmt.pix.bytesperline;
    MemoryFormat format{asked.fmt.pix.pixelformat, asked.fmt.pix.width, asked.fmt.pix.height, stride};
    if (request == VIDIOC_G_FMT) {
        format = reported();
    } else if (request == VIDIOC_TRY_FMT) {
        format = adjusted(format);
    } else if (const int problem = setFormat(format)) {
        return problem;
    }
    report(format, asked);
    return 0;
}

int VideoNode::ioctl(File& file, unsigned long request, void* argument) {
    switch (request) {
    case VIDIOC_QUERYCAP: return queryCaps(as<v4l2_capability>(argument));
    case VIDIOC_ENUMINPUT: return listInput(as<v4l2_input>(argument));
    case VIDIOC_G_INPUT: as<int>(argument) = 0; return 0;
    case VIDIOC_S_INPUT: return as<int>(argument) == 0 ? 0 : EINVAL;
    case VIDIOC_ENUM_FMT: return listFormat(as<v4l2_fmtdesc>(argument));
    case VIDIOC_ENUM_FRAMESIZES: return listSize(as<v4l2_frmsizeenum>(argument));
    case VIDIOC_G_FMT:
    case VIDIOC_S_FMT:
    case VIDIOC_TRY_FMT: return formatIoctl(request, as<v4l2_format>(argument));
    case VIDIOC_LOG_STATUS: return hasStatus ? logStatusOf(*this, kind.driver) : ENOTTY;
    case VIDIOC_REQBUFS:
    case VIDIOC_QUERYBUF:
    case VIDIOC_QBUF:
    case VIDIOC_DQBUF:
    case VIDIOC_STREAMON:
    case VIDIOC_STREAMOFF: return queueIoctl(file, request, argument);
    default: break;
    }
    const int problem = controlIoctl(file, request, argument);
    return problem == ENOTTY ? hdmiIoctl(*this, request, argument) : problem;
}

SensorNode::SensorNode(std::string entityName, NodeKind nodeKind, Subdevice* nodeSensor)
    : VideoNode(std::move(entityName), std::move(nodeKind)), m_sensor(nodeSensor) {
    lender = nodeSensor;
    inputName = "Camera 0";
}

PixelFormats SensorNode::listedFormats() const {
    PixelFormats formats;
    for (const unsigned code : m_sensor->codesOf(m_sensor->active, 0)) {
        for (const PixelFormat& format : kind.formats) {
            if (format.code == code) {
                formats.push_back(format);
            }
        }
    }
    return formats;
}

MemoryFormat SensorNode::adjusted(MemoryFormat format) const {
    SubdeviceState scratch = m_sensor->defaults;
    WireFormat wire{layoutOf(format.fourcc).code, format.width, format.height};
    m_sensor->setFormat(scratch, {0, 0}, wire);
    if (layoutOf(format.fourcc).code != wire.code) {
        format.fourcc = std::ranges::find(kind.formats, wire.code, &PixelFormat::code)->fourcc;
    }
    format.width = wire.width;
    format.height = wire.height;
    return VideoNode::adjusted(format);
}

MemoryFormat SensorNode::reported() {
    // A flip may have changed the Bayer order.
    stored = adjusted(stored);
    return stored;
}

int SensorNode::setFormat(MemoryFormat& format) {
    if (const int problem = VideoNode::setFormat(format)) {
        return problem;
    }
    WireFormat wire{layoutOf(format.fourcc).code, format.width, format.height};
    return m_sensor->setFormat(m_sensor->active, {0, 0}, wire);
}

} // namespace framescope::test::boards
