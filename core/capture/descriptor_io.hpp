#pragma once

#include "core/capture/device_errors.hpp"
#include "core/capture/device_io.hpp"

#include <fcntl.h>
#include <sys/mman.h>

#include <cerrno>

namespace framescope {

/// A node of this machine. `Calls` has ioctl(), mmap(), munmap(), read() and close(): libv4l2's in the program, and the
/// C library's in the helper, which has no other library.
template <class Calls>
class DescriptorIo final : public DeviceIo {
public:
    static Result<std::unique_ptr<DescriptorIo>> open(const std::string& path) {
        const int descriptor = ::open(path.c_str(), O_RDWR | O_NONBLOCK | O_CLOEXEC | O_NOCTTY);
        if (descriptor < 0) {
            return fail(deviceError(path, "open", errno));
        }
        return std::make_unique<DescriptorIo>(descriptor);
    }

    explicit DescriptorIo(int descriptor) : m_descriptor(descriptor) {}
    ~DescriptorIo() override { Calls::close(m_descriptor); }

    [[nodiscard]] int descriptor() const { return m_descriptor; }

    int control(unsigned long request, void* argument) override {
        while (Calls::ioctl(m_descriptor, request, argument) < 0) {
            if (errno != EINTR) {
                return errno;
            }
        }
        return 0;
    }

    std::span<std::uint8_t> map(std::size_t length, std::int64_t offset) override {
        void* memory = Calls::mmap(nullptr, length, PROT_READ | PROT_WRITE, MAP_SHARED, m_descriptor, offset);
        return memory == MAP_FAILED ? std::span<std::uint8_t>() : std::span(static_cast<std::uint8_t*>(memory), length);
    }

    void unmap(std::span<std::uint8_t> memory) override { Calls::munmap(memory.data(), memory.size()); }

    std::int64_t read(std::span<std::uint8_t> into) override {
        const ssize_t count = Calls::read(m_descriptor, into.data(), into.size());
        return count < 0 ? -errno : count;
    }

    short wait(short events, const Wake* wake, int timeoutMs) override {
        return waitFor(m_descriptor, events, wake, timeoutMs);
    }

private:
    int m_descriptor;
};

} // namespace framescope
