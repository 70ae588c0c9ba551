#include "ui/model/workspace.hpp"

#include "core/input/remote_address.hpp"
#include "ui/model/reading_memory.hpp"
#include "ui/model/sources/camera_stream.hpp"

namespace framescope::ui {

Workspace::Workspace()
    : m_exporter([this] { return std::vector{m_a.source().request(), m_comparison.b().source().request()}; }) {
    connect(&m_a, &Document::pictureChanged, this, &Workspace::fitViewportToA);
    connect(&m_a.sourceModel(), &SourceModel::closing, this, [this] { rememberReading(m_a, m_settings); });
    connect(&m_pasteHandler, &PasteHandler::dumpPasted, this, [this](const SourceRequest& request) { open(request); });
    connect(&m_pasteHandler, &PasteHandler::pipelinePasted, &m_pipeline, &PipelineModel::showPasted);
    for (Document* side : {&m_a, &m_comparison.b()}) {
        connect(&m_cameras, &CameraList::nodesChanged, this, [side] {
            CameraStream* camera = side->source().camera();
            if (camera != nullptr && !isRemote(side->source().request().source)) {
                camera->lookForCamera();
            }
        });
        connect(&side->sourceModel(), &SourceModel::changed, this, [this, side] {
            refreshCamerasIfFailed(side->source());
            rememberMachineOf(side->source(), m_settings);
        });
    }
}

Workspace::~Workspace() {
    rememberReading(m_a, m_settings);
}

void Workspace::fitViewportToA() {
    if (const PicturePtr& picture = m_a.picture()) {
        m_viewport.setPictureSize(picture->shown.size());
    }
}

/// A driver can come and go while its node stays, which the camera list would not notice by itself.
void Workspace::refreshCamerasIfFailed(const Source& source) {
    const CameraStream* camera = source.camera();
    if (camera != nullptr && camera->state().problem) {
        m_cameras.refresh();
    }
}

void Workspace::open(SourceRequest request, std::int64_t frame) {
    if (request.source.empty()) {
        request.source = "pattern:bars";
    }
    m_keepsPipelines = m_keepsPipelines || request.camera.keepsPipeline;
    if (kindOfSource(request.source) == SourceKind::Device) {
        request.camera.keepsPipeline = m_keepsPipelines;
    }
    if (m_view.page() == ViewOptions::Page::Pipeline) {
        m_view.show(ViewOptions::Page::Picture);
    }
    // Closing the last source may bring a report of its own.
    m_notices.clearReport();
    m_pasteHandler.abandon();
    m_active.chooseB(false);
    if (m_comparison.sharesSource()) {
        m_comparison.close();
    }
    std::optional<Reading> remembered = readingForNextPaste(m_a, request);
    // Closing stores the reading, which the same file then finds if it is opened again.
    m_a.sourceModel().close();
    if (!remembered) {
        remembered = noteRecentFile(request, m_settings);
    }
    std::optional<FallbackReading> fallback;
    if (remembered) {
        fallback = FallbackReading{.reading = *remembered, .origin = LayoutOrigin::Remembered};
    }

    m_inspection.cursor().reset();
    m_display.reset();
    m_viewport.fit();
    m_a.sourceModel().open(request, frame, fallback);
}

void Workspace::reopen(const std::function<void(SourceRequest&)>& change) {
    SourceRequest request = m_active.source().request();
    change(request);
    if (m_active.isB()) {
        m_comparison.compareWith(request);
    } else {
        open(request);
    }
}

bool Workspace::isBusy() const {
    return m_a.isBusy() || m_comparison.isBusy() || m_measurements.isBusy() || m_gallery.isBusy() ||
           m_exporter.isBusy() || m_pasteHandler.isBusy() || m_pipeline.isBusy();
}

} // namespace framescope::ui
