#include "core/capture/remote/ioctl_argument.hpp"

#include "core/capture/media/streams_abi.hpp"
#include "core/capture/remote/protocol.hpp"

#include <linux/media.h>
#include <linux/videodev2.h>

namespace framescope::remote {
namespace {
namespace layouts {

template <class T>
void includeMember(IoctlArgument& out, T& member) {
    out.include(&member, sizeof(member));
}

/// For the structures that hold an address as a 64-bit number.
void includeArray(IoctlArgument& out, std::uint8_t* addressAt, std::uint64_t length) {
    std::uint64_t address = 0;
    std::memcpy(&address, addressAt, sizeof(address));
    void* start = out.storage(std::bit_cast<void*>(static_cast<std::uintptr_t>(address)), length);
    out.include(start, start != nullptr ? static_cast<std::size_t>(length) : 0);
    address = std::bit_cast<std::uintptr_t>(start);
    std::memcpy(addressAt, &address, sizeof(address));
}

/// The union has a pointer in a member that capture does not use, which moves it on 64 bits.
void describe(IoctlArgument& out, v4l2_format& format) {
    includeMember(out, format.type);
    includeMember(out, format.fmt.raw_data);
}

/// The timestamp's size varies, and it is not needed.
void describe(IoctlArgument& out, v4l2_event& event) {
    includeMember(out, event.type);
    includeMember(out, event.u.data);
    includeMember(out, event.id);
}

void describe(IoctlArgument& out, v4l2_edid& edid) {
    constexpr std::uint64_t blockBytes = 128;
    out.include(&edid, offsetof(v4l2_edid, reserved));
    edid.edid = static_cast<std::uint8_t*>(out.storage(edid.edid, edid.blocks * blockBytes));
    out.include(edid.edid, edid.edid != nullptr ? static_cast<std::size_t>(edid.blocks * blockBytes) : 0);
}

void describe(IoctlArgument& out, v4l2_ext_controls& batch) {
    out.include(&batch, offsetof(v4l2_ext_controls, request_fd));
    batch.controls = static_cast<v4l2_ext_control*>(
        out.storage(batch.controls, std::uint64_t{batch.count} * sizeof(v4l2_ext_control)));
    for (v4l2_ext_control& control : std::span(batch.controls, batch.controls != nullptr ? batch.count : 0)) {
        auto* start = reinterpret_cast<std::uint8_t*>(&control);
        out.include(start, offsetof(v4l2_ext_control, reserved2));
        if (control.size == 0) {
            out.include(start + offsetof(v4l2_ext_control, value64), sizeof(std::int64_t));
        } else {
            control.ptr = out.storage(control.ptr, control.size);
            out.include(control.ptr, control.ptr != nullptr ? control.size : 0);
        }
    }
}

void describe(IoctlArgument& out, abi::Routing& routing) {
    includeMember(out, routing.which);
    includeMember(out, routing.capacity);
    includeMember(out, routing.count);
    includeArray(out, reinterpret_cast<std::uint8_t*>(&routing.routes),
                 std::uint64_t{routing.capacity} * sizeof(abi::Route));
}

void describe(IoctlArgument& out, media_v2_topology& topology) {
    auto* start = reinterpret_cast<std::uint8_t*>(&topology);
    out.include(start, sizeof(std::uint64_t));
    // Each list has a count, a reserved word and an address.
    const auto includeList = [&](std::size_t countAt, std::uint64_t elementBytes) {
        std::uint32_t count = 0;
        out.include(start + countAt, sizeof(count));
        std::memcpy(&count, start + countAt, sizeof(count));
        includeArray(out, start + countAt + (2 * sizeof(count)), count * elementBytes);
    };
    includeList(offsetof(media_v2_topology, num_entities), sizeof(media_v2_entity));
    includeList(offsetof(media_v2_topology, num_interfaces), sizeof(media_v2_interface));
    includeList(offsetof(media_v2_topology, num_pads), sizeof(media_v2_pad));
    includeList(offsetof(media_v2_topology, num_links), sizeof(media_v2_link));
}

struct Row {
    unsigned long request = 0;
    void (*describe)(IoctlArgument&, void*) = nullptr;
};

/// A structure that is laid out alike everywhere. Its size is given, so that the helper's compiler checks that.
template <unsigned long Request, std::size_t Length>
constexpr Row plain() {
    static_assert(_IOC_SIZE(Request) == Length);
    return {Request, [](IoctlArgument& out, void* argument) { out.include(argument, Length); }};
}

template <class Structure>
constexpr Row described(unsigned long request) {
    return {request, [](IoctlArgument& out, void* argument) { describe(out, *static_cast<Structure*>(argument)); }};
}

/// The helper makes a stream's ioctls itself. VIDIOC_REQBUFS is here to ask whether another program holds a node.
constexpr std::array table = {
    plain<VIDIOC_QUERYCAP, 104>(),
    plain<VIDIOC_ENUMINPUT, 80>(),
    plain<VIDIOC_G_INPUT, 4>(),
    plain<VIDIOC_S_INPUT, 4>(),
    plain<VIDIOC_ENUM_FMT, 64>(),
    plain<VIDIOC_ENUM_FRAMESIZES, 44>(),
    plain<VIDIOC_ENUM_FRAMEINTERVALS, 52>(),
    plain<VIDIOC_G_PARM, 204>(),
    plain<VIDIOC_S_PARM, 204>(),
    plain<VIDIOC_G_SELECTION, 64>(),
    plain<VIDIOC_S_SELECTION, 64>(),
    plain<VIDIOC_G_STD, 8>(),
    plain<VIDIOC_S_STD, 8>(),
    plain<VIDIOC_QUERYSTD, 8>(),
    plain<VIDIOC_G_DV_TIMINGS, 132>(),
    plain<VIDIOC_S_DV_TIMINGS, 132>(),
    plain<VIDIOC_QUERY_DV_TIMINGS, 132>(),
    plain<VIDIOC_QUERY_EXT_CTRL, 232>(),
    plain<VIDIOC_QUERYMENU, 44>(),
    plain<VIDIOC_SUBSCRIBE_EVENT, 32>(),
    plain<VIDIOC_LOG_STATUS, 0>(),
    plain<VIDIOC_REQBUFS, 20>(),
    plain<VIDIOC_SUBDEV_ENUM_MBUS_CODE, 48>(),
    plain<VIDIOC_SUBDEV_ENUM_FRAME_SIZE, 64>(),
    plain<VIDIOC_SUBDEV_ENUM_FRAME_INTERVAL, 64>(),
    plain<VIDIOC_SUBDEV_G_FMT, 88>(),
    plain<VIDIOC_SUBDEV_S_FMT, 88>(),
    plain<VIDIOC_SUBDEV_G_FRAME_INTERVAL, 48>(),
    plain<VIDIOC_SUBDEV_S_FRAME_INTERVAL, 48>(),
    plain<VIDIOC_SUBDEV_G_SELECTION, 64>(),
    plain<VIDIOC_SUBDEV_S_SELECTION, 64>(),
    plain<abi::setClientCapabilities, 8>(),
    plain<MEDIA_IOC_DEVICE_INFO, 256>(),
    plain<MEDIA_IOC_SETUP_LINK, 52>(),
    described<v4l2_format>(VIDIOC_G_FMT),
    described<v4l2_format>(VIDIOC_S_FMT),
    described<v4l2_format>(VIDIOC_TRY_FMT),
    described<v4l2_event>(VIDIOC_DQEVENT),
    described<v4l2_edid>(VIDIOC_G_EDID),
    described<v4l2_ext_controls>(VIDIOC_G_EXT_CTRLS),
    described<v4l2_ext_controls>(VIDIOC_S_EXT_CTRLS),
    described<abi::Routing>(abi::getRouting),
    described<abi::Routing>(abi::setRouting),
    described<media_v2_topology>(MEDIA_IOC_G_TOPOLOGY),
};

} // namespace layouts
} // namespace

std::optional<std::uint8_t> numberOfIoctl(unsigned long request) {
    const auto* row = std::ranges::find(layouts::table, request, &layouts::Row::request);
    return row != layouts::table.end() ? std::optional(static_cast<std::uint8_t>(row - layouts::table.begin()))
                                       : std::nullopt;
}

IoctlArgument IoctlArgument::over(std::uint8_t number, void* argument) {
    const layouts::Row& row = layouts::table.at(number);
    IoctlArgument view;
    view.m_request = row.request;
    view.m_argument = argument;
    row.describe(view, argument);
    return view;
}

std::optional<IoctlArgument> IoctlArgument::from(std::uint8_t number, ByteSpan bytes) {
    if (number >= layouts::table.size()) {
        return std::nullopt;
    }
    const layouts::Row& row = layouts::table[number];
    IoctlArgument made;
    made.m_unread = bytes;
    made.m_request = row.request;
    made.m_argument = made.storage(nullptr, _IOC_SIZE(row.request));
    row.describe(made, made.m_argument);
    const bool fits = made.m_isSound && made.m_unread.value().empty();
    return fits ? std::optional(std::move(made)) : std::nullopt;
}

void IoctlArgument::include(void* start, std::size_t length) {
    const std::span part(static_cast<std::uint8_t*>(start), length);
    m_parts.push_back(part);
    if (!m_unread) {
        return;
    }
    m_isSound = m_isSound && length <= m_unread->size();
    if (m_isSound) {
        std::ranges::copy(m_unread->first(length), part.begin());
        m_unread = m_unread->subspan(length);
    }
}

void* IoctlArgument::storage(void* present, std::uint64_t length) {
    if (!m_unread) {
        return present;
    }
    m_isSound = m_isSound && length <= longestMessage;
    if (!m_isSound || length == 0) {
        return nullptr;
    }
    constexpr std::size_t wordBytes = sizeof(std::uint64_t);
    return m_owned.emplace_back((static_cast<std::size_t>(length) + wordBytes - 1) / wordBytes).data();
}

Bytes IoctlArgument::bytes() const {
    Bytes joined;
    for (const std::span<std::uint8_t> part : m_parts) {
        joined.insert(joined.end(), part.begin(), part.end());
    }
    return joined;
}

bool IoctlArgument::overwrite(ByteSpan bytes) const {
    std::size_t length = 0;
    for (const std::span<std::uint8_t> part : m_parts) {
        length += part.size();
    }
    if (bytes.size() != length) {
        return false;
    }
    for (const std::span<std::uint8_t> part : m_parts) {
        std::ranges::copy(bytes.first(part.size()), part.begin());
        bytes = bytes.subspan(part.size());
    }
    return true;
}

} // namespace framescope::remote
