#pragma once

#include "core/capture/controls.hpp"
#include "core/capture/device_format.hpp"
#include "core/capture/media/modes.hpp"
#include "core/capture/media/review.hpp"
#include "core/capture/sensor_rate.hpp"
#include "core/input/source_request.hpp"

namespace framescope {

/// What lies behind a video node, from the sensor on. One thread uses it at a time.
class Pipeline {
public:
    /// Null for a device that has no sub-devices to set, such as a webcam. The device must outlive it.
    static Result<std::unique_ptr<Pipeline>> behind(const Device& device, const CameraChoices& choices);

    /// Reads the state again, which other programs may have changed, and chooses the route.
    Status refresh();
    [[nodiscard]] const MediaGraph& graph() const { return m_graph; }
    /// Empty if no sensor reaches the node.
    [[nodiscard]] const std::optional<Route>& route() const { return m_route; }
    [[nodiscard]] Result<PipelineReview> review() const;

    /// Fails if a sub-device of the route could not be opened.
    [[nodiscard]] Status checkReadable() const;
    /// False where the driver sets up its own pipeline, or the user has forbidden it.
    [[nodiscard]] bool maySetUp() const;
    /// What the sensor can deliver through the node: in any mode if it may be set up, and otherwise as it is set.
    const std::vector<RouteMode>& modes();
    /// The sub-devices on the route and the sensor's lens, from the sensor on. Valid until the next refresh.
    [[nodiscard]] std::vector<ControlOwner> subDevices() const;
    /// Null if there is none, or it has no node.
    [[nodiscard]] const Node* sensor() const;
    [[nodiscard]] std::optional<SensorRate> sensorRate() const;

    /// Fails if another program streams from a node that shares a link with the route.
    [[nodiscard]] Status checkIdle() const;
    /// Has an HDMI or analogue receiver follow its signal, and returns that. Empty for a sensor.
    Result<std::string> followSignal();
    /// Makes the route valid and as requested. One that is so already is left alone.
    Status setUp(const RouteRequest& request);

    /// Remembers the present state for the two functions that follow.
    void remember();
    [[nodiscard]] std::vector<std::string> changes() const;
    /// Returns what could not be put back.
    std::vector<std::string> restore();

private:
    Pipeline(const Device& device, std::unique_ptr<MediaDevice> media, CameraChoices choices)
        : m_device(&device), m_media(std::move(media)), m_choices(std::move(choices)) {}

    [[nodiscard]] std::vector<int> entitiesWithControls() const;
    [[nodiscard]] Status checkIdle(const std::set<int>& links) const;
    [[nodiscard]] Status checkSensorIsLinked() const;
    [[nodiscard]] Status permit(const GraphChange& change) const;
    [[nodiscard]] Error withOtherSensors(Error refusal, std::optional<std::uint32_t> fourcc) const;
    void restoreLinks(bool isEnabled);
    void closeIdleNodes();

    const Device* m_device;
    std::unique_ptr<MediaDevice> m_media;
    CameraChoices m_choices;
    MediaGraph m_graph;
    std::vector<std::pair<int, Error>> m_unread;
    std::optional<Route> m_route;
    std::optional<std::vector<RouteMode>> m_modes;
    MediaGraph m_remembered;
    /// The whole formats of the video nodes, since the graph lacks their strides.
    std::map<int, SavedFormat> m_rememberedNodes;
    std::optional<SavedFormat> m_rememberedOwn;
    std::optional<double> m_rememberedRate;
};

} // namespace framescope
