#pragma once

#include "core/capture/report.hpp"
#include "core/capture/session.hpp"
#include "ui/model/sources/live_stream.hpp"

namespace framescope::ui {

struct CameraState {
    std::optional<DeviceInfo> info; ///< Empty while the device is not open.
    std::string sensor;             ///< Empty unless it has a pipeline with one.
    std::vector<InputOffer> inputs;
    std::optional<InputOffer> input;
    std::vector<FormatOffer> formats;
    SizeOffer sizes;
    RateOffer rates;
    std::optional<NegotiatedFormat> negotiated;
    ControlList controls;
    bool isOpening = false; ///< Over ssh, that can take long.
    bool isStreaming = false;
    bool isStalled = false; ///< Streaming, but no frame has come for stallTime.
    bool isBack = false;    ///< It was unplugged and is there again, but has not been started.
    bool marksAllBuffers = false;
    std::optional<Error> problem;
    /// Made when the stream stalls, and on request. It is dropped when the stream starts, stops or recovers.
    std::shared_ptr<const CameraReport> report;
};

/// A camera. Every call on it happens on the stream's thread; the functions here only ask for them.
class CameraStream final : public LiveStream {
    Q_OBJECT

public:
    using Opener = CaptureSession::Opener;
    static constexpr std::chrono::seconds stallTime{3};

    /// Starts streaming. `open` is called again to start after a disconnect.
    CameraStream(Opener open, const CaptureRequest& request, const CameraChoices& choices);
    ~CameraStream() override;

    [[nodiscard]] const CameraState& state() const { return m_shownState; }
    [[nodiscard]] bool isRunning() const override { return m_shownState.isStreaming; }

    void start();
    void stop();
    /// Changes what the request names, and streams with it.
    void change(const CaptureRequest& changes);
    void setControl(const std::string& entity, std::uint32_t id, const ControlValue& value);
    void resetControls();
    void markAllBuffers(bool marksAll);
    void makeReport();
    /// After an unplug, sees whether the camera is there again.
    void lookForCamera();

private:
    struct ControlRequest {
        std::string entity;
        std::uint32_t id = 0;
        ControlValue value;
    };
    using ControlRequests = std::vector<ControlRequest>;

    void step() override;
    [[nodiscard]] Result<Sidecar> describeRecording(const Reading& reading) const override;

    void restart();
    void halt(const std::optional<Error>& problem);
    bool takeDelivery();
    void handle(const Delivery& delivery);
    void closeRequests();
    void writeControls(const ControlRequests& requests);
    void writeControl(const Control& control, const ControlValue& value);
    void rereadControls();
    void readOffers(const Camera& camera);
    void updateReport();
    void publish();

    CameraState m_shownState;
    std::mutex m_requestMutex;
    /// Those that wait at the end of the commands, if any do. Further ones join them.
    std::shared_ptr<ControlRequests> m_openRequests;

    // The stream's thread owns these.
    CaptureSession m_session;
    CameraState m_state;
    bool m_wantsStream = true;
    bool m_needsRestart = true;
    std::chrono::steady_clock::time_point m_lastFrame;
};

} // namespace framescope::ui
