#include "core/capture/device.hpp"

#include "core/base/text.hpp"
#include "core/input/remote_address.hpp"

#include <linux/videodev2.h>

namespace framescope {
namespace {

constexpr std::uint32_t captureCapabilities = V4L2_CAP_VIDEO_CAPTURE | V4L2_CAP_VIDEO_CAPTURE_MPLANE;
constexpr std::uint32_t codecCapabilities = V4L2_CAP_VIDEO_M2M | V4L2_CAP_VIDEO_M2M_MPLANE;

std::string_view whyNotACamera(std::uint32_t capabilities) {
    constexpr std::uint32_t output = V4L2_CAP_VIDEO_OUTPUT | V4L2_CAP_VIDEO_OUTPUT_MPLANE;
    if ((capabilities & codecCapabilities) != 0) {
        return "a memory-to-memory node";
    }
    if ((capabilities & V4L2_CAP_TOUCH) != 0) {
        return "a touch sensor";
    }
    if ((capabilities & captureCapabilities) != 0) {
        return (capabilities & (V4L2_CAP_STREAMING | V4L2_CAP_READWRITE)) != 0 ? "" : "a node that delivers no frames";
    }
    if ((capabilities & (V4L2_CAP_META_CAPTURE | V4L2_CAP_META_OUTPUT)) != 0) {
        return "a metadata node";
    }
    return (capabilities & output) != 0 ? "an output node" : "a node without video capture";
}

std::string_view kindOfOtherNode(const std::string& path) {
    if (path.starts_with(subDevicePrefix)) {
        return "a sub-device, and not a video node";
    }
    return path.starts_with(mediaNodePrefix) ? "a media device, and not a video node" : "not a V4L2 device";
}

NodeRole roleOf(const DeviceInfo& info) {
    if (habitsOf(info.driver).isLoopback) {
        return NodeRole::Loopback;
    }
    if (info.bus.starts_with("usb-")) {
        return NodeRole::Usb;
    }
    return info.usesMediaController ? NodeRole::InPipeline : NodeRole::Plain;
}

} // namespace

Device::Device(std::unique_ptr<DeviceIo> io, DeviceInfo info, MachinePtr machine)
    : Node(std::move(io), info.path, roleOf(info)), m_info(std::move(info)), m_machine(std::move(machine)) {}

Result<Device> Device::open(const std::string& path, DeviceUse use, const MachinePtr& machine) {
    FS_TRY(io, machine->open(path, use));
    return adopt(std::move(io), machine->nameOf(path), machine);
}

Result<Device> Device::adopt(std::unique_ptr<DeviceIo> io, const std::string& path, const MachinePtr& machine) {
    v4l2_capability reply{};
    const int problem = io->control(VIDIOC_QUERYCAP, &reply);
    FS_CHECK(io->checkConnection());
    if (problem == ENODEV) {
        return fail(disconnection(path));
    }
    std::uint32_t capabilities = ownCapabilities(reply);
    const std::string driver = driverText(reply.driver);
    if (habitsOf(driver).isLoopback) {
        // Versions 0.12.3 to 0.12.6 also claim to be memory-to-memory devices.
        capabilities &= ~codecCapabilities;
        if ((capabilities & captureCapabilities) == 0) {
            return fail(loopbackWithoutWriter(path));
        }
    }
    const std::string_view kind = problem != 0 ? kindOfOtherNode(pathOnItsMachine(path)) : whyNotACamera(capabilities);
    if (!kind.empty()) {
        return fail(ErrorCode::Unsupported, "{} is {}, so no frames can be captured from it. `{}` lists the cameras.",
                    inQuotes(path), kind, commandThatLists(path));
    }
    return Device(std::move(io),
                  {.path = path,
                   .card = driverText(reply.card),
                   .driver = driver,
                   .bus = driverText(reply.bus_info),
                   .isMultiPlanar = (capabilities & V4L2_CAP_VIDEO_CAPTURE) == 0,
                   .canStream = (capabilities & V4L2_CAP_STREAMING) != 0,
                   .usesMediaController = (capabilities & V4L2_CAP_IO_MC) != 0},
                  machine);
}

std::uint32_t Device::bufferType() const {
    return m_info.isMultiPlanar ? V4L2_BUF_TYPE_VIDEO_CAPTURE_MPLANE : V4L2_BUF_TYPE_VIDEO_CAPTURE;
}

} // namespace framescope
