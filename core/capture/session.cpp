#include "core/capture/session.hpp"

#include "core/capture/recording.hpp"
#include "core/capture/report.hpp"

#include <linux/v4l2-controls.h>
#include <poll.h>

namespace framescope {
namespace {

template <class T>
void replaceIfGiven(std::optional<T>& value, const std::optional<T>& change) {
    if (change) {
        value = change;
    }
}

/// A sub-device's events are looked for this often, so that only the video node need be waited on.
constexpr std::chrono::milliseconds subDeviceCheckInterval{200};

/// A phrase for each control that changed along with the sensor's mode.
std::vector<std::string> controlsReset(const ControlList& before, const ControlList& after,
                                       const ControlSettings& settings) {
    std::vector<std::string> phrases;
    for (const Control& control : after.controls) {
        const Control* old = before.find(control.entity, control.id);
        if (old != nullptr && old->value && control.value && old->value != control.value && !control.isReadOnly &&
            !settings.keeps(control)) {
            phrases.push_back(fmt::format("{} from {} to {}", after.nameOf(control), controlValueText(*old->value),
                                          controlValueText(*control.value)));
        }
    }
    return phrases;
}

} // namespace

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
    replaceIfGiven(request.input, changes.input);
    replaceIfGiven(request.fourcc, changes.fourcc);
    replaceIfGiven(request.size, changes.size);
    replaceIfGiven(request.strides, changes.strides);
    replaceIfGiven(request.field, changes.field);
    replaceIfGiven(request.framesPerSecond, changes.framesPerSecond);
    return request;
}

CaptureRequest afterSourceChange(CaptureRequest request) {
    request.size.reset();
    request.strides.reset();
    request.field.reset();
    return request;
}

void CaptureSession::change(const CaptureRequest& changes) {
    m_request = withChanges(m_request, changes);
    // Controls may belong to the input.
    if (changes.input) {
        m_controls.clear();
    }
    if (changes.framesPerSecond) {
        m_controls.forget(V4L2_CID_VBLANK);
    }
}

Status CaptureSession::setControl(const Control& control, const ControlValue& value) {
    FS_CHECK(m_controls.set(*m_camera, control, value));
    // The blanking is the rate, and the later choice counts.
    if (control.id == V4L2_CID_VBLANK) {
        m_request.framesPerSecond.reset();
    }
    return {};
}

Status CaptureSession::open() {
    if (!m_camera) {
        FS_TRY(device, m_open());
        FS_TRY(camera, Camera::of(std::move(device), m_choices));
        FS_CHECK(camera->device().io().checkConnection());
        m_camera = std::move(camera);
    }
    return {};
}

/// Sets the pipeline, the node's format and the rate. Returns the signal.
Result<std::string> CaptureSession::applyRequest() {
    Pipeline* pipeline = m_camera->pipeline();
    CaptureRequest forNode = m_request;
    std::string signal;
    if (pipeline != nullptr) {
        FS_TRY(followed, pipeline->followSignal());
        signal = followed;
        FS_CHECK(pipeline->setUp({m_request.fourcc, m_request.size, m_request.field}));
        if (pipeline->maySetUp()) {
            forNode = {.strides = m_request.strides, .framesPerSecond = m_request.framesPerSecond};
        }
    }
    FS_TRY(negotiated, negotiate(m_camera->device(), forNode, pipeline != nullptr ? Feed::SubDevices : Feed::Own));
    if (pipeline != nullptr) {
        FS_CHECK(pipeline->refresh());
    }
    const std::optional<SensorRate> sensor = m_camera->sensorRate();
    if (m_request.framesPerSecond && sensor && !negotiated.format.framesPerSecond && !m_choices.keepsPipeline) {
        FS_CHECK(pipeline->checkIdle());
        FS_CHECK(sensor->set(*m_request.framesPerSecond));
    }
    return signal.empty() ? negotiated.signal : signal;
}

/// Adds to the remarks whatever of the pipeline or the buffers is beyond our reach.
Status CaptureSession::prepareToStream(std::vector<std::string>& remarks) {
    const Device& device = m_camera->device();
    if (m_choices.marksAllBuffers && !canMarkBuffers(device)) {
        remarks.emplace_back("This device's buffers cannot be marked, since they are not ours to fill.");
    }
    if (!m_camera->pipelineTrouble().empty()) {
        remarks.push_back(m_camera->pipelineTrouble());
    }
    Pipeline* pipeline = m_camera->pipeline();
    if (pipeline == nullptr) {
        return {};
    }
    if (const Status readable = pipeline->checkReadable(); !readable) {
        remarks.push_back(readable.error().message);
    }
    if (m_preparesOffers) {
        pipeline->modes();
    }
    const Status idle = device.habits().streamsOneNodeAtATime ? pipeline->checkIdle() : Status();
    return !idle && idle.error().code == ErrorCode::Busy ? idle : Status();
}

Status CaptureSession::setUpAndStream(const std::vector<std::string>& controlSettings) {
    const Device& device = m_camera->device();
    // Controls may belong to the input.
    if (m_request.input) {
        FS_CHECK(selectInput(device, *m_request.input));
    }
    FS_CHECK(m_controls.beforeFormat(*m_camera, controlSettings));
    FS_TRY(signal, applyRequest());
    FS_TRY(changedLayout, m_controls.afterFormat(*m_camera));
    if (changedLayout) {
        FS_CHECK(applyRequest());
        FS_CHECK(m_controls.afterFormat(*m_camera));
    }
    FS_TRY(format, m_camera->format());
    m_negotiated = {.format = format, .differences = differencesOf(m_request, format), .signal = signal};
    std::vector<std::string>& remarks = m_negotiated->differences;
    FS_CHECK(prepareToStream(remarks));
    Result<std::unique_ptr<Stream>> stream =
        Stream::start(device, format, m_choices.marksAllBuffers ? Marking::Always : Marking::WhileInDoubt, m_holding);
    if (!stream) {
        return fail(explainRefusal(*m_camera, stream.error()));
    }
    m_stream = std::move(*stream);
    std::ranges::move(m_controls.afterStart(*m_camera), std::back_inserter(remarks));
    m_negotiated->predictedRate = m_camera->predictedRate();
    return {};
}

Status CaptureSession::startAndUndoIfItFails(Pipeline& pipeline, const std::vector<std::string>& controlSettings) {
    FS_CHECK(pipeline.refresh());
    pipeline.remember();
    const ControlList found = m_camera->controls();
    Status status = setUpAndStream(controlSettings);
    if (status) {
        std::vector<std::string>& changes = m_negotiated->changes;
        changes = pipeline.maySetUp() ? pipeline.changes() : std::vector<std::string>();
        if (!changes.empty()) {
            std::ranges::move(controlsReset(found, m_camera->controls(), m_controls), std::back_inserter(changes));
        }
        return {};
    }
    if (status.error().code == ErrorCode::Disconnected) {
        return status;
    }
    m_negotiated.reset();
    // While another program streams, no control was set here, and those that have moved are its own doing.
    const ControlList toRestore = pipeline.checkIdle() ? found : ControlList();
    // A flip decides which codes the pads take, and a mode resets the blanking, so the controls go back on both sides.
    restoreControls(*m_camera, toRestore);
    const std::vector<std::string> left = pipeline.restore();
    restoreControls(*m_camera, toRestore);
    if (!left.empty()) {
        status.error().message +=
            fmt::format(" The attempt could not be wholly undone, and has changed {}.", joined(left, "; "));
    }
    return status;
}

Status CaptureSession::start(const std::vector<std::string>& controlSettings) {
    m_stream.reset();
    m_negotiated.reset();
    FS_CHECK(open());
    Pipeline* pipeline = m_camera->pipeline();
    // Where a pipeline cannot be read, a size that it refuses must still not be left on its node.
    const bool isBlind = !m_camera->pipelineTrouble().empty();
    const std::optional<SavedFormat> found = isBlind ? std::optional(SavedFormat(m_camera->device())) : std::nullopt;
    Status status =
        pipeline != nullptr ? startAndUndoIfItFails(*pipeline, controlSettings) : setUpAndStream(controlSettings);
    // Once the link is lost, whatever else was found is only what followed from that.
    if (Status connected = m_camera->device().io().checkConnection(); !connected) {
        m_stream.reset();
        m_negotiated.reset();
        return connected;
    }
    if (status) {
        m_requestThatWorked = m_request;
        return status;
    }
    if (found) {
        found->writeTo(m_camera->device());
        m_negotiated.reset();
        status.error().message += " " + m_camera->pipelineTrouble();
    }
    // A request that the device can never grant must not block the next start. After an undone change, that is as
    // before.
    const ErrorCode code = status.error().code;
    if (code == ErrorCode::Unsupported || code == ErrorCode::BadArgument) {
        m_request = m_requestThatWorked.value_or(CaptureRequest{});
    } else if (pipeline != nullptr && code == ErrorCode::Io && m_requestThatWorked) {
        m_request = *m_requestThatWorked;
    }
    return status;
}

void CaptureSession::close() {
    // It will come back with its defaults, and is to go on as it was.
    if (m_negotiated && m_negotiated->signal.empty()) {
        const DeviceFormat& format = m_negotiated->format;
        m_request.fourcc = format.fourcc;
        m_request.size = format.size;
        m_request.framesPerSecond = format.framesPerSecond;
    }
    m_controls.expectDefaults();
    m_stream.reset();
    m_negotiated.reset();
    m_camera.reset();
}

/// A stopped device still reports its controls, its signal and an unplug.
Result<Delivery> CaptureSession::waitWhileStopped(const Wake* wake, int timeoutMs) {
    const Device& device = m_camera->device();
    const short ready = device.io().wait(POLLPRI, wake, timeoutMs);
    if ((ready & POLLHUP) != 0) {
        return fail(device.absence());
    }
    if ((ready & POLLPRI) != 0) {
        return Delivery{.events = takeEvents(device.io())};
    }
    // Some drivers report an error whenever they are not streaming.
    if (ready != 0) {
        constexpr int noDescriptor = -1;
        waitFor(noDescriptor, 0, wake, timeoutMs);
    }
    return Delivery{};
}

Result<Delivery> CaptureSession::next(const Wake* wake, int timeoutMs) {
    const auto checkMs = static_cast<int>(subDeviceCheckInterval.count());
    const bool hasSubDevices = m_camera->pipeline() != nullptr;
    if (hasSubDevices && (timeoutMs == noTimeout || timeoutMs > checkMs)) {
        timeoutMs = checkMs;
    }
    FS_TRY(delivery, m_stream ? m_stream->next(wake, timeoutMs) : waitWhileStopped(wake, timeoutMs));
    const auto now = std::chrono::steady_clock::now();
    if (hasSubDevices && (!delivery.frame || now - m_lastSubDeviceCheck >= subDeviceCheckInterval)) {
        m_lastSubDeviceCheck = now;
        delivery.events.add(m_camera->takeSubDeviceEvents());
    }
    return std::move(delivery);
}

HealthMeter CaptureSession::newHealthMeter() const {
    HealthMeter meter(m_negotiated.value().format.options(), m_camera->device().habits());
    meter.setPredictedRate(m_negotiated->predictedRate);
    return meter;
}

Sidecar CaptureSession::describe(const Colorimetry& overrides) const {
    ControlList list = m_camera->controls();
    std::erase_if(list.controls, [&](const Control& control) { return !m_controls.isInForce(control); });
    DeviceFormat format = m_negotiated.value().format;
    // A control may have changed the rate since the start.
    format.framesPerSecond = m_camera->format().value_or(format).framesPerSecond;
    return describeCapture(*m_camera, format, list, overrides);
}

} // namespace framescope
