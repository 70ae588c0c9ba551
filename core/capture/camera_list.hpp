#pragma once

#include "core/capture/device.hpp"

#include <functional>
#include <map>

namespace framescope {

struct CameraNode {
    std::string path;
    std::string name;

    bool operator==(const CameraNode&) const = default;
};

/// One sensor or webcam.
struct CameraEntry {
    std::string name;
    std::string sensor; ///< The entity to ask for. Empty unless it has a pipeline.
    std::string driver;
    std::string bus;
    std::vector<CameraNode> nodes; ///< Those that its pictures can be captured from, the best first.

    /// Of one of its nodes, for a list to choose from: "imx219 10-0010 (/dev/video0)".
    [[nodiscard]] std::string labelOf(const CameraNode& node) const;

    bool operator==(const CameraEntry&) const = default;
};

struct CameraEntries {
    std::vector<CameraEntry> cameras;
    std::vector<Error> problems; ///< Of nodes that could not be opened, and of boards without a sensor.

    bool operator==(const CameraEntries&) const = default;
};

/// Opening a video node can wake or reset its device. So a board's cameras are read from its graph, and any other node
/// is opened only the first time that it is seen. One thread uses it at a time.
class CameraFinder {
public:
    explicit CameraFinder(MachinePtr machine = thisMachine()) : m_machine(std::move(machine)) {}

    /// In the order of their nodes' numbers.
    CameraEntries find();

private:
    struct Seen {
        DeviceNode node;
        Result<DeviceInfo> info;
    };

    Result<DeviceInfo> infoOf(const DeviceNode& node);

    MachinePtr m_machine;
    std::map<std::string, Seen> m_seen;
};

/// Opens the path the first time. Later calls open the same camera, under whatever number it has come back.
std::function<Result<Device>()> cameraOpener(const MachinePtr& machine, const std::string& path);
/// The same for a path or a URL.
std::function<Result<Device>()> cameraOpener(const std::string& source);

/// By its path or its URL.
Result<Device> openDevice(const std::string& source, DeviceUse use);

} // namespace framescope
