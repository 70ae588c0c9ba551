#pragma once

#include "core/base/descriptor.hpp"
#include "core/base/error.hpp"

#include <memory>
#include <span>

namespace framescope {

/// The system calls on one device node. Tests replace them for what the vivid driver cannot do.
class DeviceIo {
public:
    DeviceIo() = default;
    DeviceIo(const DeviceIo&) = delete;
    DeviceIo& operator=(const DeviceIo&) = delete;
    virtual ~DeviceIo() = default;

    /// 0, or the errno.
    virtual int control(unsigned long request, void* argument) = 0;
    /// Empty on failure.
    virtual std::span<std::uint8_t> map(std::size_t length, std::int64_t offset) = 0;
    virtual void unmap(std::span<std::uint8_t> memory) = 0;
    /// The count, or minus the errno.
    virtual std::int64_t read(std::span<std::uint8_t> into) = 0;
    /// As waitFor().
    virtual short wait(short events, const Wake* wake, int timeoutMs) = 0;
};

enum class DeviceUse : std::uint8_t { Query, Capture };

/// Goes through libv4l2 with its format conversion off, so that every byte is the driver's.
Result<std::unique_ptr<DeviceIo>> openDeviceIo(const std::string& path, DeviceUse use);

} // namespace framescope
