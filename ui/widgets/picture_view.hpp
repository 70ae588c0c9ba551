#pragma once

#include "ui/model/workspace.hpp"

#include <QWidget>

namespace framescope::ui {

/// The picture. The wheel zooms at the cursor, a drag pans, hovering inspects and a click pins.
class PictureView : public QWidget {
    Q_OBJECT

public:
    explicit PictureView(Workspace& workspace);

    /// The middle of a picture pixel, in this widget.
    [[nodiscard]] QPointF positionOf(QPoint pixel) const;
    /// The labels that lie over the picture's corner.
    [[nodiscard]] QList<Notice> badges() const;

protected:
    void paintEvent(QPaintEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;

private:
    [[nodiscard]] QPointF toDevice(QPointF position) const { return position * devicePixelRatioF(); }
    [[nodiscard]] std::optional<QPoint> pixelAt(QPointF position) const;
    [[nodiscard]] QString placeholder() const;
    void reportSize();
    void paintBadges(QPainter& painter) const;

    Workspace* m_workspace;
    std::optional<QPointF> m_dragFrom;
    bool m_isPanning = false;
    int m_wheelRemainder = 0;
};

} // namespace framescope::ui
