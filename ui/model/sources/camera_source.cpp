#include "ui/model/sources/camera_source.hpp"

#include "core/analysis/assume.hpp"
#include "core/input/remote_address.hpp"
#include "ui/model/sources/source_notices.hpp"
#include "ui/model/strings.hpp"

namespace framescope::ui {
namespace {

/// A new size changes every pad, which is too much for a notice. The Pipeline page lists them all.
QString changesText(const std::vector<std::string>& changes) {
    const QString first =
        CameraSource::tr("The pipeline was set up, and is left so. Changed %1").arg(toQt(changes.front()));
    return changes.size() == 1 ? first + '.'
                               : CameraSource::tr("%1, and %2 more.").arg(first, QString::number(changes.size() - 1));
}

} // namespace

CameraSource::CameraSource(const SourceRequest& request, CameraStream::Opener opener, Timeline& timeline,
                           ReadingModel& reading)
    : Source(request), m_reading(&reading),
      m_stream(
          std::make_unique<CameraStream>(std::move(opener), CaptureRequest::from(request.options), request.camera)) {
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
    // After an unplug it may have come back under another name.
    const std::optional<DeviceInfo>& info = m_stream->state().info;
    return titleOfPath(info ? info->path : request().source);
}

QString CameraSource::description() const {
    const std::optional<DeviceInfo>& info = m_stream->state().info;
    if (!info) {
        return {};
    }
    const QString text = info->isMultiPlanar ? tr("%1, %2, multi-planar") : tr("%1, %2");
    const std::string& sensor = m_stream->state().sensor;
    return text.arg(toQt(sensor.empty() ? info->card : sensor), toQt(info->bus));
}

Notice::Offer CameraSource::offerAfterProblem() const {
    if (m_stream->state().info) {
        return Notice::Offer::ShowReport;
    }
    // A local camera is looked for whenever something is plugged in. Nothing tells when another machine is back.
    if (!isRemote(request().source)) {
        return Notice::Offer::Nothing;
    }
    return m_delivered ? Notice::Offer::Resume : Notice::Offer::TryAgain;
}

QList<Notice> CameraSource::notices() const {
    const CameraState& state = m_stream->state();
    if (state.isOpening && isRemote(request().source)) {
        return {Notice::note(tr("Connecting to %1…").arg(title()))};
    }
    QList<Notice> notices;
    if (state.problem) {
        notices << Notice::error(*state.problem).offering(offerAfterProblem());
    }
    if (state.isBack) {
        notices << Notice::note(tr("The camera is back, as %1.").arg(title())).offering(Notice::Offer::Resume);
    }
    if (state.isStalled) {
        const QString silence =
            tr("The device is streaming, but no frame has come for %1 seconds.").arg(CameraStream::stallTime.count());
        const bool hasCause = state.report && !state.report->causes.empty();
        notices << Notice::warning(sentences({silence, hasCause ? toQt(state.report->causes.front()) : QString()}))
                       .offering(Notice::Offer::ShowReport);
    }
    if (state.negotiated && !state.negotiated->changes.empty()) {
        notices << Notice::note(changesText(state.negotiated->changes)).offering(Notice::Offer::ShowPipeline);
    }
    appendNotices(notices, Notice::Level::Warning, state.controls.warnings);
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
    if (const std::optional<DeviceInfo>& info = m_stream->state().info;
        info && kindOfSource(info->path) == SourceKind::Device) {
        subject.request.source = info->path;
    }
    if (const Result<Reading> reading = m_delivered.value_or(ReadOptions{}).reading()) {
        subject.deviceReading = *reading;
    }
}

} // namespace framescope::ui
