#pragma once

#include "core/capture/controls.hpp"
#include "core/capture/offers.hpp"
#include "core/capture/session.hpp"
#include "ui/model/sources/live_stream.hpp"

namespace framescope::ui {

struct CameraState {
    std::optional<DeviceInfo> info; ///< Empty while the device is not open.
    std::vector<InputOffer> inputs;
    std::optional<InputOffer> input;
    std::vector<FormatOffer> formats;
    SizeOffer sizes;
    RateOffer rates;
    std::optional<NegotiatedFormat> negotiated;
    std::vector<Control> controls;
    bool isStreaming = false;
    bool isStalled = false; ///< Streaming, but no frame has come for stallTime.
    std::optional<Error> problem;
};

/// A V4L2 device. Every call on it happens on the stream's thread; the functions here only ask for them.
class CameraStream final : public LiveStream {
    Q_OBJECT

public:
    using Opener = CaptureSession::Opener;
    static constexpr std::chrono::seconds stallTime{3};

    /// Starts streaming. `open` is called again to start after a disconnect.
    CameraStream(Opener open, const CaptureRequest& request);
    ~CameraStream() override;

    [[nodiscard]] const CameraState& state() const { return m_shownState; }
    [[nodiscard]] bool isRunning() const override { return m_shownState.isStreaming; }

    void start();
    void stop();
    /// Changes what the request names, and streams with it.
    void change(const CaptureRequest& changes);
    void setControl(std::uint32_t id, const ControlValue& value);
    void resetControls();

private:
    void step() override;
    [[nodiscard]] Result<Sidecar> describeRecording(const Reading& reading) const override;

    void restart();
    void waitWhileStopped();
    void halt(const std::optional<Error>& problem);
    void handle(const Delivery& delivery);
    void writeControl(const Device& device, const Control& control, const ControlValue& value);
    void rereadControls(const Device& device);
    void readOffers(const Device& device);
    void publish();

    CameraState m_shownState;

    // The stream's thread owns these.
    CaptureSession m_session;
    CameraState m_state;
    bool m_wantsStream = true;
    bool m_needsRestart = true;
    std::chrono::steady_clock::time_point m_lastFrame;
};

} // namespace framescope::ui
