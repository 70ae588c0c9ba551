#pragma once

#include "ui/model/comparison_model.hpp"
#include "ui/model/inspection.hpp"
#include "ui/model/notice_board.hpp"
#include "ui/model/view_options.hpp"
#include "ui/model/viewport.hpp"

#include <QWidget>

namespace framescope::ui {

/// The picture. The wheel zooms at the cursor, a drag pans, hovering inspects, a click pins and Shift+drag selects.
class PictureView : public QWidget {
    Q_OBJECT

public:
    /// The second view shows B, and only beside A.
    enum class Role : std::uint8_t { Main, Second };

    PictureView(ComparisonModel& comparison, Inspection& inspection, Viewport& viewport, const ViewOptions& options,
                const NoticeBoard& notices, Role role = Role::Main);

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

    ComparisonModel* m_comparison;
    Inspection* m_inspection;
    Viewport* m_viewport;
    const ViewOptions* m_options;
    const NoticeBoard* m_notices;
    Role m_role;
    Drag m_drag = Drag::None;
    QPointF m_dragFrom;
    int m_wheelRemainder = 0;
};

} // namespace framescope::ui
