#include "core/capture/device.hpp"

#include "core/base/text.hpp"
#include "core/capture/device_errors.hpp"

#include <linux/videodev2.h>

#include <algorithm>
#include <filesystem>
#include <map>

namespace framescope {
namespace {

std::string_view whyNotACamera(std::uint32_t capabilities) {
    constexpr std::uint32_t capture = V4L2_CAP_VIDEO_CAPTURE | V4L2_CAP_VIDEO_CAPTURE_MPLANE;
    constexpr std::uint32_t output = V4L2_CAP_VIDEO_OUTPUT | V4L2_CAP_VIDEO_OUTPUT_MPLANE;
    if ((capabilities & (V4L2_CAP_VIDEO_M2M | V4L2_CAP_VIDEO_M2M_MPLANE)) != 0) {
        return "a memory-to-memory node";
    }
    if ((capabilities & V4L2_CAP_TOUCH) != 0) {
        return "a touch sensor";
    }
    if ((capabilities & capture) != 0) {
        return (capabilities & (V4L2_CAP_STREAMING | V4L2_CAP_READWRITE)) != 0 ? "" : "a node that delivers no frames";
    }
    if ((capabilities & (V4L2_CAP_META_CAPTURE | V4L2_CAP_META_OUTPUT)) != 0) {
        return "a metadata node";
    }
    return (capabilities & output) != 0 ? "an output node" : "a node without video capture";
}

} // namespace

std::string driverText(std::span<const std::uint8_t> field) {
    return printable(std::string(field.begin(), std::ranges::find(field, 0)));
}

Result<Device> Device::open(const std::string& path, DeviceUse use) {
    FS_TRY(io, openDeviceIo(path, use));
    return adopt(std::move(io), path);
}

Result<Device> Device::adopt(std::unique_ptr<DeviceIo> io, const std::string& path) {
    v4l2_capability reply{};
    const int problem = io->control(VIDIOC_QUERYCAP, &reply);
    if (problem == ENODEV) {
        return fail(deviceError(path, "VIDIOC_QUERYCAP", problem));
    }
    // `capabilities` covers the whole physical device, so it would pass a webcam's metadata node.
    const std::uint32_t capabilities =
        (reply.capabilities & V4L2_CAP_DEVICE_CAPS) != 0 ? reply.device_caps : reply.capabilities;
    const std::string_view kind = problem != 0 ? "not a V4L2 device" : whyNotACamera(capabilities);
    if (!kind.empty()) {
        return fail(ErrorCode::Unsupported,
                    "{} is {}, so no frames can be captured from it. `framescope devices` lists the cameras.",
                    inQuotes(path), kind);
    }
    return Device(std::move(io), {.path = path,
                                  .card = driverText(reply.card),
                                  .driver = driverText(reply.driver),
                                  .bus = driverText(reply.bus_info),
                                  .isMultiPlanar = (capabilities & V4L2_CAP_VIDEO_CAPTURE) == 0,
                                  .canStream = (capabilities & V4L2_CAP_STREAMING) != 0,
                                  .usesMediaController = (capabilities & V4L2_CAP_IO_MC) != 0});
}

std::uint32_t Device::bufferType() const {
    return m_info.isMultiPlanar ? V4L2_BUF_TYPE_VIDEO_CAPTURE_MPLANE : V4L2_BUF_TYPE_VIDEO_CAPTURE;
}

Error Device::error(std::string_view step, int errorNumber) const {
    return deviceError(m_info.path, step, errorNumber, m_info.usesMediaController);
}

DeviceList listDevices() {
    constexpr std::string_view prefix = "/dev/video";
    std::map<std::int64_t, std::string> nodes;
    std::error_code ignored;
    for (const auto& entry : std::filesystem::directory_iterator("/dev", ignored)) {
        const std::string path = entry.path().string();
        if (!path.starts_with(prefix)) {
            continue;
        }
        if (const std::optional<std::int64_t> number = parseInteger(path.substr(prefix.size()))) {
            nodes[*number] = path;
        }
    }
    DeviceList list;
    for (const auto& [number, path] : nodes) {
        if (const Result<Device> device = Device::open(path, DeviceUse::Query)) {
            list.cameras.push_back(device->info());
        } else if (device.error().code != ErrorCode::Unsupported && device.error().code != ErrorCode::Disconnected) {
            list.problems.push_back(device.error());
        }
    }
    return list;
}

DeviceEvents takeEvents(const Device& device) {
    DeviceEvents events;
    v4l2_event event{};
    while (device.ask(VIDIOC_DQEVENT, event) == 0) {
        if (event.type == V4L2_EVENT_CTRL) {
            events.controlsChanged = true;
        } else if (event.type == V4L2_EVENT_SOURCE_CHANGE &&
                   (event.u.src_change.changes & V4L2_EVENT_SRC_CH_RESOLUTION) != 0) {
            events.sourceChanged = true;
        }
    }
    return events;
}

} // namespace framescope
