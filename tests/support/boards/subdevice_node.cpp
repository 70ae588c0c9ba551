// The ioctls of /dev/v4l-subdevN.
#include "tests/support/boards/subdevice.hpp"

#include <cmath>

namespace framescope::test::boards {
namespace {

/// The stream counts only for a client that has opted in.
PadStream padStreamFor(const File& file, unsigned pad, unsigned& stream) {
    if ((file.clientCaps & uapi::clientStreams) == 0) {
        stream = 0;
    }
    return {pad, stream};
}

} // namespace

SubdeviceState& Subdevice::stateOf(File& file, unsigned which) {
    if (which == V4L2_SUBDEV_FORMAT_ACTIVE) {
        return active;
    }
    if (!file.tried) {
        file.tried = defaults;
    }
    return *file.tried;
}

int Subdevice::formatIoctl(File& file, uapi::Format& asked, bool isWrite) {
    SubdeviceState& state = stateOf(file, asked.which);
    const PadStream where = padStreamFor(file, asked.pad, asked.stream);
    if (isWrite && isReadOnly && isActive(state)) {
        return EPERM;
    }
    if (!state.pads.contains(where)) {
        return EINVAL;
    }
    const v4l2_mbus_framefmt& given = asked.format;
    WireFormat format{given.code, given.width, given.height, given.field, given.colorspace};
    if (!isWrite) {
        format = formatIn(state, where);
    } else if (const int problem = setFormat(state, where, format)) {
        return problem;
    }
    asked.format = {format.width, format.height, format.code, format.field, format.colorspace};
    return 0;
}

int Subdevice::selectionIoctl(File& file, uapi::Selection& asked, bool isWrite) {
    SubdeviceState& state = stateOf(file, asked.which);
    const PadStream where = padStreamFor(file, asked.pad, asked.stream);
    if (isWrite && isReadOnly && isActive(state)) {
        return EPERM;
    }
    if (!state.pads.contains(where)) {
        return EINVAL;
    }
    PadArea area{asked.area.left, asked.area.top, asked.area.width, asked.area.height};
    const int problem =
        isWrite ? setSelection(state, where, asked.target, area) : getSelection(state, where, asked.target, area);
    asked.area = {area.left, area.top, area.width, area.height};
    return problem;
}

int Subdevice::routingIoctl(File& file, uapi::Routing& asked, bool isWrite) {
    if (!hasRoutes || !kernel->hasStreamsApi) {
        return ENOTTY;
    }
    SubdeviceState& state = stateOf(file, asked.which);
    auto* table = arrayAt<uapi::Route>(asked.routes);
    if (isWrite) {
        if (asked.count > asked.capacity) {
            return EINVAL;
        }
        std::vector<StreamRoute> routes;
        for (const uapi::Route& route : std::span(table, asked.count)) {
            const bool isOn = (route.flags & uapi::routeActive) != 0;
            routes.push_back({route.sinkPad, route.sinkStream, route.sourcePad, route.sourceStream, isOn});
        }
        if (const int problem = setRoutes(state, routes)) {
            return problem;
        }
    }
    // A table that is too short is no error. Only the count tells.
    asked.count = static_cast<unsigned>(state.routes.size());
    for (unsigned index = 0; index < std::min(asked.count, asked.capacity); ++index) {
        const StreamRoute& route = state.routes[index];
        table[index] = {route.sinkPad, route.sinkStream, route.sourcePad, route.sourceStream,
                        route.isActive ? uapi::routeActive : 0};
    }
    return 0;
}

int Subdevice::listCode(File& file, v4l2_subdev_mbus_code_enum& entry) {
    SubdeviceState& state = stateOf(file, entry.which);
    if (!state.pads.contains({entry.pad, 0})) {
        return EINVAL;
    }
    const std::vector<unsigned> listed = codesOf(state, entry.pad);
    if (entry.index >= listed.size()) {
        return listed.empty() ? ENOTTY : EINVAL;
    }
    entry.code = listed[entry.index];
    return 0;
}

int Subdevice::listSize(File& file, v4l2_subdev_frame_size_enum& entry) {
    if (modes.empty()) {
        return ENOTTY;
    }
    if (entry.pad != 0 || entry.index >= modes.size() || !has(codesOf(stateOf(file, entry.which), 0), entry.code)) {
        return EINVAL;
    }
    entry.min_width = modes[entry.index].width;
    entry.max_width = entry.min_width;
    entry.min_height = modes[entry.index].height;
    entry.max_height = entry.min_height;
    return 0;
}

int Subdevice::listInterval(v4l2_subdev_frame_interval_enum& entry) const {
    if (rate == 0) {
        return ENOTTY;
    }
    const Mode& mode = nearestMode(entry.width, entry.height);
    if (mode.width != entry.width || mode.height != entry.height || entry.index >= mode.rates.size()) {
        return EINVAL;
    }
    entry.interval = {1, mode.rates[entry.index]};
    return 0;
}

int Subdevice::intervalIoctl(v4l2_subdev_frame_interval& asked, bool isWrite) {
    if (rate == 0) {
        return ENOTTY;
    }
    if (isWrite && isRunning) {
        return EBUSY;
    }
    if (isWrite) {
        const double wanted = static_cast<double>(asked.interval.denominator) / std::max(1U, asked.interval.numerator);
        const Mode& mode = nearestMode(activeFormat(0).width, activeFormat(0).height);
        rate = *std::ranges::min_element(mode.rates, {}, [&](unsigned each) { return std::abs(each - wanted); });
    }
    asked.interval = {1, rate};
    return 0;
}

int Subdevice::ioctl(File& file, unsigned long request, void* argument) {
    switch (request) {
    case VIDIOC_SUBDEV_QUERYCAP: {
        const unsigned streams = hasRoutes && kernel->hasStreamsApi ? uapi::hasStreams : 0;
        as<v4l2_subdev_capability>(argument) = {uapi::version, streams | (isReadOnly ? V4L2_SUBDEV_CAP_RO_SUBDEV : 0)};
        return 0;
    }
    case uapi::setClientCaps:
        file.clientCaps = as<std::uint64_t>(argument);
        file.clientCaps &= uapi::clientIntervalUsesWhich | (kernel->hasStreamsApi ? uapi::clientStreams : 0);
        [[fallthrough]];
    case uapi::getClientCaps: as<std::uint64_t>(argument) = file.clientCaps; return 0;
    case VIDIOC_SUBDEV_G_FMT: return formatIoctl(file, as<uapi::Format>(argument), false);
    case VIDIOC_SUBDEV_S_FMT: return formatIoctl(file, as<uapi::Format>(argument), true);
    case VIDIOC_SUBDEV_G_SELECTION: return selectionIoctl(file, as<uapi::Selection>(argument), false);
    case VIDIOC_SUBDEV_S_SELECTION: return selectionIoctl(file, as<uapi::Selection>(argument), true);
    case uapi::getRouting: return routingIoctl(file, as<uapi::Routing>(argument), false);
    case uapi::setRouting: return routingIoctl(file, as<uapi::Routing>(argument), true);
    case VIDIOC_SUBDEV_ENUM_MBUS_CODE: return listCode(file, as<v4l2_subdev_mbus_code_enum>(argument));
    case VIDIOC_SUBDEV_ENUM_FRAME_SIZE: return listSize(file, as<v4l2_subdev_frame_size_enum>(argument));
    case VIDIOC_SUBDEV_ENUM_FRAME_INTERVAL: return listInterval(as<v4l2_subdev_frame_interval_enum>(argument));
    case VIDIOC_SUBDEV_G_FRAME_INTERVAL: return intervalIoctl(as<v4l2_subdev_frame_interval>(argument), false);
    case VIDIOC_SUBDEV_S_FRAME_INTERVAL: return intervalIoctl(as<v4l2_subdev_frame_interval>(argument), true);
    case VIDIOC_LOG_STATUS: return logStatusOf(*this, name);
    default: break;
    }
    const int problem = controlIoctl(file, request, argument);
    return problem == ENOTTY ? hdmiIoctl(*this, request, argument) : problem;
}

} // namespace framescope::test::boards
