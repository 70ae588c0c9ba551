#include "ui/model/sources/camera_source.hpp"

#include "core/analysis/assume.hpp"
#include "ui/model/sources/source_notices.hpp"
#include "ui/model/strings.hpp"

namespace framescope::ui {

CameraSource::CameraSource(const SourceRequest& request, CameraStream::Opener opener, Timeline& timeline,
                           ReadingModel& reading)
    : Source(request), m_reading(&reading),
      m_stream(std::make_unique<CameraStream>(std::move(opener), CaptureRequest::from(request.options))) {
    connect(m_stream.get(), &CameraStream::stateChanged, this, &Source::changed);
    connect(m_stream.get(), &CameraStream::reported, this, &Source::reported);
    connect(&timeline, &Timeline::runBegan, this, &CameraSource::adoptFormat);
    timeline.setLive(m_stream.get(), Timeline::Offset::WithinEachFrame);
}

void CameraSource::adoptFormat(const ReadOptions& delivered) {
    if (m_delivered == delivered) {
        return;
    }
    m_delivered = delivered;
    // The driver has had its say on the format and the size that were asked for.
    SourceRequest rest = request();
    rest.options = withoutCaptureRequests(request().options);
    rest.typed = withoutCaptureRequests(request().typedOptions());
    const ClipInfo info{.stated = delivered, .marksFrames = true};
    const LayoutChoice choice = chooseLayout(rest, info);
    const Reading reading = assumeReading(choice.options, 0);
    setInitial({.reading = reading, .origin = choice.origin});
    m_optionNotices = noticesOnOptions(rest, info, reading);
    m_reading->resetKeepingConversion(reading);
    emit changed();
}

QString CameraSource::title() const {
    return titleOfPath(request().source);
}

QString CameraSource::description() const {
    const std::optional<DeviceInfo>& info = m_stream->state().info;
    if (!info) {
        return {};
    }
    const QString text = info->isMultiPlanar ? tr("%1, %2, multi-planar") : tr("%1, %2");
    return text.arg(toQt(info->card), toQt(info->bus));
}

QList<Notice> CameraSource::notices() const {
    const CameraState& state = m_stream->state();
    QList<Notice> notices;
    if (state.problem) {
        notices << Notice::error(*state.problem);
    }
    if (state.isStalled) {
        notices << Notice::warning(
            tr("The device is streaming, but no frame has come for %1 seconds. Check the sensor, "
               "its signal and its trigger.")
                .arg(CameraStream::stallTime.count()));
    }
    if (state.negotiated && !state.negotiated->differences.empty()) {
        notices << Notice::warning(toQt(joined(state.negotiated->differences, " ")));
    }
    if (state.negotiated && state.isStreaming && layoutOrigin() == LayoutOrigin::Assumed) {
        notices << Notice::warning(
            tr("framescope cannot read %1. Its bytes can be recorded, and are shown as the format chosen above.")
                .arg(toQt(nameOfFourcc(state.negotiated->format.fourcc))));
    }
    if (m_reading->isAsOpened()) {
        notices += m_optionNotices;
    }
    return notices;
}

void CameraSource::completeCommand(CommandSubject& subject) const {
    if (const Result<Reading> reading = m_delivered.value_or(ReadOptions{}).reading()) {
        subject.deviceReading = *reading;
    }
}

} // namespace framescope::ui
