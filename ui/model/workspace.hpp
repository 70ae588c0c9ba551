#pragma once

#include "ui/model/active_document.hpp"
#include "ui/model/camera_list.hpp"
#include "ui/model/capture_control.hpp"
#include "ui/model/comparison_model.hpp"
#include "ui/model/exporter.hpp"
#include "ui/model/gallery_model.hpp"
#include "ui/model/inspection.hpp"
#include "ui/model/layout_study.hpp"
#include "ui/model/notice_board.hpp"
#include "ui/model/paste_handler.hpp"
#include "ui/model/pipeline_model.hpp"
#include "ui/model/tool_measurements.hpp"
#include "ui/model/view_options.hpp"

namespace framescope::ui {

/// Owns the models of one window, and joins them up. Only the main window and its commands see it; a view is given
/// just the models that it shows.
class Workspace : public QObject {
    Q_OBJECT

public:
    Workspace();
    ~Workspace() override;

    [[nodiscard]] Settings& settings() { return m_settings; }
    [[nodiscard]] ViewOptions& view() { return m_view; }
    [[nodiscard]] DisplayModel& display() { return m_display; }
    [[nodiscard]] Viewport& viewport() { return m_viewport; }
    [[nodiscard]] CameraList& cameras() { return m_cameras; }
    [[nodiscard]] ComparisonModel& comparison() { return m_comparison; }
    [[nodiscard]] ActiveDocument& active() { return m_active; }
    [[nodiscard]] Inspection& inspection() { return m_inspection; }
    [[nodiscard]] ToolMeasurements& measurements() { return m_measurements; }
    [[nodiscard]] GalleryModel& gallery() { return m_gallery; }
    [[nodiscard]] LayoutStudy& layouts() { return m_layouts; }
    [[nodiscard]] Exporter& exporter() { return m_exporter; }
    [[nodiscard]] NoticeBoard& notices() { return m_notices; }
    [[nodiscard]] PasteHandler& pasteHandler() { return m_pasteHandler; }
    [[nodiscard]] CaptureControl& capture() { return m_capture; }

    [[nodiscard]] PipelineModel& pipeline() { return m_pipeline; }

    /// Opens it as A, and resets whatever belonged to the last source. An empty source opens the colour bars.
    void open(SourceRequest request, std::int64_t frame = 0);
    /// Opens the active document's source again, with a change to how.
    void reopen(const std::function<void(SourceRequest&)>& change);

    /// True while any work that the user asked for is under way.
    [[nodiscard]] bool isBusy() const;

private:
    void fitViewportToA();
    void refreshCamerasIfFailed(const Source& source);

    // Each model uses only those above it, which therefore outlive it.
    Settings m_settings;
    ViewOptions m_view{m_settings};
    DisplayModel m_display;
    Viewport m_viewport;
    CameraList m_cameras;
    Document m_a{m_display, m_viewport};
    ComparisonModel m_comparison{m_a, m_display, m_viewport};
    ActiveDocument m_active{m_comparison};
    Inspection m_inspection{m_active, m_comparison, m_viewport};
    ToolMeasurements m_measurements{m_active, m_inspection, m_view};
    GalleryModel m_gallery;
    LayoutStudy m_layouts;
    Exporter m_exporter;
    NoticeBoard m_notices{m_comparison, m_exporter};
    PasteHandler m_pasteHandler{m_active, m_notices};
    CaptureControl m_capture{m_active, m_exporter, m_notices};
    PipelineModel m_pipeline{m_active, m_view, m_notices};
    /// Once the user has said --keep-pipeline, it holds for every camera that is opened.
    bool m_keepsPipelines = false;
};

} // namespace framescope::ui
