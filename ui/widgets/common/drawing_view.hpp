#pragma once

#include "ui/widgets/common/drawing.hpp"

#include <QWidget>

namespace framescope::ui {

/// Shows a drawing at its own size, with a tool tip for each cell.
class DrawingView : public QWidget {
    Q_OBJECT

public:
    DrawingView(const QString& objectName, const QString& accessibleName);

    [[nodiscard]] const Drawing& drawing() const { return m_drawing; }
    void setDrawing(Drawing drawing);
    [[nodiscard]] qint64 litKey() const { return m_litKey; }
    void setLitKey(qint64 key);

signals:
    void keyHovered(qint64 key);
    void keyClicked(qint64 key);

protected:
    bool event(QEvent* event) override;
    void paintEvent(QPaintEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void leaveEvent(QEvent* event) override;

private:
    [[nodiscard]] const BitCell* cellAt(QPoint position) const;

    Drawing m_drawing;
    qint64 m_litKey = -1;
};

} // namespace framescope::ui
