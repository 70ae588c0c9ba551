#pragma once

#include "ui/model/workspace.hpp"

#include <QWidget>

namespace framescope::ui {

/// The picture. The wheel zooms at the cursor, a drag pans, hovering inspects, a click pins and Shift+drag selects.
class PictureView : public QWidget {
    Q_OBJECT

public:
    /// The second view shows B, and only beside A.
    enum class Role : std::uint8_t { Main, Second };

    explicit PictureView(Workspace& workspace, Role role = Role::Main);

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
    enum class Drag : std::uint8_t { None, Undecided, Pan, Select, Wipe };

    [[nodiscard]] Document& shownDocument() const;
    /// Where A ends and B starts, while wiping.
    [[nodiscard]] std::optional<int> wipeX() const;
    [[nodiscard]] QPointF toDevice(QPointF position) const { return position * devicePixelRatioF(); }
    [[nodiscard]] std::optional<QPoint> pixelAt(QPointF position) const;
    [[nodiscard]] QString sideLabel() const;
    [[nodiscard]] QString placeholder() const;
    void reportSize();
    void selectTo(QPointF position);
    void paintDocument(QPainter& painter, const Document& document, const QRect& area) const;
    void paintBadges(QPainter& painter) const;

    Workspace* m_workspace;
    Role m_role;
    Drag m_drag = Drag::None;
    QPointF m_dragFrom;
    int m_wheelRemainder = 0;
};

} // namespace framescope::ui
