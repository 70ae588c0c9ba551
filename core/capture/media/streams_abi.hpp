// The kernel's interface for streams and routing on sub-devices, as of Linux 6.10. Older headers lack it, so it is
// declared here under names of our own.
#pragma once

#include <linux/v4l2-subdev.h>

#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>

namespace framescope::abi {

struct Route {
    static constexpr std::uint32_t activeFlag = 1;

    std::uint32_t sinkPad = 0;
    std::uint32_t sinkStream = 0;
    std::uint32_t sourcePad = 0;
    std::uint32_t sourceStream = 0;
    std::uint32_t flags = 0;
    std::array<std::uint32_t, 5> reserved{};
};

struct Routing {
    std::uint32_t which = 0;
    std::uint32_t capacity = 0;
    std::uint64_t routes = 0; ///< The address of an array of Route.
    std::uint32_t count = 0;
    std::array<std::uint32_t, 11> reserved{};
};

inline constexpr std::uint64_t clientKnowsStreams = 1;
inline constexpr unsigned long getRouting = _IOWR('V', 38, Routing);
inline constexpr unsigned long setRouting = _IOWR('V', 39, Routing);
inline constexpr unsigned long setClientCapabilities = _IOWR('V', 102, std::uint64_t);

/// The stream took the place of a reserved word, which old and new headers name differently. It lies at these offsets.
constexpr std::size_t streamOffset(const v4l2_subdev_format& /*request*/) {
    return offsetof(v4l2_subdev_format, format) + sizeof(v4l2_mbus_framefmt);
}
constexpr std::size_t streamOffset(const v4l2_subdev_selection& /*request*/) {
    return offsetof(v4l2_subdev_selection, r) + sizeof(v4l2_rect);
}
constexpr std::size_t streamOffset(const v4l2_subdev_mbus_code_enum& /*request*/) {
    return offsetof(v4l2_subdev_mbus_code_enum, flags) + sizeof(std::uint32_t);
}
constexpr std::size_t streamOffset(const v4l2_subdev_frame_size_enum& /*request*/) {
    return offsetof(v4l2_subdev_frame_size_enum, which) + sizeof(std::uint32_t);
}

template <class Request>
Request onStream(Request request, int stream) {
    std::memcpy(reinterpret_cast<char*>(&request) + streamOffset(request), &stream, sizeof(stream));
    return request;
}

template <class Request>
int streamOf(const Request& request) {
    int stream = 0;
    std::memcpy(&stream, reinterpret_cast<const char*>(&request) + streamOffset(request), sizeof(stream));
    return stream;
}

} // namespace framescope::abi
