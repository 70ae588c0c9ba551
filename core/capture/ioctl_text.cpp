#include "core/capture/ioctl_text.hpp"

#include "core/capture/device_format.hpp"
#include "core/capture/media/bus_codes.hpp"
#include "core/capture/media/streams_abi.hpp"
#include "core/capture/signal.hpp"

#include <linux/media.h>
#include <linux/videodev2.h>

namespace framescope {
namespace ioctl_text {
namespace {

std::string_view whichText(std::uint32_t which) {
    return which == V4L2_SUBDEV_FORMAT_TRY ? "try" : "active";
}

std::string text(int value) {
    return std::to_string(value);
}
std::string text(std::uint64_t flags) {
    return fmt::format("{:#x}", flags);
}
std::string text(const v4l2_fract& seconds) {
    return fmt::format("{}/{} s", seconds.numerator, seconds.denominator);
}
std::string text(const v4l2_rect& area) {
    return fmt::format("({},{})/{}x{}", area.left, area.top, area.width, area.height);
}

std::string text(const v4l2_capability& reply) {
    return fmt::format("driver='{}' card='{}' bus='{}' device_caps={:#x}", driverText(reply.driver),
                       driverText(reply.card), driverText(reply.bus_info), reply.device_caps);
}

std::string text(const v4l2_fmtdesc& entry) {
    return fmt::format("index={} type={} mbus_code={:#x} pixelformat={}", entry.index, entry.type, entry.mbus_code,
                       entry.pixelformat != 0 ? fourccLabel(entry.pixelformat) : "0");
}

std::string text(const v4l2_format& format) {
    const DeviceFormat read = deviceFormatFrom(format);
    if (read.fourcc == 0) {
        return fmt::format("type={}", format.type);
    }
    return fmt::format("type={} {}, sizeimage={}", format.type, read.summary(), read.frameBytes);
}

std::string text(const v4l2_frmsizeenum& entry) {
    const v4l2_frmsize_stepwise& steps = entry.stepwise;
    const std::string asked = fmt::format("index={} {}", entry.index, fourccLabel(entry.pixel_format));
    if (entry.type == V4L2_FRMSIZE_TYPE_DISCRETE) {
        return fmt::format("{} {}x{}", asked, entry.discrete.width, entry.discrete.height);
    }
    return entry.type == 0 ? asked
                           : fmt::format("{} {}x{} to {}x{}", asked, steps.min_width, steps.min_height, steps.max_width,
                                         steps.max_height);
}

std::string text(const v4l2_frmivalenum& entry) {
    return fmt::format("index={} {} {}x{} {}", entry.index, fourccLabel(entry.pixel_format), entry.width, entry.height,
                       text(entry.discrete));
}

std::string text(const v4l2_streamparm& parameters) {
    return fmt::format("type={} timeperframe={}", parameters.type, text(parameters.parm.capture.timeperframe));
}

std::string text(const v4l2_selection& selection) {
    return fmt::format("type={} target={:#x} {}", selection.type, selection.target, text(selection.r));
}

std::string text(const v4l2_input& input) {
    return fmt::format("index={} name='{}' status={:#x}", input.index, driverText(input.name), input.status);
}

std::string text(const v4l2_requestbuffers& request) {
    return fmt::format("count={} type={} memory={}", request.count, request.type, request.memory);
}

std::string text(const v4l2_buffer& buffer) {
    const bool hasPlanes = V4L2_TYPE_IS_MULTIPLANAR(buffer.type) && buffer.length > 0;
    return fmt::format("index={} bytesused={} flags={:#x} sequence={} timestamp={}.{:06}", buffer.index,
                       hasPlanes ? buffer.m.planes[0].bytesused : buffer.bytesused, buffer.flags, buffer.sequence,
                       buffer.timestamp.tv_sec, buffer.timestamp.tv_usec);
}

std::string text(const v4l2_query_ext_ctrl& query) {
    if (query.type == 0) {
        return fmt::format("id={:#x}", query.id);
    }
    return fmt::format("id={:#x} name={} range={}..{} flags={:#x}", query.id, inQuotes(rawDriverText(query.name)),
                       query.minimum, query.maximum, query.flags);
}

std::string text(const v4l2_querymenu& item) {
    return fmt::format("id={:#x} index={}", std::uint32_t{item.id}, std::uint32_t{item.index});
}

std::string text(const v4l2_ext_controls& batch) {
    std::vector<std::string> items;
    for (const v4l2_ext_control& item : std::span(batch.controls, batch.count)) {
        // The structure does not say whether a value has 32 or 64 bits. We leave the upper half zero for the first.
        const bool fits32Bits = (static_cast<std::uint64_t>(item.value64) >> 32) == 0;
        const std::int64_t value = fits32Bits ? item.value : item.value64;
        const std::string content =
            item.size == 0 ? fmt::format("value={}", value) : fmt::format("size={}", std::uint32_t{item.size});
        items.push_back(fmt::format("id={:#x} {}", std::uint32_t{item.id}, content));
    }
    return joined(items, ", ");
}

std::string text(const v4l2_event_subscription& subscription) {
    return fmt::format("type={} id={:#x}", subscription.type, subscription.id);
}
std::string text(const v4l2_event& event) {
    return fmt::format("type={} id={:#x}", event.type, event.id);
}
std::string text(const v4l2_dv_timings& timings) {
    return describeTimings(timings);
}
std::string text(const v4l2_edid& edid) {
    return fmt::format("pad={} blocks={}", edid.pad, edid.blocks);
}

template <class Request>
std::string padText(const Request& request) {
    return fmt::format("{} pad={} stream={}", whichText(request.which), request.pad, abi::streamOf(request));
}

std::string text(const v4l2_subdev_format& request) {
    const v4l2_mbus_framefmt& format = request.format;
    if (format.code == 0 && format.width == 0) {
        return padText(request);
    }
    return fmt::format("{} {} {}x{} field={} colorspace={}", padText(request), nameOfBusCode(format.code), format.width,
                       format.height, format.field, format.colorspace);
}

std::string text(const v4l2_subdev_selection& selection) {
    return fmt::format("{} target={:#x} {}", padText(selection), selection.target, text(selection.r));
}

std::string text(const v4l2_subdev_mbus_code_enum& entry) {
    return fmt::format("{} index={} code={}", padText(entry), entry.index, nameOfBusCode(entry.code));
}

std::string text(const v4l2_subdev_frame_size_enum& entry) {
    return fmt::format("{} index={} {} {}x{} to {}x{}", padText(entry), entry.index, nameOfBusCode(entry.code),
                       entry.min_width, entry.min_height, entry.max_width, entry.max_height);
}

std::string text(const v4l2_subdev_frame_interval& request) {
    return fmt::format("pad={} {}", request.pad, text(request.interval));
}

std::string text(const v4l2_subdev_frame_interval_enum& entry) {
    return fmt::format("pad={} index={} {} {}x{} {}", entry.pad, entry.index, nameOfBusCode(entry.code), entry.width,
                       entry.height, text(entry.interval));
}

std::string text(const abi::Routing& routing) {
    std::string line = std::string(whichText(routing.which));
    // NOLINTNEXTLINE(performance-no-int-to-ptr): the kernel's structure holds the address as a number.
    const auto* routes = reinterpret_cast<const abi::Route*>(routing.routes);
    for (const abi::Route& route : std::span(routes, std::min(routing.count, routing.capacity))) {
        line += fmt::format(" {}/{}->{}/{}[{}]", route.sinkPad, route.sinkStream, route.sourcePad, route.sourceStream,
                            route.flags);
    }
    return line;
}

std::string text(const media_device_info& info) {
    return fmt::format("driver={} bus={}", inQuotes(rawDriverText(info.driver)),
                       inQuotes(rawDriverText(info.bus_info)));
}

std::string text(const media_v2_topology& topology) {
    return fmt::format("entities={} pads={} links={}", std::uint32_t{topology.num_entities},
                       std::uint32_t{topology.num_pads}, std::uint32_t{topology.num_links});
}

std::string text(const media_link_desc& link) {
    return fmt::format("{}:{} -> {}:{} flags={:#x}", link.source.entity, link.source.index, link.sink.entity,
                       link.sink.index, link.flags);
}

struct KnownIoctl {
    unsigned long request = 0;
    std::string_view name;
    std::string (*describe)(const void*) = nullptr;
};

template <class Argument>
constexpr KnownIoctl known(unsigned long request, std::string_view name) {
    return {request, name, [](const void* argument) { return text(*static_cast<const Argument*>(argument)); }};
}

constexpr std::array knownIoctls = {
    known<v4l2_capability>(VIDIOC_QUERYCAP, "VIDIOC_QUERYCAP"),
    known<v4l2_fmtdesc>(VIDIOC_ENUM_FMT, "VIDIOC_ENUM_FMT"),
    known<v4l2_format>(VIDIOC_G_FMT, "VIDIOC_G_FMT"),
    known<v4l2_format>(VIDIOC_S_FMT, "VIDIOC_S_FMT"),
    known<v4l2_format>(VIDIOC_TRY_FMT, "VIDIOC_TRY_FMT"),
    known<v4l2_frmsizeenum>(VIDIOC_ENUM_FRAMESIZES, "VIDIOC_ENUM_FRAMESIZES"),
    known<v4l2_frmivalenum>(VIDIOC_ENUM_FRAMEINTERVALS, "VIDIOC_ENUM_FRAMEINTERVALS"),
    known<v4l2_streamparm>(VIDIOC_G_PARM, "VIDIOC_G_PARM"),
    known<v4l2_streamparm>(VIDIOC_S_PARM, "VIDIOC_S_PARM"),
    known<v4l2_selection>(VIDIOC_G_SELECTION, "VIDIOC_G_SELECTION"),
    known<v4l2_selection>(VIDIOC_S_SELECTION, "VIDIOC_S_SELECTION"),
    known<v4l2_input>(VIDIOC_ENUMINPUT, "VIDIOC_ENUMINPUT"),
    known<int>(VIDIOC_G_INPUT, "VIDIOC_G_INPUT"),
    known<int>(VIDIOC_S_INPUT, "VIDIOC_S_INPUT"),
    known<int>(VIDIOC_STREAMON, "VIDIOC_STREAMON"),
    known<int>(VIDIOC_STREAMOFF, "VIDIOC_STREAMOFF"),
    known<v4l2_requestbuffers>(VIDIOC_REQBUFS, "VIDIOC_REQBUFS"),
    known<v4l2_buffer>(VIDIOC_QUERYBUF, "VIDIOC_QUERYBUF"),
    known<v4l2_buffer>(VIDIOC_QBUF, "VIDIOC_QBUF"),
    known<v4l2_buffer>(VIDIOC_DQBUF, "VIDIOC_DQBUF"),
    known<v4l2_query_ext_ctrl>(VIDIOC_QUERY_EXT_CTRL, "VIDIOC_QUERY_EXT_CTRL"),
    known<v4l2_querymenu>(VIDIOC_QUERYMENU, "VIDIOC_QUERYMENU"),
    known<v4l2_ext_controls>(VIDIOC_G_EXT_CTRLS, "VIDIOC_G_EXT_CTRLS"),
    known<v4l2_ext_controls>(VIDIOC_S_EXT_CTRLS, "VIDIOC_S_EXT_CTRLS"),
    known<v4l2_event_subscription>(VIDIOC_SUBSCRIBE_EVENT, "VIDIOC_SUBSCRIBE_EVENT"),
    known<v4l2_event>(VIDIOC_DQEVENT, "VIDIOC_DQEVENT"),
    known<v4l2_dv_timings>(VIDIOC_G_DV_TIMINGS, "VIDIOC_G_DV_TIMINGS"),
    known<v4l2_dv_timings>(VIDIOC_S_DV_TIMINGS, "VIDIOC_S_DV_TIMINGS"),
    known<v4l2_dv_timings>(VIDIOC_QUERY_DV_TIMINGS, "VIDIOC_QUERY_DV_TIMINGS"),
    known<v4l2_edid>(VIDIOC_G_EDID, "VIDIOC_G_EDID"),
    known<std::uint64_t>(VIDIOC_G_STD, "VIDIOC_G_STD"),
    known<std::uint64_t>(VIDIOC_S_STD, "VIDIOC_S_STD"),
    known<std::uint64_t>(VIDIOC_QUERYSTD, "VIDIOC_QUERYSTD"),
    known<v4l2_subdev_format>(VIDIOC_SUBDEV_G_FMT, "VIDIOC_SUBDEV_G_FMT"),
    known<v4l2_subdev_format>(VIDIOC_SUBDEV_S_FMT, "VIDIOC_SUBDEV_S_FMT"),
    known<v4l2_subdev_selection>(VIDIOC_SUBDEV_G_SELECTION, "VIDIOC_SUBDEV_G_SELECTION"),
    known<v4l2_subdev_selection>(VIDIOC_SUBDEV_S_SELECTION, "VIDIOC_SUBDEV_S_SELECTION"),
    known<v4l2_subdev_mbus_code_enum>(VIDIOC_SUBDEV_ENUM_MBUS_CODE, "VIDIOC_SUBDEV_ENUM_MBUS_CODE"),
    known<v4l2_subdev_frame_size_enum>(VIDIOC_SUBDEV_ENUM_FRAME_SIZE, "VIDIOC_SUBDEV_ENUM_FRAME_SIZE"),
    known<v4l2_subdev_frame_interval>(VIDIOC_SUBDEV_G_FRAME_INTERVAL, "VIDIOC_SUBDEV_G_FRAME_INTERVAL"),
    known<v4l2_subdev_frame_interval>(VIDIOC_SUBDEV_S_FRAME_INTERVAL, "VIDIOC_SUBDEV_S_FRAME_INTERVAL"),
    known<v4l2_subdev_frame_interval_enum>(VIDIOC_SUBDEV_ENUM_FRAME_INTERVAL, "VIDIOC_SUBDEV_ENUM_FRAME_INTERVAL"),
    known<media_device_info>(MEDIA_IOC_DEVICE_INFO, "MEDIA_IOC_DEVICE_INFO"),
    known<media_v2_topology>(MEDIA_IOC_G_TOPOLOGY, "MEDIA_IOC_G_TOPOLOGY"),
    known<media_link_desc>(MEDIA_IOC_SETUP_LINK, "MEDIA_IOC_SETUP_LINK"),
    known<abi::Routing>(abi::getRouting, "VIDIOC_SUBDEV_G_ROUTING"),
    known<abi::Routing>(abi::setRouting, "VIDIOC_SUBDEV_S_ROUTING"),
    known<std::uint64_t>(abi::setClientCapabilities, "VIDIOC_SUBDEV_S_CLIENT_CAP"),
    KnownIoctl{VIDIOC_LOG_STATUS, "VIDIOC_LOG_STATUS"},
};

const KnownIoctl* find(unsigned long request) {
    const auto* found = std::ranges::find(knownIoctls, request, &KnownIoctl::request);
    return found != knownIoctls.end() ? found : nullptr;
}

} // namespace
} // namespace ioctl_text

std::string nameOfIoctl(unsigned long request) {
    const auto* known = ioctl_text::find(request);
    return known != nullptr ? std::string(known->name) : fmt::format("ioctl {:#x}", request);
}

bool ioctlTakesInput(unsigned long request) {
    return (_IOC_DIR(request) & _IOC_WRITE) != 0 && request != MEDIA_IOC_DEVICE_INFO;
}

std::string describeIoctlArgument(unsigned long request, const void* argument) {
    const auto* known = ioctl_text::find(request);
    return known != nullptr && known->describe != nullptr ? known->describe(argument) : "";
}

} // namespace framescope
