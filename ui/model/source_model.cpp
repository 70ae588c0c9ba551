#include "ui/model/source_model.hpp"

#include "core/analysis/assume.hpp"
#include "core/format/relation.hpp"
#include "core/input/pattern.hpp"
#include "core/open/option_checks.hpp"
#include "ui/model/strings.hpp"

#include <QLocale>

namespace framescope::ui {

namespace {

/// The window goes on where a subcommand would refuse, since the user can change the reading there.
QList<Notice> noticesOnLayout(const SourceRequest& request, const Clip& clip, const Reading& reading,
                              LayoutOrigin origin) {
    QList<Notice> notices;
    if (const std::optional<std::string> leftOver = leftOverWarning(clip, reading.layout, origin)) {
        notices.append({Notice::Level::Warning, toQt(*leftOver)});
    }
    const bool reinterpretsPicture =
        clip.info().kind == ClipInfo::Kind::Picture && !reading.layout.format->isCompressed();
    const Result<std::vector<std::string>> notes =
        checkOptions(request, reinterpretsPicture ? ClipInfo{} : clip.info(), reading);
    if (!notes) {
        notices.append({Notice::Level::Warning, toQt(notes.error().message)});
    }
    for (const std::string& note : notes.value_or(std::vector<std::string>())) {
        notices.append({Notice::Level::Note, toQt(note)});
    }
    if (request.typedOptions().frameSize && clip.info().marksFrames) {
        notices.append(
            {Notice::Level::Note,
             SourceModel::tr("The frame size has no effect, since the file says itself where each frame starts.")});
    }
    return notices;
}

} // namespace

SourceModel::SourceModel(Timeline& timeline, ReadingModel& reading) : m_timeline(&timeline), m_reading(&reading) {
    constexpr int slowOpeningMs = 700;
    m_slowOpening.setSingleShot(true);
    m_slowOpening.setInterval(slowOpeningMs);
    connect(&m_slowOpening, &QTimer::timeout, this, [this] {
        if (isOpening()) {
            emit changed();
        }
    });
    connect(m_timeline, &Timeline::runBegan, this, &SourceModel::adoptDelivered);
    connect(m_reading, &ReadingModel::changed, this, [this] {
        if (const std::optional<Reading>& valid = m_reading->reading(); valid && m_live) {
            m_live->follow(valid->layout);
        }
    });
}

SourceModel::~SourceModel() = default;

void SourceModel::close() {
    emit closing();
    m_jobs.abandon();
    m_timeline->clear();
    m_live.reset();
    m_watch.reset();
    m_clip.reset();
    m_stated.reset();
    m_problem.reset();
    m_request = {};
    m_derivedTitle.clear();
    m_kind = SourceKind::File;
    m_basis = LayoutOrigin::Stated;
    m_guesses = {};
    m_layoutNotices.clear();
    m_omissions.clear();
    m_length = 0;
    m_reading->clear();
    emit changed();
}

void SourceModel::open(const SourceRequest& request, std::int64_t frame,
                       const std::optional<FallbackReading>& fallback) {
    const SourceKind kind = request.content ? SourceKind::File : kindOfSource(request.source);
    if (kind == SourceKind::Device) {
        openCamera(request, [path = request.source] { return Device::open(path); });
        return;
    }
    close();
    m_request = request;
    m_kind = kind;
    m_fallback = fallback;

    if (kind == SourceKind::Pipe) {
        openPipe();
    } else {
        if (kind == SourceKind::File && !request.content) {
            m_watch = std::make_unique<FileWatch>(request.source);
            connect(m_watch.get(), &FileWatch::changed, this, &SourceModel::loadClip);
        }
        m_timeline->seek(frame);
        loadClip();
    }
    emit changed();
}

void SourceModel::openCamera(const SourceRequest& request, CameraSource::Opener opener) {
    close();
    m_request = request;
    m_kind = SourceKind::Device;
    adoptLive(std::make_unique<CameraSource>(std::move(opener), CaptureRequest::from(request.options)));
    emit changed();
}

void SourceModel::openDerived(const QString& title, std::shared_ptr<const Clip> clip, const Reading& reading) {
    close();
    m_derivedTitle = title;
    m_reading->reset(reading);
    m_timeline->setClip(std::move(clip));
    emit changed();
}

void SourceModel::reload() {
    if (CameraSource* source = camera()) {
        source->start();
    } else if (m_kind != SourceKind::Pipe && !m_request.source.empty()) {
        loadClip();
    }
}

void SourceModel::stopOpening() {
    m_jobs.abandon();
    m_problem = Error{ErrorCode::Cancelled, tr("Opening was stopped. File > Reload tries again.").toStdString()};
    emit changed();
}

Result<SourceModel::OpenedClip> SourceModel::openAndSettle(const SourceRequest& request,
                                                           const std::optional<FallbackReading>& fallback,
                                                           bool mayGuess) {
    FS_TRY(clip, openClip(request));
    std::error_code problem;
    const auto length = static_cast<std::int64_t>(std::filesystem::file_size(request.source, problem));
    OpenedClip opened{.clip = clip, .length = problem ? 0 : length};
    opened.length = request.content ? request.content->size() : opened.length;
    const auto [options, origin] = chooseLayout(request, clip->info(), fallback);
    opened.basis = origin;
    if (mayGuess && opened.basis == LayoutOrigin::Assumed &&
        (clip->info().kind == ClipInfo::Kind::RawFile || clip->info().kind == ClipInfo::Kind::Container)) {
        opened.guesses = guessReadings(*clip, options);
    }
    const bool isGuessed = !opened.guesses.readings.empty();
    opened.basis = isGuessed ? LayoutOrigin::Guessed : opened.basis;
    opened.reading = isGuessed ? opened.guesses.readings.front().reading
                               : assumeReading(options, clip->bytes() ? clip->bytes()->length : 0);
    opened.layoutNotices = noticesOnLayout(request, *clip, opened.reading, opened.basis);
    opened.omissions = clip->omissionsUnder(opened.reading.layout);
    return opened;
}

void SourceModel::loadClip() {
    m_slowOpening.start();
    // A file that is rewritten keeps its reading, so it is guessed only until it has had bytes.
    m_jobs.replace([request = m_request, fallback = m_fallback,
                    mayGuess = m_length == 0] { return openAndSettle(request, fallback, mayGuess); },
                   [this](const Result<OpenedClip>& opened) {
                       adoptClip(opened);
                       emit changed();
                   });
}

void SourceModel::adoptReading(const OpenedClip& opened) {
    m_basis = opened.basis;
    m_guesses = opened.guesses;
    m_reading->reset(opened.reading);
}

void SourceModel::adoptClip(const Result<OpenedClip>& opened) {
    // A file that has gone keeps its picture: its bytes are still open.
    m_problem = opened ? std::nullopt : std::optional(opened.error());
    if (!opened) {
        return;
    }
    const ClipInfo& info = opened->clip->info();
    const bool isFirst = !m_clip;
    const bool wasEmpty = std::exchange(m_length, opened->length) == 0 && !m_reading->canUndo();
    m_clip = opened->clip;
    m_layoutNotices = opened->layoutNotices;
    m_omissions = opened->omissions;
    if (std::exchange(m_stated, info.stated) != info.stated || wasEmpty) {
        adoptReading(*opened);
    }
    m_timeline->setClip(m_clip);
    if (isFirst) {
        constexpr double usualRate = 30;
        m_timeline->setRate(info.framesPerSecond.value_or(usualRate));
        m_timeline->setPlaying(m_kind == SourceKind::Pattern);
    }
}

void SourceModel::openPipe() {
    Result<PipeReader> reader = PipeReader::open(m_request.source);
    if (!reader) {
        m_problem = reader.error();
        return;
    }
    auto source = std::make_unique<PipeSource>(std::move(*reader), m_request);
    connect(source.get(), &PipeSource::kept, this, &SourceModel::openKept);
    adoptLive(std::move(source));
    m_basis = m_request.options.reading() ? LayoutOrigin::Stated : LayoutOrigin::Assumed;
    m_reading->reset(assumeReading(m_request.options, 0));
}

/// A pipe that has ended becomes a file. One that goes on is cut by the layout that its start suggests.
void SourceModel::openKept(SourceRequest request) {
    if (const std::optional<Reading>& chosen = m_reading->reading(); chosen && m_reading->canUndo()) {
        request.options = ReadOptions::stating(*chosen);
    }
    m_jobs.replace([request] { return openAndSettle(request, std::nullopt, true); },
                   [this, request](const Result<OpenedClip>& opened) {
                       if (request.isCutOff) {
                           if (opened) {
                               adoptReading(*opened);
                           }
                           pipe()->startCutting();
                       } else {
                           m_timeline->clear();
                           m_live.reset();
                           m_request = request;
                           m_kind = SourceKind::File;
                           adoptClip(opened);
                       }
                       emit changed();
                   });
}

void SourceModel::adoptLive(std::unique_ptr<LiveSource> live) {
    m_live = std::move(live);
    connect(m_live.get(), &LiveSource::stateChanged, this, &SourceModel::changed);
    connect(m_live.get(), &LiveSource::reported, this, &SourceModel::reported);
    m_timeline->setLive(m_live.get(), m_kind == SourceKind::Device);
}

void SourceModel::adoptDelivered(const ReadOptions& delivered) {
    if (std::exchange(m_stated, delivered) == delivered) {
        return;
    }
    m_basis = delivered.format != nullptr ? LayoutOrigin::Stated : LayoutOrigin::Assumed;
    const ReadingModel::Mode mode = m_reading->mode();
    const Format* convertTo = m_reading->convertTo();
    m_reading->reset(assumeReading(withoutCaptureRequests(m_request.options).over(delivered), 0));
    m_reading->setMode(mode);
    if (convertTo != nullptr) {
        m_reading->chooseFormat(*convertTo);
    }
    emit changed();
}

QString SourceModel::title() const {
    const std::string& source = m_request.source;
    if (source.empty()) {
        return m_derivedTitle;
    }
    if (m_kind == SourceKind::Pattern) {
        const Result<Pattern> pattern = parsePattern(source);
        return tr("Pattern: %1")
            .arg(toQt(pattern ? std::string(choiceFor(patternChoices, *pattern).label) : printable(source)));
    }
    if (source == "-") {
        return tr("Standard input");
    }
    return toQt(printable(m_kind == SourceKind::File ? Path(source).filename().string() : source));
}

QString SourceModel::description() const {
    if (const CameraSource* source = camera()) {
        const std::optional<DeviceInfo>& info = source->state().info;
        return info ? toQt(fmt::format("{}, {}{}", info->card, info->bus, info->isMultiPlanar ? ", multi-planar" : ""))
                    : QString();
    }
    if (m_kind == SourceKind::Pipe) {
        return tr("A live pipe, cut into frames by the layout");
    }
    if (!m_clip) {
        return {};
    }
    QString text = toQt(m_clip->info().origin);
    if (m_kind == SourceKind::File && !m_clip->info().isUnpacked) {
        text += tr(", %1 bytes").arg(QLocale(QLocale::English).toString(static_cast<qlonglong>(m_length)));
    }
    switch (m_basis) {
    case LayoutOrigin::FileName: return text + tr(". The format or size is from its name.");
    case LayoutOrigin::Remembered: return text + tr(". Opened as you last read it.");
    case LayoutOrigin::SameAsA: return text + tr(". Assumed to be laid out as A is.");
    default: return text;
    }
}

QList<Notice> SourceModel::liveNotices() const {
    using enum Notice::Level;
    QList<Notice> notices;
    if (const PipeSource* source = pipe()) {
        for (const std::string& warning : source->warnings()) {
            notices.append({Warning, toQt(warning)});
        }
        if (!source->lastOmission().empty()) {
            notices.append({Warning, toQt(source->lastOmission())});
        }
        if (source->problem()) {
            notices.append({Error, toQt(source->problem()->message)});
        } else if (!source->isRunning()) {
            notices.append({Note, tr("The pipe has ended. Step back to see its last frames.")});
        } else if (source->phase() == PipeSource::Phase::Sampling) {
            notices.append({Note, tr("Waiting for the start of the pipe, to guess its layout.")});
        } else if (source->phase() == PipeSource::Phase::Spooling) {
            notices.append(
                {Note, tr("The pipe starts like text, gzip data, a picture or a NumPy array, so it is shown once it "
                          "has ended. If it is raw frames, add --raw.")});
        }
    }
    const CameraSource* source = camera();
    if (source == nullptr) {
        return notices;
    }
    const CameraState& state = source->state();
    if (state.problem) {
        notices.append({Error, toQt(state.problem->message)});
    }
    if (state.isStalled) {
        notices.append({Warning, tr("The device is streaming, but no frame has come for 3 seconds. Check the sensor, "
                                    "its signal and its trigger.")});
    }
    if (state.grant && !state.grant->differences.empty()) {
        notices.append({Warning, toQt(joined(state.grant->differences, " "))});
    }
    if (state.grant && state.isStreaming && m_basis == LayoutOrigin::Assumed) {
        notices.append(
            {Warning,
             tr("framescope cannot read %1. Its bytes can be recorded, and are shown as the format chosen above.")
                 .arg(toQt(nameOfFourcc(state.grant->format.fourcc)))});
    }
    return notices;
}

QList<Notice> SourceModel::notices() const {
    using enum Notice::Level;
    QList<Notice> notices = liveNotices();
    if (m_problem) {
        notices.append({m_problem->code == ErrorCode::Cancelled ? Note : Error, toQt(m_problem->message)});
    }
    if (isOpening() && !m_clip && !m_live && !m_slowOpening.isActive()) {
        notices.append({Note, tr("Opening %1. Esc stops.").arg(title())});
    }
    if (m_clip) {
        const ClipInfo& info = m_clip->info();
        if (info.sidecarProblem) {
            notices.append({Error, toQt(info.sidecarProblem->message)});
        }
        for (const std::string& warning : info.warnings) {
            notices.append({Warning, toQt(warning)});
        }
        for (const std::string& omission : m_omissions) {
            notices.append({Warning, toQt(omission)});
        }
        if (m_reading->draft() == m_reading->original()) {
            notices += m_layoutNotices;
        }
        for (const std::string& note : info.notes) {
            notices.append({Note, toQt(note)});
        }
        if (!info.nameDoubt.empty() && m_basis != LayoutOrigin::Remembered) {
            notices.append({Note, toQt(trimmed(info.nameDoubt))});
        }
    }
    const bool isWaiting = pipe() != nullptr && pipe()->phase() != PipeSource::Phase::Cutting;
    if ((m_basis == LayoutOrigin::Assumed || m_basis == LayoutOrigin::Guessed) && m_kind != SourceKind::Device &&
        !isWaiting && m_reading->draft().layout == m_reading->original().layout) {
        notices.append(basisNotice());
    }
    return notices;
}

Notice SourceModel::basisNotice() const {
    const Layout& layout = m_reading->original().layout;
    const QString name = toQt(layout.format->name) + ' ' + toQt(toText(layout.size));
    if (m_basis == LayoutOrigin::Guessed && m_request.options.format != nullptr) {
        return {Notice::Level::Note, tr("The size %1 is a guess from the bytes.").arg(toQt(toText(layout.size)))};
    }
    if (m_basis == LayoutOrigin::Guessed) {
        const Format* exchanged = exchangedAmong(guesses().front().sameAs, *layout.format);
        return {Notice::Level::Note,
                tr("%1 is a guess from the bytes.").arg(name) +
                    (exchanged != nullptr
                         ? tr(" If the colours are exchanged, it is %1, which the bytes cannot tell apart.")
                               .arg(toQt(exchanged->name))
                         : QString())};
    }
    return {Notice::Level::Note,
            tr("The source does not give its whole layout, so %1 is assumed. Set the format and the size above. %2")
                .arg(name, toQt(m_guesses.verdict))
                .trimmed()};
}

} // namespace framescope::ui
