#include "ui/model/sources/camera_stream.hpp"

#include "core/capture/recording.hpp"
#include "ui/model/strings.hpp"

#include <poll.h>

namespace framescope::ui {
namespace {

bool differsFromDefault(const Control& control) {
    if (!control.hasDefault() || control.isInactive || !control.value) {
        return false;
    }
    return *control.value != ControlValue(control.defaultValue);
}

} // namespace

CameraStream::CameraStream(Opener open, const CaptureRequest& request) : m_session(std::move(open), request) {
    startThread();
}

CameraStream::~CameraStream() {
    stopThread();
}

void CameraStream::start() {
    change({});
}

void CameraStream::stop() {
    post([this] {
        m_wantsStream = false;
        m_needsRestart = false;
        halt(std::nullopt);
    });
}

void CameraStream::change(const CaptureRequest& changes) {
    post([this, changes] {
        m_session.change(changes);
        m_wantsStream = true;
        m_needsRestart = true;
    });
}

void CameraStream::setControl(std::uint32_t id, const ControlValue& value) {
    post([this, id, value] {
        const Device* device = m_session.device();
        if (device == nullptr) {
            return;
        }
        const auto control = std::ranges::find(m_state.controls, id, &Control::id);
        if (control != m_state.controls.end()) {
            writeControl(*device, *control, value);
        }
        rereadControls(*device);
    });
}

void CameraStream::resetControls() {
    post([this] {
        const Device* device = m_session.device();
        if (device == nullptr) {
            return;
        }
        // Restoring an automatic mode may activate other controls, which the second pass then resets.
        constexpr int passes = 2;
        for (int pass = 0; pass < passes; ++pass) {
            for (const Control& control : m_state.controls) {
                if (differsFromDefault(control)) {
                    writeControl(*device, control, control.defaultValue);
                }
            }
            rereadControls(*device);
        }
    });
}

void CameraStream::writeControl(const Device& device, const Control& control, const ControlValue& value) {
    const Status status = framescope::setControl(device, control, value);
    if (!status) {
        report(Notice::error(status.error()));
    }
}

void CameraStream::rereadControls(const Device& device) {
    std::vector<Control> controls = listControls(device);
    if (!controls.empty()) {
        m_state.controls = std::move(controls);
    }
    // A control can change the colorimetry or the Bayer order under a running stream.
    const Result<DeviceFormat> format = currentFormat(device);
    const bool formatChanged =
        format && m_state.negotiated && format->options() != m_state.negotiated->format.options();
    if (m_session.isStreaming() && formatChanged) {
        m_needsRestart = true;
    }
    publish();
}

void CameraStream::step() {
    if (m_needsRestart) {
        m_needsRestart = false;
        restart();
        return;
    }
    if (!m_session.isStreaming()) {
        waitWhileStopped();
        return;
    }
    const auto timeoutMs = static_cast<int>(std::chrono::milliseconds(stallTime).count());
    const Result<Delivery> delivery = m_session.next(&wake(), timeoutMs);
    if (delivery) {
        handle(*delivery);
    } else {
        halt(delivery.error());
    }
}

/// A stopped device still reports its controls, its signal and an unplug.
void CameraStream::waitWhileStopped() {
    const Device* device = m_session.device();
    if (device == nullptr) {
        waitForCommand();
        return;
    }
    const short ready = device->io().wait(POLLPRI, &wake(), noTimeout);
    if ((ready & POLLHUP) != 0) {
        halt(device->error("poll", ENODEV));
    } else if ((ready & POLLPRI) != 0) {
        handle({.events = takeEvents(*device)});
    } else if (ready != 0) {
        // Some drivers report an error whenever they are not streaming.
        waitForCommand();
    }
}

void CameraStream::handle(const Delivery& delivery) {
    const auto now = std::chrono::steady_clock::now();
    if (delivery.frame) {
        m_lastFrame = now;
        deliver(*delivery.frame);
    }
    const bool isStalled = m_session.isStreaming() && now - m_lastFrame >= stallTime;
    if (isStalled != m_state.isStalled) {
        m_state.isStalled = isStalled;
        publish();
    }
    if (delivery.events.sourceChanged && m_wantsStream) {
        m_session.followSourceChange();
        m_needsRestart = true;
        report(Notice::note(tr("The camera's signal changed, so the stream was restarted to follow it.")));
    } else if (delivery.events.controlsChanged && m_session.device() != nullptr) {
        rereadControls(*m_session.device());
    }
}

void CameraStream::restart() {
    const Status status = m_session.start();
    m_state.negotiated = m_session.negotiated();
    if (status) {
        m_lastFrame = std::chrono::steady_clock::now();
        beginRun(m_state.negotiated.value().format.options());
    }
    if (m_session.device() != nullptr) {
        readOffers(*m_session.device());
    }
    if (!status) {
        halt(status.error());
        return;
    }
    m_state.isStreaming = true;
    m_state.isStalled = false;
    m_state.problem.reset();
    publish();
}

void CameraStream::readOffers(const Device& device) {
    m_state.info = device.info();
    m_state.inputs = offeredInputs(device);
    m_state.input = currentInput(device);
    m_state.formats = offeredFormats(device);
    if (const Result<DeviceFormat> format = currentFormat(device)) {
        if (!m_state.negotiated) {
            m_state.negotiated = NegotiatedFormat{.format = *format};
        }
        m_state.sizes = offeredSizes(device, format->fourcc);
        m_state.rates = offeredRates(device, format->fourcc, format->size);
    }
    m_state.controls = listControls(device);
    watchControls(device, m_state.controls);
}

void CameraStream::halt(const std::optional<Error>& problem) {
    m_session.stop();
    endRecording(problem ? "The stream failed." : "");
    if (problem && problem->code == ErrorCode::Disconnected) {
        m_session.close();
        m_state = {};
    }
    m_state.isStreaming = false;
    m_state.isStalled = false;
    m_state.problem = problem;
    publish();
}

void CameraStream::publish() {
    onGuiThread([this, state = m_state] {
        m_shownState = state;
        emit stateChanged();
    });
}

Result<Sidecar> CameraStream::describeRecording(const Reading& reading) const {
    if (!m_session.isStreaming() || !m_state.negotiated) {
        return fail(ErrorCode::Io, "The camera is not streaming. Start it, then record.");
    }
    const DeviceFormat& format = m_state.negotiated->format;
    const bool readsAsDelivered = reading.layout.format->fourcc == format.fourcc;
    return describeCapture(*m_session.device(), format, readsAsDelivered ? reading.colorimetry : Colorimetry{});
}

} // namespace framescope::ui
