#pragma once

#include "core/capture/media/pipeline.hpp"

namespace framescope {

/// A video node together with whatever sub-devices feed it, seen as one. One thread uses it at a time.
class Camera {
public:
    static Result<std::unique_ptr<Camera>> of(Device device, const CameraChoices& choices = {});

    Camera(const Camera&) = delete;
    Camera& operator=(const Camera&) = delete;
    ~Camera() = default;

    [[nodiscard]] const Device& device() const { return m_device; }
    /// Null unless it has sub-devices.
    [[nodiscard]] Pipeline* pipeline() const { return m_pipeline.get(); }
    /// Why a pipeline that it needs could not be read, or else nothing.
    [[nodiscard]] const std::string& pipelineTrouble() const { return m_pipelineTrouble; }
    /// The sensor's entity. Empty unless it has a route.
    [[nodiscard]] std::string sensorName() const;

    /// Of a pipeline, only what its sensor can deliver through this node.
    [[nodiscard]] std::vector<FormatOffer> formats() const;
    [[nodiscard]] SizeOffer sizes(std::uint32_t fourcc) const;
    [[nodiscard]] RateOffer rates(std::uint32_t fourcc, Size size) const;
    /// With the sensor's rate, if the node has none.
    [[nodiscard]] Result<DeviceFormat> format() const;
    /// Empty unless a sensor's node is open.
    [[nodiscard]] std::optional<SensorRate> sensorRate() const;
    [[nodiscard]] std::optional<double> predictedRate() const;

    [[nodiscard]] std::vector<ControlOwner> subDevices() const;
    /// Those of the sub-devices, from the sensor on, and then the node's own.
    [[nodiscard]] ControlList controls() const;
    [[nodiscard]] Status setControl(const Control& control, const ControlValue& value) const;
    void watchControls(const ControlList& list) const;
    [[nodiscard]] DeviceEvents takeSubDeviceEvents() const;

private:
    explicit Camera(Device device) : m_device(std::move(device)) {}

    [[nodiscard]] Result<const Node*> ownerOf(const Control& control) const;
    /// Null where the node's own lists hold.
    [[nodiscard]] const std::vector<RouteMode>* modes() const;

    Device m_device;
    std::unique_ptr<Pipeline> m_pipeline; ///< After the device, which it must not outlive.
    std::string m_pipelineTrouble;
};

} // namespace framescope
