#include "ui/model/sources/camera_stream.hpp"

#include "ui/model/strings.hpp"

namespace framescope::ui {
namespace {

bool differsFromDefault(const Control& control) {
    if (!control.hasDefault() || control.isInactive || !control.value) {
        return false;
    }
    return *control.value != ControlValue(control.defaultValue);
}

} // namespace

CameraStream::CameraStream(Opener open, const CaptureRequest& request, const CameraChoices& choices)
    : m_session(std::move(open), request, choices) {
    m_session.prepareOffers();
    m_session.hold(Holding::newest());
    m_state.marksAllBuffers = choices.marksAllBuffers;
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
    closeRequests();
    post([this, changes] {
        m_session.change(changes);
        m_wantsStream = true;
        m_needsRestart = true;
    });
}

void CameraStream::setControl(const std::string& entity, std::uint32_t id, const ControlValue& value) {
    const std::scoped_lock lock(m_requestMutex);
    if (!m_openRequests) {
        m_openRequests = std::make_shared<ControlRequests>();
        post([this, requests = m_openRequests] {
            closeRequests();
            writeControls(*requests);
        });
    }
    m_openRequests->push_back({entity, id, value});
}

void CameraStream::closeRequests() {
    const std::scoped_lock lock(m_requestMutex);
    m_openRequests.reset();
}

/// A slider that is dragged sends values faster than a link or a slow bus takes them. Only its last one is written.
void CameraStream::writeControls(const ControlRequests& requests) {
    if (m_session.camera() == nullptr) {
        return;
    }
    for (auto request = requests.begin(); request != requests.end(); ++request) {
        const Control* control = m_state.controls.find(request->entity, request->id);
        const auto next = std::next(request);
        const bool isSameNext = next != requests.end() && next->entity == request->entity && next->id == request->id;
        if (control != nullptr && (!isSameNext || control->type != Control::Type::Integer)) {
            writeControl(*control, request->value);
        }
        // One control may change another's range.
        if (!isSameNext) {
            rereadControls();
        }
    }
}

void CameraStream::resetControls() {
    closeRequests();
    post([this] {
        if (m_session.camera() == nullptr) {
            return;
        }
        // Restoring an automatic mode may activate other controls, which the second pass then resets.
        constexpr int passes = 2;
        for (int pass = 0; pass < passes; ++pass) {
            for (const Control& control : m_state.controls.controls) {
                if (differsFromDefault(control)) {
                    writeControl(control, control.defaultValue);
                }
            }
            rereadControls();
        }
        m_session.forgetControls();
    });
}

void CameraStream::markAllBuffers(bool marksAll) {
    post([this, marksAll] {
        m_session.markAllBuffers(marksAll);
        m_state.marksAllBuffers = marksAll;
        m_needsRestart = m_needsRestart || m_session.isStreaming();
        publish();
    });
}

void CameraStream::makeReport() {
    post([this] {
        updateReport();
        publish();
    });
}

void CameraStream::lookForCamera() {
    post([this] {
        const bool isAway =
            m_session.camera() == nullptr && m_state.problem && m_state.problem->code == ErrorCode::Disconnected;
        if (isAway && m_session.open()) {
            m_state.info = m_session.camera()->device().info();
            m_state.problem.reset();
            m_state.isBack = true;
            publish();
        }
    });
}

void CameraStream::updateReport() {
    const Camera* camera = m_session.camera();
    if (camera == nullptr) {
        m_state.report.reset();
        return;
    }
    Attempt attempt{.failure = m_state.problem, .health = snapshot().health};
    if (m_state.negotiated) {
        attempt.changes = m_state.negotiated->changes;
    }
    if (m_state.isStalled) {
        attempt.silentSeconds =
            std::chrono::floor<std::chrono::seconds>(std::chrono::steady_clock::now() - m_lastFrame).count();
    }
    m_state.report = std::make_shared<const CameraReport>(reportOn(*camera, attempt));
}

void CameraStream::writeControl(const Control& control, const ControlValue& value) {
    const Status status = m_session.setControl(control, value);
    if (!status) {
        report(Notice::error(status.error()));
    }
    // While the camera is silent, the report also feeds a notice.
    if (!m_state.isStalled) {
        m_state.report.reset();
    }
    m_needsRestart = m_needsRestart || (status && control.changesLayout && m_session.isStreaming());
}

void CameraStream::rereadControls() {
    const Camera& camera = *m_session.camera();
    ControlList list = camera.controls();
    if (!list.controls.empty()) {
        m_state.controls = std::move(list);
    }
    const Result<DeviceFormat> format = camera.format();
    if (format && m_state.negotiated && m_session.isStreaming()) {
        // A control can change the colorimetry, the Bayer order or the rate under a running stream.
        m_needsRestart = m_needsRestart || format->options() != m_state.negotiated->format.options();
        m_state.negotiated->format.framesPerSecond = format->framesPerSecond;
        m_state.negotiated->predictedRate = camera.predictedRate();
        editHealth([&](HealthMeter& meter) { meter.setPredictedRate(m_state.negotiated->predictedRate); });
    }
    publish();
}

void CameraStream::step() {
    if (m_needsRestart) {
        m_needsRestart = false;
        restart();
        return;
    }
    if (m_session.camera() == nullptr) {
        waitForCommand();
        return;
    }
    // Frames from another machine pile up while a command waits for its answers. They are caught up with at once.
    constexpr std::chrono::milliseconds longestCatchUp{100};
    const auto start = std::chrono::steady_clock::now();
    while (takeDelivery() && !m_needsRestart && std::chrono::steady_clock::now() - start < longestCatchUp) {
    }
}

/// True if more are waiting.
bool CameraStream::takeDelivery() {
    const auto stallMs = static_cast<int>(std::chrono::milliseconds(stallTime).count());
    const Result<Delivery> delivery = m_session.next(&wake(), m_session.isStreaming() ? stallMs : noTimeout);
    if (!delivery) {
        halt(delivery.error());
        return false;
    }
    handle(*delivery);
    return delivery->hasMore;
}

void CameraStream::handle(const Delivery& delivery) {
    const auto now = std::chrono::steady_clock::now();
    if (delivery.frame || delivery.isOnItsWay) {
        m_lastFrame = now;
    }
    if (delivery.frame) {
        deliver(*delivery.frame, delivery.skipped);
    }
    if (delivery.hadEmptyBuffer) {
        editHealth(&HealthMeter::countEmptyBuffer);
    }
    const bool isStalled = m_session.isStreaming() && now - m_lastFrame >= stallTime;
    if (isStalled != m_state.isStalled) {
        m_state.isStalled = isStalled;
        m_state.report.reset();
        if (isStalled) {
            updateReport();
        }
        // If the silence was the link's, the next delivery says so.
        if (m_session.camera()->device().io().checkConnection()) {
            publish();
        }
    }
    if (delivery.events.sourceChanged && m_wantsStream) {
        m_session.followSourceChange();
        m_needsRestart = true;
        report(Notice::note(tr("The camera's signal changed, so the stream was restarted to follow it.")));
    } else if (delivery.events.controlsChanged) {
        rereadControls();
    }
}

void CameraStream::restart() {
    if (m_session.camera() == nullptr) {
        m_state.isOpening = true;
        publish();
    }
    const Status status = m_session.start();
    m_state.isOpening = false;
    m_state.negotiated = m_session.negotiated();
    if (status) {
        m_lastFrame = std::chrono::steady_clock::now();
        beginRun(m_state.negotiated.value().format.options(), m_session.newHealthMeter());
    }
    if (const Camera* camera = m_session.camera()) {
        readOffers(*camera);
    }
    if (!status) {
        halt(status.error());
        return;
    }
    m_state.isStreaming = true;
    m_state.isStalled = false;
    m_state.isBack = false;
    m_state.problem.reset();
    m_state.report.reset();
    publish();
}

void CameraStream::readOffers(const Camera& camera) {
    m_state.info = camera.device().info();
    m_state.sensor = camera.sensorName();
    m_state.inputs = offeredInputs(camera.device());
    m_state.input = currentInput(camera.device());
    m_state.formats = camera.formats();
    if (const Result<DeviceFormat> format = camera.format()) {
        if (!m_state.negotiated) {
            m_state.negotiated = NegotiatedFormat{.format = *format};
        }
        m_state.sizes = camera.sizes(format->fourcc);
        m_state.rates = camera.rates(format->fourcc, format->size);
    }
    m_state.controls = camera.controls();
    camera.watchControls(m_state.controls);
}

void CameraStream::halt(const std::optional<Error>& problem) {
    m_session.stop();
    endRecording(problem ? "The stream failed." : "");
    if (problem && problem->code == ErrorCode::Disconnected) {
        m_session.close();
        m_state = {.marksAllBuffers = m_state.marksAllBuffers};
    } else if (m_session.camera() != nullptr && !problem) {
        // Those that were fixed while streaming are free again.
        m_state.controls = m_session.camera()->controls();
    }
    m_state.isStreaming = false;
    m_state.isStalled = false;
    m_state.isBack = false;
    m_state.problem = problem;
    m_state.report.reset();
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
    const bool readsAsDelivered = reading.layout.format == m_state.negotiated->format.storedFormat();
    return m_session.describe(readsAsDelivered ? reading.colorimetry : Colorimetry{});
}

} // namespace framescope::ui
