#include "ui/widgets/common/drawing_view.hpp"

#include "ui/widgets/common/plain_text.hpp"

#include <QHelpEvent>
#include <QPainter>
#include <QToolTip>

namespace framescope::ui {

DrawingView::DrawingView(const QString& objectName, const QString& accessibleName) {
    setObjectName(objectName);
    setAccessibleName(accessibleName);
    setMouseTracking(true);
    setFixedSize(0, 0);
    connect(this, &DrawingView::keyHovered, this, &DrawingView::setLitKey);
}

void DrawingView::setDrawing(Drawing drawing) {
    if (drawing != m_drawing) {
        m_drawing = std::move(drawing);
        setFixedSize(m_drawing.size.expandedTo({0, 0}));
        update();
    }
}

void DrawingView::setLitKey(qint64 key) {
    if (m_litKey != key) {
        m_litKey = key;
        update();
    }
}

const BitCell* DrawingView::cellAt(QPoint position) const {
    const auto found =
        std::ranges::find_if(m_drawing.cells, [&](const BitCell& cell) { return cell.rect.contains(position); });
    return found != m_drawing.cells.end() ? &*found : nullptr;
}

bool DrawingView::event(QEvent* event) {
    if (event->type() == QEvent::ToolTip) {
        const auto* help = static_cast<QHelpEvent*>(event);
        const BitCell* cell = cellAt(help->pos());
        if (cell != nullptr) {
            QToolTip::showText(help->globalPos(), plainToolTip(cell->tip), this, cell->rect);
        } else {
            QToolTip::hideText();
        }
        return true;
    }
    return QWidget::event(event);
}

void DrawingView::paintEvent(QPaintEvent* event) {
    QPainter painter(this);
    painter.setClipRect(event->rect());
    paintDrawing(painter, m_drawing, font(), palette(), m_litKey);
}

void DrawingView::mousePressEvent(QMouseEvent* event) {
    if (const BitCell* cell = cellAt(event->position().toPoint())) {
        emit keyClicked(cell->key);
    }
}

void DrawingView::mouseMoveEvent(QMouseEvent* event) {
    const BitCell* cell = cellAt(event->position().toPoint());
    emit keyHovered(cell != nullptr ? cell->key : -1);
}

void DrawingView::leaveEvent(QEvent* /*event*/) {
    emit keyHovered(-1);
}

} // namespace framescope::ui
