#pragma once

#include "core/capture/drivers.hpp"
#include "core/capture/machine.hpp"
#include "core/capture/node.hpp"

namespace framescope {

struct DeviceInfo {
    std::string path; ///< On another machine, its URL.
    std::string card;
    std::string driver;
    std::string bus;
    bool isMultiPlanar = false;
    bool canStream = false; ///< Otherwise it has only read().
    /// The node is only a DMA engine, whose format never reaches the sensor.
    bool usesMediaController = false;

    bool operator==(const DeviceInfo&) const = default;
};

/// An open video capture node.
class Device : public Node {
public:
    /// Fails with Unsupported for a node that is not a camera: metadata, output, memory-to-memory or touch.
    static Result<Device> open(const std::string& path, DeviceUse use = DeviceUse::Capture,
                               const MachinePtr& machine = thisMachine());
    static Result<Device> adopt(std::unique_ptr<DeviceIo> io, const std::string& path,
                                const MachinePtr& machine = nullptr);

    [[nodiscard]] const DeviceInfo& info() const { return m_info; }
    [[nodiscard]] DriverHabits habits() const { return habitsOf(m_info.driver); }
    /// Null for a device that was adopted without one.
    [[nodiscard]] const MachinePtr& machine() const { return m_machine; }
    [[nodiscard]] std::uint32_t bufferType() const;

private:
    Device(std::unique_ptr<DeviceIo> io, DeviceInfo info, MachinePtr machine);

    DeviceInfo m_info;
    MachinePtr m_machine;
};

} // namespace framescope
