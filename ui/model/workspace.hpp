#pragma once

#include "ui/model/camera_list.hpp"
#include "ui/model/document.hpp"
#include "ui/model/pixel_cursor.hpp"
#include "ui/model/view_options.hpp"

namespace framescope::ui {

/// All the state of one window.
class Workspace : public QObject {
    Q_OBJECT

public:
    Workspace();
    ~Workspace() override;

    [[nodiscard]] Document& document() { return m_document; }
    [[nodiscard]] DisplayModel& display() { return m_display; }
    [[nodiscard]] Viewport& viewport() { return m_viewport; }
    [[nodiscard]] PixelCursor& cursor() { return m_cursor; }
    [[nodiscard]] CameraList& cameras() { return m_cameras; }
    [[nodiscard]] Settings& settings() { return m_settings; }
    [[nodiscard]] ViewOptions& view() { return m_view; }

    /// An empty source opens the colour bars.
    void open(SourceRequest request, std::int64_t frame = 0);

    [[nodiscard]] QPoint inspectedPixel() const;
    /// Pins a pixel and brings it on screen.
    void goTo(QPoint pixel);
    void movePin(QPoint step);
    /// Around the inspected pixel.
    void stepZoom(int steps);

    /// As displayed, in the type that the name ends in.
    void savePicture(const PicturePtr& picture, const QString& path, int depth);
    /// Its bytes, converted if the picture is, with a sidecar.
    void saveRaw(const PicturePtr& picture, const QString& path);
    void startRecording(const QString& path);
    /// True while any work that the user asked for is under way.
    [[nodiscard]] bool isBusy() const { return m_document.isBusy() || !m_saves.isIdle(); }

    /// The outcome of the user's last action, then whatever holds of the document.
    [[nodiscard]] QList<Notice> notices() const;
    void report(const QString& message, bool isError);
    /// Drops the notice if it is the report of an action, so that the same report can come again.
    void withdraw(const Notice& notice);

signals:
    void pictureChanged();
    /// The picture or the pixel has changed.
    void inspectionChanged();
    /// Anything about the document has: its source, reading, timeline or picture.
    void documentChanged();
    /// The part of that which does not come with every frame.
    void sourceChanged();
    void noticesChanged();

private:
    void rememberReading();
    [[nodiscard]] Status checkOutput(const Path& path);
    void save(const QString& path, std::function<Status(const Path&)> write);

    Settings m_settings;
    ViewOptions m_view{m_settings};
    DisplayModel m_display;
    Viewport m_viewport;
    PixelCursor m_cursor;
    CameraList m_cameras;
    Document m_document;
    std::optional<Notice> m_report;
    QTimer m_reportExpiry;
    Jobs m_saves;
};

} // namespace framescope::ui
