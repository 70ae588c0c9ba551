// The sub-device structures as Linux 6.12 lays them out. Older headers lack their streams, and some altogether.
#pragma once

#include <linux/media.h>
#include <linux/v4l2-subdev.h>
#include <linux/videodev2.h>
#include <sys/ioctl.h>

#include <array>
#include <cstdint>

namespace framescope::test::boards::uapi {

struct Format {
    std::uint32_t which;
    std::uint32_t pad;
    v4l2_mbus_framefmt format;
    std::uint32_t stream;
    std::array<std::uint32_t, 7> reserved;
};

struct Selection {
    std::uint32_t which;
    std::uint32_t pad;
    std::uint32_t target;
    std::uint32_t flags;
    v4l2_rect area;
    std::uint32_t stream;
    std::array<std::uint32_t, 7> reserved;
};

struct Route {
    std::uint32_t sinkPad;
    std::uint32_t sinkStream;
    std::uint32_t sourcePad;
    std::uint32_t sourceStream;
    std::uint32_t flags;
    std::array<std::uint32_t, 5> reserved;
};

struct Routing {
    std::uint32_t which;
    std::uint32_t capacity;
    std::uint64_t routes;
    std::uint32_t count;
    std::array<std::uint32_t, 11> reserved;
};

static_assert(sizeof(Format) == sizeof(v4l2_subdev_format));
static_assert(sizeof(Selection) == sizeof(v4l2_subdev_selection));

inline constexpr unsigned long getRouting = _IOWR('V', 38, Routing);
inline constexpr unsigned long setRouting = _IOWR('V', 39, Routing);
inline constexpr unsigned long getClientCaps = _IOR('V', 101, std::uint64_t);
inline constexpr unsigned long setClientCaps = _IOWR('V', 102, std::uint64_t);

inline constexpr unsigned version = (6U << 16) | (12U << 8);
inline constexpr unsigned hasStreams = 2;
inline constexpr std::uint64_t clientStreams = 1;
inline constexpr std::uint64_t clientIntervalUsesWhich = 2;
inline constexpr unsigned routeActive = 1;
inline constexpr unsigned ancillaryLink = 2U << 28;
inline constexpr unsigned metadataFixed = 0x7001;
/// Only in Raspberry Pi's kernel.
inline constexpr unsigned sensorData = 0x7002;

} // namespace framescope::test::boards::uapi
