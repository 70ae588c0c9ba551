#include "ui/model/camera_source.hpp"

#include "core/capture/recording.hpp"
#include "ui/model/strings.hpp"

#include <poll.h>

namespace framescope::ui {
namespace {

constexpr std::chrono::milliseconds stallTime{3000};

} // namespace

CameraSource::CameraSource(Opener open, const CaptureRequest& request) : m_session(std::move(open), request) {
    startThread();
}

CameraSource::~CameraSource() {
    stopThread();
}

void CameraSource::start() {
    change({});
}

void CameraSource::stop() {
    post([this] {
        m_wantsStream = m_needsRestart = false;
        halt(std::nullopt);
    });
}

void CameraSource::change(const CaptureRequest& changes) {
    post([this, changes] {
        m_session.change(changes);
        m_wantsStream = m_needsRestart = true;
    });
}

void CameraSource::setControl(std::uint32_t id, const ControlValue& value) {
    post([this, id, value] {
        if (m_session.device() != nullptr) {
            applyControls(*m_session.device(), [&](const Control& control) {
                return control.id == id ? std::optional(value) : std::nullopt;
            });
        }
    });
}

void CameraSource::resetControls() {
    post([this] {
        const auto defaultIfChanged = [](const Control& control) {
            const ControlValue standard = control.defaultValue;
            return control.hasDefault() && !control.isInactive && control.value && control.value != standard
                       ? std::optional(standard)
                       : std::nullopt;
        };
        // Twice: restoring an automatic mode may activate other controls.
        for (int pass = 0; pass < 2 && m_session.device() != nullptr; ++pass) {
            applyControls(*m_session.device(), defaultIfChanged);
        }
    });
}

void CameraSource::applyControls(const Device& device,
                                 const std::function<std::optional<ControlValue>(const Control&)>& valueFor) {
    for (const Control& control : m_state.controls) {
        const std::optional<ControlValue> value = valueFor(control);
        if (const Status status = value ? framescope::setControl(device, control, *value) : Status(); !status) {
            onGuiThread([this, message = toQt(status.error().message)] { emit reported(message, true); });
        }
    }
    if (std::vector<Control> controls = listControls(device); !controls.empty()) {
        m_state.controls = std::move(controls);
    }
    // A control can change the colorimetry or the Bayer order under a running stream.
    const Result<DeviceFormat> format = currentFormat(device);
    m_needsRestart = m_needsRestart || (m_session.isStreaming() && format && m_state.grant &&
                                        format->options() != m_state.grant->format.options());
    publish();
}

void CameraSource::step() {
    if (m_needsRestart) {
        m_needsRestart = false;
        restart();
        return;
    }
    if (!m_session.isStreaming()) {
        waitWhileStopped();
        return;
    }
    const Result<Delivery> delivery = m_session.next(&wake(), static_cast<int>(stallTime.count()));
    if (delivery) {
        handle(*delivery);
    } else {
        halt(delivery.error());
    }
}

/// A stopped device still reports its controls, its signal and an unplug.
void CameraSource::waitWhileStopped() {
    const Device* device = m_session.device();
    const short ready = device != nullptr ? device->io().wait(POLLPRI, &wake(), noTimeout) : short{POLLERR};
    if (device != nullptr && (ready & POLLHUP) != 0) {
        halt(device->error("poll", ENODEV));
    } else if (device != nullptr && (ready & POLLPRI) != 0) {
        handle({.events = takeEvents(*device)});
    } else if (ready != 0) {
        // There is no device, or its driver reports an error whenever it is not streaming.
        waitFor(-1, 0, &wake(), noTimeout);
    }
}

void CameraSource::handle(const Delivery& delivery) {
    const auto now = std::chrono::steady_clock::now();
    if (delivery.frame) {
        m_lastFrame = now;
        deliver(*delivery.frame);
    }
    if (const bool isStalled = m_session.isStreaming() && now - m_lastFrame >= stallTime;
        isStalled != m_state.isStalled) {
        m_state.isStalled = isStalled;
        publish();
    }
    if (delivery.events.sourceChanged && m_wantsStream) {
        m_session.followSourceChange();
        m_needsRestart = true;
        onGuiThread([this] {
            emit reported(tr("The source's signal changed, so the stream was restarted to follow it."), false);
        });
    } else if (delivery.events.controlsChanged && m_session.device() != nullptr) {
        applyControls(*m_session.device(), [](const Control& /*control*/) { return std::nullopt; });
    }
}

void CameraSource::restart() {
    const Status status = m_session.start();
    m_state.grant = m_session.grant();
    if (status) {
        m_lastFrame = std::chrono::steady_clock::now();
        beginRun(m_state.grant.value().format.options());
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

void CameraSource::readOffers(const Device& device) {
    m_state.info = device.info();
    m_state.inputs = offeredInputs(device);
    m_state.input = currentInput(device);
    m_state.formats = offeredFormats(device);
    if (const Result<DeviceFormat> format = currentFormat(device)) {
        m_state.grant = m_state.grant.value_or(Grant{*format});
        m_state.sizes = offeredSizes(device, format->fourcc);
        m_state.rates = offeredRates(device, format->fourcc, format->size);
    }
    m_state.controls = listControls(device);
    watchControls(device, m_state.controls);
}

void CameraSource::halt(const std::optional<Error>& problem) {
    m_session.stop();
    endRecording(problem ? "The stream failed." : "");
    if (problem && problem->code == ErrorCode::Disconnected) {
        m_session.close();
        m_state = {};
    }
    m_state.isStreaming = m_state.isStalled = false;
    m_state.problem = problem;
    publish();
}

void CameraSource::publish() {
    onGuiThread([this, state = m_state] {
        m_shownState = state;
        emit stateChanged();
    });
}

Result<Sidecar> CameraSource::describeRecording(const Reading& reading) const {
    if (!m_session.isStreaming() || !m_state.grant) {
        return fail(ErrorCode::Io, "The camera is not streaming. Start it, then record.");
    }
    const DeviceFormat& format = m_state.grant->format;
    const bool readsAsDelivered = reading.layout.format->fourcc == format.fourcc;
    return describeCapture(*m_session.device(), format, readsAsDelivered ? reading.colorimetry : Colorimetry{});
}

} // namespace framescope::ui
