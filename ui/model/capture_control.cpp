#include "ui/model/capture_control.hpp"

#include "ui/model/sources/camera_stream.hpp"
#include "ui/model/sources/live_stream.hpp"
#include "ui/model/strings.hpp"

namespace framescope::ui {

bool CaptureControl::isRunning() const {
    const LiveStream* live = source().live();
    return live != nullptr && live->isRunning();
}

void CaptureControl::toggleStreaming() {
    CameraStream* camera = source().camera();
    if (camera == nullptr) {
        return;
    }
    if (camera->isRunning()) {
        camera->stop();
    } else {
        camera->start();
    }
}

void CaptureControl::resetControls() {
    if (CameraStream* camera = source().camera()) {
        camera->resetControls();
    }
}

bool CaptureControl::marksAllBuffers() const {
    return hasCamera() && source().camera()->state().marksAllBuffers;
}

void CaptureControl::toggleMarking() {
    if (CameraStream* camera = source().camera()) {
        camera->markAllBuffers(!marksAllBuffers());
    }
}

bool CaptureControl::isRecording() const {
    const Timeline& timeline = m_active->player().timeline();
    return timeline.liveSnapshot().recording.has_value();
}

void CaptureControl::startRecording(const QString& path) {
    LiveStream* live = source().live();
    const std::optional<Reading>& reading = m_active->player().reading().reading();
    if (live == nullptr || !reading) {
        m_notices->report(Notice::error(QObject::tr("Only a running camera or a pipe can be recorded.")));
        return;
    }
    const Status allowed = m_exporter->checkOutput(toPath(path));
    if (!allowed) {
        m_notices->report(Notice::error(allowed.error()));
        return;
    }
    live->startRecording(toPath(path), *reading);
}

void CaptureControl::stopRecording() {
    if (LiveStream* live = source().live()) {
        live->stopRecording();
    }
}

} // namespace framescope::ui
