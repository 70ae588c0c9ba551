#pragma once

#include "core/analysis/region_text.hpp"
#include "core/store/commands.hpp"
#include "ui/model/camera_list.hpp"
#include "ui/model/comparison_model.hpp"
#include "ui/model/exporter.hpp"
#include "ui/model/findings_model.hpp"
#include "ui/model/gallery_model.hpp"
#include "ui/model/layout_study.hpp"
#include "ui/model/pixel_cursor.hpp"
#include "ui/model/statistics_model.hpp"
#include "ui/model/view_options.hpp"

namespace framescope::ui {

/// All the state of one window.
class Workspace : public QObject {
    Q_OBJECT

public:
    Workspace();
    ~Workspace() override;

    /// The document that the user's edits go to: A, unless B is chosen in a comparison.
    [[nodiscard]] Document& document() { return m_editsB ? m_comparison.b() : m_a; }
    [[nodiscard]] Document& documentA() { return m_a; }
    [[nodiscard]] bool editsB() const { return m_editsB; }
    void setEditsB(bool editsB);
    /// The document whose frames the user steps through. B follows A, unless it is live itself.
    [[nodiscard]] Document& player() { return document().timeline().isLive() ? document() : m_a; }

    [[nodiscard]] ComparisonModel& comparison() { return m_comparison; }
    [[nodiscard]] DisplayModel& display() { return m_display; }
    [[nodiscard]] Viewport& viewport() { return m_viewport; }
    [[nodiscard]] PixelCursor& cursor() { return m_cursor; }
    [[nodiscard]] CameraList& cameras() { return m_cameras; }
    [[nodiscard]] Settings& settings() { return m_settings; }
    [[nodiscard]] ViewOptions& view() { return m_view; }
    [[nodiscard]] StatisticsModel& statistics() { return m_statistics; }
    [[nodiscard]] FindingsModel& findings() { return m_findings; }
    [[nodiscard]] GalleryModel& gallery() { return m_gallery; }
    [[nodiscard]] LayoutStudy& layouts() { return m_layouts; }
    [[nodiscard]] Exporter& exporter() { return m_exporter; }

    /// Opens it as A. An empty source opens the colour bars.
    void open(SourceRequest request, std::int64_t frame = 0);
    /// Opens the same source again, with a change to how.
    void reopen(const std::function<void(SourceRequest&)>& change);
    /// A dump is opened. The output of v4l2-ctl, or a sidecar, sets the layout.
    void paste(const QString& text);
    /// Reads the source so, keeping of the present reading only what the options need to be whole.
    void readAs(const Result<ReadOptions>& options, const QString& origin);
    void startRecording(const QString& path);

    [[nodiscard]] QPoint inspectedPixel() const;
    [[nodiscard]] std::optional<Region> selection();
    /// Pins a pixel and brings it on screen.
    void goTo(QPoint pixel);
    void goToDifference(int direction);
    void movePin(QPoint step);
    /// Around the inspected pixel.
    void stepZoom(int steps);

    /// Of the selection, or else of the inspected pixel.
    [[nodiscard]] Result<std::string> valuesAsText(TextStyle style);
    [[nodiscard]] Result<std::string> readingAsCommand(Tool tool);

    /// True while any work that the user asked for is under way.
    [[nodiscard]] bool isBusy() const;
    /// The outcome of the user's last action, then whatever holds of the documents.
    [[nodiscard]] QList<Notice> notices();
    void report(const QString& message, bool isError);
    /// Drops the notice if it is the report of an action, so that the same report can come again.
    void withdraw(const Notice& notice);

signals:
    void pictureChanged();
    /// The picture or the pixel has changed.
    void inspectionChanged();
    /// Anything about a document has: its source, reading, timeline or picture.
    void documentChanged();
    /// The part of that which does not come with every frame.
    void sourceChanged();
    void noticesChanged();

private:
    void watch(Document& watched);
    void rememberReading();
    void measureForTool();

    Settings m_settings;
    ViewOptions m_view{m_settings};
    DisplayModel m_display;
    Viewport m_viewport;
    PixelCursor m_cursor;
    CameraList m_cameras;
    Document m_a{m_display, m_viewport};
    ComparisonModel m_comparison{m_a, m_display, m_viewport};
    bool m_editsB = false;
    StatisticsModel m_statistics;
    FindingsModel m_findings;
    GalleryModel m_gallery;
    LayoutStudy m_layouts;
    Exporter m_exporter;
    std::optional<Notice> m_report;
    QTimer m_reportExpiry;
    QTimer m_statisticsRest;
    Jobs m_pasteTrial;
};

} // namespace framescope::ui
