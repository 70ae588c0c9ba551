#include "ui/model/source_model.hpp"

#include "core/capture/camera_list.hpp"
#include "ui/model/sources/camera_source.hpp"
#include "ui/model/sources/derived_source.hpp"
#include "ui/model/sources/file_source.hpp"
#include "ui/model/sources/pattern_source.hpp"
#include "ui/model/sources/pipe_source.hpp"

#include <QPointer>

namespace framescope::ui {

void SourceModel::close() {
    emit closing();
    // The timeline lets go of the source's stream before that is destroyed.
    m_timeline->clear();
    m_source = std::make_unique<NoSource>();
    m_reading->clear();
    emit changed();
}

void SourceModel::adopt(std::unique_ptr<Source> source) {
    m_source = std::move(source);
    connect(m_source.get(), &Source::changed, this, &SourceModel::changed);
    connect(m_source.get(), &Source::reported, this, &SourceModel::reported);
    emit changed();
}

void SourceModel::open(SourceRequest request, std::int64_t frame, const std::optional<FallbackReading>& fallback) {
    const SourceKind kind = request.content ? SourceKind::File : kindOfSource(request.source);
    switch (kind) {
    case SourceKind::File:
        close();
        m_timeline->seek(frame);
        adopt(std::make_unique<FileSource>(request, fallback, *m_timeline, *m_reading));
        break;
    case SourceKind::Pattern:
        close();
        m_timeline->seek(frame);
        adopt(std::make_unique<PatternSource>(request, *m_timeline, *m_reading));
        break;
    case SourceKind::Pipe: openPipe(request); break;
    case SourceKind::Device: openCamera(request, cameraOpener(request.source)); break;
    }
}

void SourceModel::openPipe(const SourceRequest& request) {
    close();
    auto pipe = std::make_unique<PipeSource>(request, *m_timeline, *m_reading);
    const auto replaceWithFile = [this, ended = QPointer<PipeSource>(pipe.get())](const SourceRequest& file) {
        // The user may have opened something else meanwhile.
        if (!ended.isNull()) {
            open(file);
        }
    };
    // The connection is queued because the pipe must not be destroyed inside its own signal.
    connect(pipe.get(), &PipeSource::becameFile, this, replaceWithFile, Qt::QueuedConnection);
    adopt(std::move(pipe));
}

void SourceModel::openCamera(SourceRequest request, CaptureSession::Opener opener) {
    close();
    adopt(std::make_unique<CameraSource>(request, std::move(opener), *m_timeline, *m_reading));
}

void SourceModel::openDerived(const QString& title, std::shared_ptr<const Clip> clip, const Reading& reading) {
    close();
    adopt(std::make_unique<DerivedSource>(title, std::move(clip), reading, *m_timeline, *m_reading));
}

} // namespace framescope::ui
