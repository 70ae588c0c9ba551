#include "ui/model/workspace.hpp"

#include "core/source/pictures/picture.hpp"
#include "core/source/raw_export.hpp"
#include "ui/model/strings.hpp"

#include <QFileInfo>

namespace framescope::ui {
namespace {

QString absolutePathOf(const SourceRequest& request) {
    return QFileInfo(fromPath(request.source)).absoluteFilePath();
}

} // namespace

Workspace::Workspace() : m_document(m_display, m_viewport) {
    constexpr int noteLifetimeMs = 8000;
    m_reportExpiry.setSingleShot(true);
    m_reportExpiry.setInterval(noteLifetimeMs);
    connect(&m_reportExpiry, &QTimer::timeout, this, [this] { report({}, false); });
    connect(&m_document, &Document::pictureChanged, this, [this] {
        if (const PicturePtr& picture = m_document.picture()) {
            m_viewport.setPictureSize(picture->shown.size());
        }
        emit pictureChanged();
        emit inspectionChanged();
    });
    connect(&m_cursor, &PixelCursor::changed, this, &Workspace::inspectionChanged);
    connect(&m_document, &Document::changed, this, &Workspace::documentChanged);
    connect(&m_document, &Document::changed, this, &Workspace::noticesChanged);
    connect(&m_document.source(), &SourceModel::reported, this, &Workspace::report);
    connect(&m_document.source(), &SourceModel::closing, this, &Workspace::rememberReading);
    connect(&m_document.source(), &SourceModel::changed, this, [this] {
        emit sourceChanged();
        // A driver can also come and go without its node doing so.
        if (const CameraSource* camera = m_document.source().camera(); camera != nullptr && camera->state().problem) {
            m_cameras.refresh();
        }
    });
}

Workspace::~Workspace() {
    rememberReading();
}

void Workspace::open(SourceRequest request, std::int64_t frame) {
    if (request.source.empty()) {
        request.source = "pattern:bars";
    }
    m_document.source().close();
    std::optional<Reading> remembered;
    if (const QString path = absolutePathOf(request);
        kindOfSource(request.source) == SourceKind::File && QFileInfo(path).isFile()) {
        m_settings.addRecentFile(path);
        remembered = m_settings.readingOf(path);
    }
    report({}, false);
    m_cursor.reset();
    m_display.reset();
    m_viewport.fit();
    m_document.source().open(request, frame, remembered);
}

void Workspace::rememberReading() {
    const SourceModel& source = m_document.source();
    const ReadingModel& reading = m_document.reading();
    const bool isUsersChoice =
        reading.reading() != reading.original() || source.request().options.reading().has_value();
    if (source.clip() && source.clip()->info().kind == ClipInfo::Kind::RawFile && reading.reading() && isUsersChoice) {
        m_settings.rememberReading(absolutePathOf(source.request()), reading.reading());
    }
}

QPoint Workspace::inspectedPixel() const {
    const PicturePtr& picture = m_document.picture();
    return m_cursor.pixelIn(picture ? picture->shown.size() : Size{});
}

void Workspace::goTo(QPoint pixel) {
    m_cursor.setPin(pixel);
    m_viewport.reveal(pixel);
}

void Workspace::movePin(QPoint step) {
    if (const PicturePtr& picture = m_document.picture()) {
        m_cursor.movePin(step, picture->shown.size());
        m_viewport.reveal(inspectedPixel());
    }
}

void Workspace::stepZoom(int steps) {
    m_viewport.reveal(inspectedPixel());
    m_viewport.stepZoom(steps, m_viewport.toScreen(inspectedPixel() + QPointF(0.5, 0.5)));
}

Status Workspace::checkOutput(const Path& path) {
    const std::string& source = m_document.source().request().source;
    FS_CHECK(checkNotSameFile(source, path));
    return checkNotSameFile(sidecarPathOf(source), path);
}

void Workspace::save(const QString& path, std::function<Status(const Path&)> write) {
    if (const Status allowed = checkOutput(toPath(path)); !allowed) {
        report(toQt(allowed.error().message), true);
        return;
    }
    m_saves.append([write = std::move(write), target = toPath(path)] { return write(target); },
                   [this, path](const Status& status) {
                       report(status ? tr("Saved %1.").arg(toQt(inQuotes(toPath(path)))) : toQt(status.error().message),
                              !status);
                   });
}

void Workspace::savePicture(const PicturePtr& picture, const QString& path, int depth) {
    save(path, [picture, depth](const Path& target) -> Status {
        const std::optional<PictureType> type = pictureTypeOf(target);
        if (!type) {
            return fail(ErrorCode::BadArgument, "{} was not saved. End its name in .png, .tiff or .ppm.",
                        inQuotes(target.string()));
        }
        return writePicture(target, picture->shown, {*type, depth, picture->display});
    });
}

void Workspace::saveRaw(const PicturePtr& picture, const QString& path) {
    save(path, [picture](const Path& target) {
        // A compressed frame is saved as it came, not as decoded.
        return picture->request.convertTo != nullptr
                   ? saveRawFrame(target, picture->shown.frame(), picture->shown.reading())
                   : saveRawFrame(target, picture->fetched.frame, picture->request.reading);
    });
}

void Workspace::startRecording(const QString& path) {
    LiveSource* live = m_document.source().live();
    const std::optional<Reading>& reading = m_document.reading().reading();
    if (live == nullptr || !reading) {
        report(tr("Only a running camera or a pipe can be recorded."), true);
    } else if (const Status allowed = checkOutput(toPath(path)); !allowed) {
        report(toQt(allowed.error().message), true);
    } else {
        live->startRecording(toPath(path), *reading);
    }
}

QList<Notice> Workspace::notices() const {
    return (m_report ? QList{*m_report} : QList<Notice>()) + m_document.notices();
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
