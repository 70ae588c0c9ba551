#include "ui/model/camera_source.hpp"

#include "core/capture/recording.hpp"
#include "ui/model/strings.hpp"

#include <poll.h>

namespace framescope::ui {
namespace {

constexpr std::chrono::milliseconds stallTime{3000};

/// An earlier choice is dropped where the new one changes what it was chosen for.
CaptureRequest withChanges(CaptureRequest request, const CaptureRequest& changes) {
    if (changes.input) {
        request = {};
    }
    if (changes.fourcc || changes.size) {
        request.strides.reset();
    }
    if (changes.field) {
        request.size.reset();
    }
    const auto take = [](auto& target, const auto& change) { target = change ? change : target; };
    take(request.input, changes.input);
    take(request.fourcc, changes.fourcc);
    take(request.size, changes.size);
    take(request.strides, changes.strides);
    take(request.field, changes.field);
    take(request.framesPerSecond, changes.framesPerSecond);
    return request;
}

} // namespace

CameraSource::CameraSource(Opener open, const CaptureRequest& request) : m_open(std::move(open)), m_request(request) {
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
        m_request = withChanges(m_request, changes);
        m_wantsStream = m_needsRestart = true;
    });
}

void CameraSource::setControl(std::uint32_t id, const ControlValue& value) {
    post([this, id, value] {
        if (m_device) {
            applyControls(*m_device, [&](const Control& control) {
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
        for (int pass = 0; pass < 2 && m_device; ++pass) {
            applyControls(*m_device, defaultIfChanged);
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
    m_needsRestart =
        m_needsRestart || (m_stream && format && m_state.grant && format->options() != m_state.grant->format.options());
    publish();
}

void CameraSource::step() {
    if (std::exchange(m_needsRestart, false)) {
        restart();
    } else if (m_stream) {
        const Result<Delivery> delivery = m_stream->next(&wake(), static_cast<int>(stallTime.count()));
        delivery ? handle(*delivery) : halt(delivery.error());
    } else if (const short ready = m_device ? m_device->io().wait(POLLPRI, &wake(), noTimeout) : short{POLLERR};
               (ready & POLLHUP) != 0) {
        halt(m_device->error("poll", ENODEV));
    } else if ((ready & POLLPRI) != 0) {
        handle({.events = takeEvents(*m_device)});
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
    if (const bool isStalled = m_stream && now - m_lastFrame >= stallTime; isStalled != m_state.isStalled) {
        m_state.isStalled = isStalled;
        publish();
    }
    if (delivery.events.sourceChanged && m_wantsStream) {
        m_request.size.reset();
        m_request.strides.reset();
        m_request.field.reset();
        m_needsRestart = true;
        onGuiThread([this] {
            emit reported(tr("The source's signal changed, so the stream was restarted to follow it."), false);
        });
    } else if (delivery.events.controlsChanged && m_device) {
        applyControls(*m_device, [](const Control& /*control*/) { return std::nullopt; });
    }
}

Status CameraSource::openAndStream() {
    if (!m_device) {
        FS_TRY(opened, m_open());
        m_device = std::move(opened);
    }
    const Device& device = *m_device;
    FS_TRY(grant, negotiate(device, m_request));
    m_state.grant = grant;
    FS_TRY(stream, Stream::start(device, grant.format));
    m_stream = std::move(stream);
    m_lastFrame = std::chrono::steady_clock::now();
    beginRun(grant.format.options());
    return {};
}

void CameraSource::restart() {
    m_stream.reset();
    m_state.grant.reset();
    const Status status = openAndStream();
    if (m_device) {
        readOffers(*m_device);
    }
    if (!status) {
        // A request that the device can never grant must not block the next start.
        if (status.error().code == ErrorCode::Unsupported || status.error().code == ErrorCode::BadArgument) {
            m_request = {};
        }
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
    m_stream.reset();
    endRecording(problem ? "The stream failed." : "");
    if (problem && problem->code == ErrorCode::Disconnected) {
        // The kernel frees the node's name only once it is closed.
        m_device.reset();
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
    if (!m_stream || !m_device || !m_state.grant) {
        return fail(ErrorCode::Io, "The camera is not streaming. Start it, then record.");
    }
    const DeviceFormat& format = m_state.grant->format;
    const bool readsAsDelivered = reading.layout.format->fourcc == format.fourcc;
    return describeCapture(*m_device, format, readsAsDelivered ? reading.colorimetry : Colorimetry{});
}

} // namespace framescope::ui
