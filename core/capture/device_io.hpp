#pragma once

#include "core/base/descriptor.hpp"
#include "core/base/error.hpp"

#include <memory>
#include <span>

namespace framescope {

class BufferQueue;
struct QueueSetUp;

struct Ioctl {
    unsigned long request = 0;
    void* argument = nullptr;
    int problem = 0; ///< Once it is made: 0, or the errno.
};

/// How several ioctls belong together. On another machine, a batch takes one round trip.
enum class Batch : std::uint8_t {
    Independent,
    UntilFailure,
    /// Each is a VIDIOC_QUERY_EXT_CTRL for the control after the one that the last found. A failure ends it too.
    ControlChain,
};

/// The id that asks for the control after this one.
std::uint32_t controlAfter(std::uint32_t id);

/// The system calls on one device node, here or on another machine. Tests replace them for what no driver here can do.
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

    /// Makes the first of these, and as many more as it can in one go. Returns how many it made.
    virtual std::size_t controlAll(std::span<Ioctl> ioctls, Batch batch);
    /// Null unless the node is on another machine, whose buffers cannot be mapped here.
    virtual std::unique_ptr<BufferQueue> remoteQueue(const QueueSetUp& setUp);
    /// Fails once the link to the node's machine is lost. Every ioctl then gives ENODEV.
    [[nodiscard]] virtual Status checkConnection() const { return {}; }
};

enum class DeviceUse : std::uint8_t { Query, Capture };

} // namespace framescope
