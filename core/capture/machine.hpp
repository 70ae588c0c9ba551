#pragma once

#include "core/capture/device_io.hpp"

#include <chrono>
#include <optional>
#include <string>
#include <vector>

namespace framescope {

inline constexpr std::string_view videoNodePrefix = "/dev/video";
inline constexpr std::string_view mediaNodePrefix = "/dev/media";
inline constexpr std::string_view subDevicePrefix = "/dev/v4l-subdev";

struct DeviceNumber {
    std::uint32_t major = 0;
    std::uint32_t minor = 0;

    bool operator==(const DeviceNumber&) const = default;
};

struct DeviceNode {
    std::string path;
    DeviceNumber number;
    /// Changes when the node is made anew, so that what was learnt of it can be kept till then.
    std::int64_t stamp = 0;

    bool operator==(const DeviceNode&) const = default;
};

struct KernelLine {
    std::int64_t sequence = 0;
    std::chrono::microseconds time{0}; ///< Since the boot.
    std::string text;
};

/// The computer that the cameras are on. Capture code reaches the kernel only through this, so that it may be a
/// board behind ssh, or a test's stand-in for one. Paths are as that computer has them. Any thread may call it.
class Machine {
public:
    Machine() = default;
    Machine(const Machine&) = delete;
    Machine& operator=(const Machine&) = delete;
    virtual ~Machine() = default;

    [[nodiscard]] virtual Result<std::unique_ptr<DeviceIo>> open(const std::string& path, DeviceUse use) const = 0;
    /// Every /dev/videoN, /dev/mediaN and /dev/v4l-subdevN, each kind in numeric order. None is opened.
    [[nodiscard]] virtual std::vector<DeviceNode> nodes() const = 0;
    /// Empty unless the path leads to a character device.
    [[nodiscard]] virtual std::optional<DeviceNumber> numberOf(const std::string& path) const = 0;
    /// Oldest first.
    [[nodiscard]] virtual Result<std::vector<KernelLine>> kernelLog() const = 0;
    /// "Linux 6.12.0 aarch64".
    [[nodiscard]] virtual std::string system() const = 0;

    /// What the user calls this path: on another machine, its URL.
    [[nodiscard]] virtual std::string nameOf(const std::string& path) const { return path; }
    /// Fails once the link to it is lost. Its lists are then empty, which must not pass for an answer.
    [[nodiscard]] virtual Status checkConnection() const { return {}; }
};

using MachinePtr = std::shared_ptr<const Machine>;

using NodeOpener = Result<std::unique_ptr<DeviceIo>> (*)(const std::string& path, DeviceUse use);

/// The machine that this process runs on. The program and the helper open its nodes in different ways.
MachinePtr localMachine(NodeOpener opener);
/// The program's.
MachinePtr thisMachine();

} // namespace framescope
