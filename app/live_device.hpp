#pragma once

#include "core/capture/camera_list.hpp"
#include "core/capture/report.hpp"
#include "core/capture/session.hpp"

namespace framescope::app {

/// A camera streaming for a subcommand. It says on standard error what was changed, and what the driver did not grant.
class LiveDevice {
public:
    static constexpr double defaultTimeoutSeconds = 10;

    LiveDevice(const std::string& path, const CaptureRequest& request, const CameraChoices& choices)
        : m_session([path] { return openDevice(path, DeviceUse::Capture); }, request, choices) {}

    Status start(const std::vector<std::string>& controlSettings = {});
    void stop() { m_session.stop(); }
    /// Before the start.
    void hold(const Holding& holding) { m_session.hold(holding); }

    /// Empty if woken. Fails if the signal changes to another format, or with a whole report if no frame comes in time.
    Result<std::optional<Frame>> next(const Wake* wake, double timeoutSeconds = defaultTimeoutSeconds);

    [[nodiscard]] const CaptureSession& session() const { return m_session; }
    [[nodiscard]] const DeviceFormat& format() const { return m_format; }
    [[nodiscard]] const Health& health() const { return m_meter.health(); }
    /// Set once the wait for a frame has run out.
    [[nodiscard]] const std::optional<CameraReport>& silenceReport() const { return m_silenceReport; }

private:
    Status restartAfterSourceChange();
    Error explainSilence(double seconds);

    CaptureSession m_session;
    DeviceFormat m_format;
    HealthMeter m_meter;
    std::optional<CameraReport> m_silenceReport;
};

} // namespace framescope::app
