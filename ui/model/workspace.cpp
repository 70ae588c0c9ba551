#include "ui/model/workspace.hpp"

#include "core/codec/probe_text.hpp"
#include "core/store/presets.hpp"
#include "ui/model/strings.hpp"

#include <QFileInfo>

namespace framescope::ui {
namespace {

QString absolutePathOf(const SourceRequest& request) {
    return QFileInfo(fromPath(request.source)).absoluteFilePath();
}

Result<SourceRequest> triedPaste(const std::string& text, const std::string& name) {
    FS_TRY(file, File::inMemory(bytesOf(text), name));
    SourceRequest request{.source = name, .content = std::make_shared<const File>(std::move(file)), .isPasted = true};
    FS_CHECK(openClip(request));
    return request;
}

} // namespace

Workspace::Workspace()
    : m_exporter([this] { return std::vector{m_a.source().request(), m_comparison.b().source().request()}; }) {
    constexpr int noteLifetimeMs = 8000;
    m_reportExpiry.setSingleShot(true);
    m_reportExpiry.setInterval(noteLifetimeMs);
    connect(&m_reportExpiry, &QTimer::timeout, this, [this] { report({}, false); });
    connect(&m_exporter, &Exporter::reported, this, &Workspace::report);
    connect(&m_exporter, &Exporter::progressed, this, &Workspace::noticesChanged);
    connect(&m_cursor, &PixelCursor::changed, this, &Workspace::inspectionChanged);
    connect(this, &Workspace::pictureChanged, this, &Workspace::inspectionChanged);
    connect(this, &Workspace::documentChanged, this, &Workspace::noticesChanged);
    connect(this, &Workspace::inspectionChanged, this, &Workspace::measureForTool);
    connect(&m_view, &ViewOptions::changed, this, &Workspace::measureForTool);
    // Counting every frame of a running source would take a whole core, for figures that change too fast to read.
    constexpr int statisticsRestMs = 125;
    m_statisticsRest.setSingleShot(true);
    m_statisticsRest.setInterval(statisticsRestMs);
    connect(&m_statisticsRest, &QTimer::timeout, this, &Workspace::measureForTool);
    connect(this, &Workspace::documentChanged, this, [this] {
        if (m_statisticsRest.isActive() && !document().isRunning()) {
            measureForTool();
        }
    });
    connect(&m_comparison, &ComparisonModel::changed, this, [this] { setEditsB(m_editsB); });
    connect(&m_a.source(), &SourceModel::closing, this, &Workspace::rememberReading);
    watch(m_a);
    watch(m_comparison.b());
}

Workspace::~Workspace() {
    rememberReading();
}

void Workspace::watch(Document& watched) {
    connect(&watched, &Document::pictureChanged, this, [this] {
        if (const PicturePtr& picture = m_a.picture()) {
            m_viewport.setPictureSize(picture->shown.size());
        }
        emit pictureChanged();
    });
    connect(&watched, &Document::changed, this, &Workspace::documentChanged);
    connect(&watched.source(), &SourceModel::reported, this, &Workspace::report);
    connect(&watched.source(), &SourceModel::changed, this, [this, source = &watched.source()] {
        emit sourceChanged();
        // A driver can also come and go without its node doing so.
        if (source->camera() != nullptr && source->camera()->state().problem) {
            m_cameras.refresh();
        }
    });
}

void Workspace::setEditsB(bool editsB) {
    editsB = editsB && m_comparison.isOn();
    if (std::exchange(m_editsB, editsB) != editsB) {
        emit sourceChanged();
        emit documentChanged();
        emit pictureChanged();
    }
}

void Workspace::open(SourceRequest request, std::int64_t frame) {
    if (request.source.empty()) {
        request.source = "pattern:bars";
    }
    m_pasteTrial.abandon();
    setEditsB(false);
    if (m_comparison.sharesSource()) {
        m_comparison.close();
    }
    // One paste after another is likely from the same camera.
    const bool keepsReading =
        request.isPasted && m_a.source().request().isPasted && request.content != m_a.source().request().content;
    const bool isChosen =
        m_a.reading().reading() != m_a.reading().original() || m_a.source().basis() == LayoutOrigin::Remembered;
    std::optional<Reading> remembered = keepsReading && isChosen ? m_a.reading().reading() : std::nullopt;
    m_a.source().close();
    if (const QString path = absolutePathOf(request);
        !request.content && kindOfSource(request.source) == SourceKind::File && QFileInfo(path).isFile()) {
        m_settings.addRecentFile(path);
        remembered = m_settings.readingOf(path);
    }
    report({}, false);
    m_cursor.reset();
    m_display.reset();
    m_viewport.fit();
    m_a.source().open(request, frame, remembered ? std::optional(FallbackReading{*remembered}) : std::nullopt);
}

void Workspace::reopen(const std::function<void(SourceRequest&)>& change) {
    SourceRequest request = document().source().request();
    change(request);
    m_editsB ? m_comparison.compareWith(request) : open(request);
}

void Workspace::paste(const QString& text) {
    const std::string content = text.toStdString();
    const Result<std::optional<ReadOptions>> layout = parseLayoutText(content);
    if (!layout || *layout) {
        readAs(layout.map([](const std::optional<ReadOptions>& options) { return options.value(); }),
               tr("the pasted text"));
    } else if (text.trimmed().isEmpty()) {
        report(tr("The clipboard has no text. Copy a dump, or the output of v4l2-ctl --get-fmt-video."), true);
    } else {
        // Tried first, since a stray Ctrl+V must not close the source.
        m_pasteTrial.replace([content, name = tr("Pasted text").toStdString()] { return triedPaste(content, name); },
                             [this](const Result<SourceRequest>& request) {
                                 request ? open(*request) : report(toQt(request.error().message), true);
                             });
    }
}

void Workspace::readAs(const Result<ReadOptions>& options, const QString& origin) {
    ReadingModel& model = document().reading();
    const Result<Reading> reading = options.and_then([&](const ReadOptions& given) {
        return (given.reading() ? given : given.over(ReadOptions::stating(model.draft()))).reading();
    });
    if (reading) {
        model.edit([&](Reading& edited) { edited = *reading; });
    }
    report(reading ? tr("The layout is now that of %1. Ctrl+Z undoes it.").arg(origin) : toQt(reading.error().message),
           !reading);
}

void Workspace::rememberReading() {
    const SourceModel& source = m_a.source();
    const ReadingModel& reading = m_a.reading();
    const bool isUsersChoice =
        reading.reading() != reading.original() || source.request().options.reading().has_value();
    if (source.clip() && source.clip()->info().kind == ClipInfo::Kind::RawFile && !source.request().content &&
        reading.reading() && isUsersChoice) {
        m_settings.rememberReading(absolutePathOf(source.request()), reading.reading());
    }
}

void Workspace::startRecording(const QString& path) {
    LiveSource* live = player().source().live();
    const std::optional<Reading>& reading = player().reading().reading();
    if (live == nullptr || !reading) {
        report(tr("Only a running camera or a pipe can be recorded."), true);
    } else if (const Status allowed = m_exporter.checkOutput(toPath(path)); !allowed) {
        report(toQt(allowed.error().message), true);
    } else {
        live->startRecording(toPath(path), *reading);
    }
}

void Workspace::measureForTool() {
    const ViewOptions::Tool tool =
        m_view.page() == ViewOptions::Page::Picture ? m_view.tool() : ViewOptions::Tool::None;
    m_findings.follow(tool == ViewOptions::Tool::Findings ? &document() : nullptr);
    if (!document().isRunning()) {
        m_statisticsRest.stop();
    } else if (m_statisticsRest.isActive() || tool == ViewOptions::Tool::None) {
        return;
    } else {
        m_statisticsRest.start();
    }
    if (tool == ViewOptions::Tool::Histogram || tool == ViewOptions::Tool::Bits) {
        m_statistics.measureDistribution(document().picture(), selection());
    } else if (tool == ViewOptions::Tool::Profiles) {
        m_statistics.measureProfiles(document().picture(), selection(), inspectedPixel());
    }
}

QPoint Workspace::inspectedPixel() const {
    const PicturePtr& picture = m_a.picture();
    return m_cursor.pixelIn(picture ? picture->shown.size() : Size{});
}

std::optional<Region> Workspace::selection() {
    const PicturePtr& picture = document().picture();
    return picture ? m_cursor.selectionIn(picture->shown.size()) : std::nullopt;
}

void Workspace::goTo(QPoint pixel) {
    m_cursor.setPin(pixel);
    m_viewport.reveal(pixel);
}

void Workspace::goToDifference(int direction) {
    if (const std::optional<QPoint> pixel =
            m_comparison.nextDifference(m_cursor.pin().value_or(QPoint(-1, 0)), direction)) {
        goTo(*pixel);
    }
}

void Workspace::movePin(QPoint step) {
    if (const PicturePtr& picture = m_a.picture()) {
        m_cursor.movePin(step, picture->shown.size());
        m_viewport.reveal(inspectedPixel());
    }
}

void Workspace::stepZoom(int steps) {
    m_viewport.reveal(inspectedPixel());
    m_viewport.stepZoom(steps, m_viewport.toScreen(inspectedPixel() + QPointF(0.5, 0.5)));
}

Result<std::string> Workspace::valuesAsText(TextStyle style) {
    if (const std::optional<Region> region = selection()) {
        return regionText(document().picture()->shown, *region, style);
    }
    FS_TRY(probe, document().probe(inspectedPixel()));
    const FrameView& view = document().picture()->shown;
    return style == TextStyle::Table ? probeText(probe, view) : regionText(view, {probe.x, probe.y, 1, 1}, style);
}

Result<std::string> Workspace::readingAsCommand(Tool tool) {
    const PicturePtr& picture = document().picture();
    const SourceModel& source = m_comparison.sharesSource() ? m_a.source() : document().source();
    if (!picture || source.request().source.empty() || source.request().content) {
        return fail(ErrorCode::Unsupported,
                    "This picture has no file or device for a command to read. Save the raw frame, and open that.");
    }
    CommandSubject subject{source.request(), source.kind(), picture->request.reading, picture->fetched.index,
                           picture->fetched.frame};
    if (const std::shared_ptr<const Clip>& clip = source.clip()) {
        const bool isInFirstFile = subject.frameIndex < clip->framesInFirstFile(subject.reading.layout).value_or(0);
        subject.isPlainFile = isInFirstFile && !clip->info().isUnpacked && !subject.frame.ownLayout;
        subject.stated = clip->info().stated;
    } else if (source.camera() != nullptr) {
        subject.deviceReading = source.delivered()
                                    .reading()
                                    .map([](const Reading& each) { return std::optional(each); })
                                    .value_or(std::nullopt);
    } else if (source.pipe() != nullptr) {
        subject.isPlainFile = !source.pipe()->marksFrames();
    }
    return commandFor(tool, subject);
}

bool Workspace::isBusy() const {
    return m_a.isBusy() || m_comparison.isBusy() || m_statistics.isBusy() || m_findings.isBusy() ||
           m_gallery.isBusy() || m_exporter.isBusy() || !m_pasteTrial.isIdle();
}

QList<Notice> Workspace::notices() {
    QList<Notice> notices = m_report ? QList{*m_report} : QList<Notice>();
    if (const std::optional<int> percent = m_exporter.percent()) {
        notices.append({Notice::Level::Note, tr("Saving the picture: %1%. Esc cancels.").arg(*percent)});
    }
    for (const auto& [prefix, side] : {std::pair{tr("A: "), &m_a}, {tr("B: "), &m_comparison.b()}}) {
        for (const Notice& notice : side->notices()) {
            notices.append({notice.level, m_comparison.isOn() ? prefix + notice.text : notice.text});
        }
    }
    return notices;
}

void Workspace::withdraw(const Notice& notice) {
    if (m_report == notice) {
        report({}, false);
    }
}

void Workspace::report(const QString& message, bool isError) {
    m_report.reset();
    m_reportExpiry.stop();
    if (!message.isEmpty()) {
        m_report = {isError ? Notice::Level::Error : Notice::Level::Note, message};
        if (!isError) {
            m_reportExpiry.start();
        }
    }
    emit noticesChanged();
}

} // namespace framescope::ui
