// How a camera starts and follows a change of its signal: the one rule for the command line and the window.
#pragma once

#include "core/capture/control_settings.hpp"
#include "core/capture/health.hpp"
#include "core/capture/negotiate.hpp"
#include "core/capture/stream.hpp"

#include <functional>

namespace framescope {

/// What was asked of a camera so far, with these changes. An earlier choice is dropped where a change alters what it
/// was chosen for: a stride suits one format and size, and everything suits one input.
CaptureRequest withChanges(CaptureRequest request, const CaptureRequest& changes);

/// What is left of a request once the signal has changed. The size and the fields are then the signal's to say.
CaptureRequest afterSourceChange(CaptureRequest request);

/// A camera, from opening it to streaming. One thread uses it at a time.
class CaptureSession {
public:
    using Opener = std::function<Result<Device>()>;

    CaptureSession(Opener open, const CaptureRequest& request, CameraChoices choices = {})
        : m_open(std::move(open)), m_request(request), m_choices(std::move(choices)) {}
    CaptureSession(const CaptureSession&) = delete;
    CaptureSession& operator=(const CaptureSession&) = delete;
    ~CaptureSession() = default;

    /// Opens the camera, unless it is open.
    Status open();
    /// Opens it if need be, sets up its pipeline, and streams as requested. Each setting is NAME=VALUE, for a control.
    /// After a failure, a pipeline is as it was found.
    Status start(const std::vector<std::string>& controlSettings = {});
    void stop() { m_stream.reset(); }
    /// After an unplug. The kernel frees the node's name only once it is closed.
    void close();

    /// These four take effect at the next start.
    void change(const CaptureRequest& changes);
    void followSourceChange() { m_request = afterSourceChange(m_request); }
    void markAllBuffers(bool marksAll) { m_choices.marksAllBuffers = marksAll; }
    void hold(const Holding& holding) { m_holding = holding; }

    /// Has each start find the camera's formats and sizes first, since some drivers try no format while they stream.
    void prepareOffers() { m_preparesOffers = true; }

    /// Only while it is open. The value is kept across later starts.
    Status setControl(const Control& control, const ControlValue& value);

    void forgetControls() { m_controls.clear(); }

    /// Only while it is open. While it does not stream, this waits for events alone.
    Result<Delivery> next(const Wake* wake, int timeoutMs);

    [[nodiscard]] bool isStreaming() const { return m_stream != nullptr; }
    /// Null while it is not open.
    [[nodiscard]] const Camera* camera() const { return m_camera.get(); }
    /// Of the last start, if that came so far and was not undone.
    [[nodiscard]] const std::optional<NegotiatedFormat>& negotiated() const { return m_negotiated; }
    /// For the frames of the last start.
    [[nodiscard]] HealthMeter newHealthMeter() const;
    /// Only while it streams: the sidecar of a recording that starts now. `overrides` is what the user said of the
    /// colours.
    [[nodiscard]] Sidecar describe(const Colorimetry& overrides) const;

private:
    Status startAndUndoIfItFails(Pipeline& pipeline, const std::vector<std::string>& controlSettings);
    Status setUpAndStream(const std::vector<std::string>& controlSettings);
    Result<std::string> applyRequest();
    Status prepareToStream(std::vector<std::string>& remarks);
    Result<Delivery> waitWhileStopped(const Wake* wake, int timeoutMs);

    Opener m_open;
    CaptureRequest m_request;
    std::optional<CaptureRequest> m_requestThatWorked;
    CameraChoices m_choices;
    Holding m_holding = Holding::recent();
    bool m_preparesOffers = false;
    ControlSettings m_controls;
    std::unique_ptr<Camera> m_camera;
    std::optional<NegotiatedFormat> m_negotiated;
    std::chrono::steady_clock::time_point m_lastSubDeviceCheck;
    std::unique_ptr<Stream> m_stream; ///< After the camera, which it must not outlive.
};

} // namespace framescope
