#include "core/capture/descriptor_io.hpp"
#include "core/capture/ioctl_log.hpp"
#include "core/capture/machine.hpp"

#include <libv4l2.h>

#include <linux/videodev2.h>

#include <mutex>

namespace framescope {
namespace {

/// libv4l2 reads and writes its table of descriptors without a lock.
std::mutex& libv4lTableMutex() {
    static std::mutex mutex;
    return mutex;
}

struct Libv4lCalls {
    static constexpr auto ioctl = &v4l2_ioctl;
    static constexpr auto mmap = &v4l2_mmap;
    static constexpr auto munmap = &v4l2_munmap;
    static constexpr auto read = &v4l2_read;

    static void close(int descriptor) {
        const std::scoped_lock lock(libv4lTableMutex());
        v4l2_close(descriptor);
    }
};

using Libv4lIo = DescriptorIo<Libv4lCalls>;

/// Multi-planar nodes stay unregistered: libv4l2's plugin for them hides planes and prints to standard output.
void registerIfSinglePlanar(Libv4lIo& io) {
    v4l2_capability capability{};
    constexpr std::uint32_t multiPlanar = V4L2_CAP_VIDEO_CAPTURE_MPLANE | V4L2_CAP_VIDEO_OUTPUT_MPLANE;
    const bool isSinglePlanar = io.control(VIDIOC_QUERYCAP, &capability) == 0 &&
                                (capability.capabilities & multiPlanar) == 0 &&
                                (capability.device_caps & V4L2_CAP_VIDEO_CAPTURE) != 0;
    // libv4l2 prints a line of its own if the node has no format, as a loopback without a writer has none.
    v4l2_format format{.type = V4L2_BUF_TYPE_VIDEO_CAPTURE};
    if (isSinglePlanar && io.control(VIDIOC_G_FMT, &format) == 0) {
        const std::scoped_lock lock(libv4lTableMutex());
        // On failure the descriptor stays usable, unregistered.
        v4l2_fd_open(io.descriptor(), V4L2_DISABLE_CONVERSION);
    }
}

/// Goes through libv4l2 with its format conversion off, so that every byte is the driver's.
Result<std::unique_ptr<DeviceIo>> openThroughLibv4l(const std::string& path, DeviceUse use) {
    // Never v4l2_open(): it cannot turn conversion off.
    FS_TRY(io, Libv4lIo::open(path));
    // libv4l2 has only 16 slots, which a scan of devices should not use up.
    if (use == DeviceUse::Capture) {
        registerIfSinglePlanar(*io);
    }
    return std::move(io);
}

} // namespace

MachinePtr thisMachine() {
    static const MachinePtr machine = localMachine(
        [](const std::string& path, DeviceUse use) { return withIoctlLog(openThroughLibv4l(path, use), path); });
    return machine;
}

} // namespace framescope
