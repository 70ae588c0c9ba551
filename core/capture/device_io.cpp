#include "core/capture/device_io.hpp"

#include "core/capture/device_errors.hpp"

#include <fcntl.h>
#include <libv4l2.h>
#include <linux/videodev2.h>
#include <sys/mman.h>

#include <mutex>

namespace framescope {
namespace {

/// libv4l2 reads and writes its table of descriptors without a lock.
std::mutex& libv4lTableMutex() {
    static std::mutex mutex;
    return mutex;
}

class Libv4lIo final : public DeviceIo {
public:
    explicit Libv4lIo(int descriptor) : m_descriptor(descriptor) {}
    ~Libv4lIo() override {
        const std::scoped_lock lock(libv4lTableMutex());
        v4l2_close(m_descriptor);
    }

    /// Multi-planar nodes stay unregistered: libv4l2's plugin for them hides planes and prints to standard output.
    void registerIfSinglePlanar() {
        v4l2_capability capability{};
        constexpr std::uint32_t multiPlanar = V4L2_CAP_VIDEO_CAPTURE_MPLANE | V4L2_CAP_VIDEO_OUTPUT_MPLANE;
        const bool isSinglePlanar = control(VIDIOC_QUERYCAP, &capability) == 0 &&
                                    (capability.capabilities & multiPlanar) == 0 &&
                                    (capability.device_caps & V4L2_CAP_VIDEO_CAPTURE) != 0;
        // libv4l2 prints a line of its own if the node has no format, as a loopback without a writer has none.
        v4l2_format format{.type = V4L2_BUF_TYPE_VIDEO_CAPTURE};
        if (isSinglePlanar && control(VIDIOC_G_FMT, &format) == 0) {
            const std::scoped_lock lock(libv4lTableMutex());
            // On failure the descriptor stays usable, unregistered.
            v4l2_fd_open(m_descriptor, V4L2_DISABLE_CONVERSION);
        }
    }

    int control(unsigned long request, void* argument) override {
        while (v4l2_ioctl(m_descriptor, request, argument) < 0) {
            if (errno != EINTR) {
                return errno;
            }
        }
        return 0;
    }

    std::span<std::uint8_t> map(std::size_t length, std::int64_t offset) override {
        void* memory = v4l2_mmap(nullptr, length, PROT_READ | PROT_WRITE, MAP_SHARED, m_descriptor, offset);
        return memory == MAP_FAILED ? std::span<std::uint8_t>() : std::span(static_cast<std::uint8_t*>(memory), length);
    }

    void unmap(std::span<std::uint8_t> memory) override { v4l2_munmap(memory.data(), memory.size()); }

    std::int64_t read(std::span<std::uint8_t> into) override {
        const ssize_t count = v4l2_read(m_descriptor, into.data(), into.size());
        return count < 0 ? -errno : count;
    }

    short wait(short events, const Wake* wake, int timeoutMs) override {
        return waitFor(m_descriptor, events, wake, timeoutMs);
    }

private:
    int m_descriptor;
};

} // namespace

Result<std::unique_ptr<DeviceIo>> openDeviceIo(const std::string& path, DeviceUse use) {
    // Never v4l2_open(): it cannot turn conversion off.
    const int descriptor = ::open(path.c_str(), O_RDWR | O_NONBLOCK | O_CLOEXEC | O_NOCTTY);
    if (descriptor < 0) {
        return fail(deviceError(path, "open", errno));
    }
    auto io = std::make_unique<Libv4lIo>(descriptor);
    // libv4l2 has only 16 slots, which a scan of devices should not use up.
    if (use == DeviceUse::Capture) {
        io->registerIfSinglePlanar();
    }
    return io;
}

} // namespace framescope
