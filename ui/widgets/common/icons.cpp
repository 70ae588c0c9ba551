#include "ui/widgets/common/icons.hpp"

#include "ui/widgets/common/theme.hpp"

#include <QApplication>
#include <QIconEngine>
#include <QPainter>

namespace framescope::ui {
namespace {

constexpr double glyphGrid = 16;

void drawTransportGlyph(QPainter& painter, Glyph glyph) {
    painter.setBrush(painter.pen().color());
    if (glyph == Glyph::First || glyph == Glyph::Previous) {
        painter.translate(glyphGrid, 0);
        painter.scale(-1, 1);
    }
    if (glyph == Glyph::Play) {
        painter.drawPolygon(QPolygonF({{4.5, 3}, {13, 8}, {4.5, 13}}));
    } else if (glyph == Glyph::Pause) {
        painter.drawRects(QList<QRectF>{{4, 3.5, 2, 9}, {10, 3.5, 2, 9}});
    } else if (glyph == Glyph::First || glyph == Glyph::Last) {
        painter.drawLines(QList<QLineF>{{4, 3.5, 8.5, 8}, {8.5, 8, 4, 12.5}, {12, 3.5, 12, 12.5}});
    } else {
        painter.drawLines(QList<QLineF>{{6, 3.5, 10.5, 8}, {10.5, 8, 6, 12.5}});
    }
}

void drawGlyph(QPainter& painter, Glyph glyph, bool isEnabled) {
    switch (glyph) {
    case Glyph::Open:
        painter.drawPolygon(QPolygonF({{1.5, 3}, {6, 3}, {7.5, 5}, {14.5, 5}, {14.5, 13}, {1.5, 13}}));
        break;
    case Glyph::Camera:
        painter.drawRoundedRect(QRectF(1.5, 4, 9, 8), 1.5, 1.5);
        painter.drawPolygon(QPolygonF({{10.5, 7}, {14.5, 4.5}, {14.5, 11.5}, {10.5, 9}}));
        break;
    case Glyph::Record:
        painter.setBrush(isEnabled ? noticeColour(Notice::Level::Error) : painter.pen().color());
        painter.setPen(Qt::NoPen);
        painter.drawEllipse(QPointF(8, 8), 5, 5);
        break;
    case Glyph::Pin:
        painter.drawPolygon(QPolygonF({{5.5, 2}, {10.5, 2}, {10.5, 6.5}, {12.5, 9.5}, {3.5, 9.5}, {5.5, 6.5}}));
        painter.drawLine(QLineF(8, 9.5, 8, 14.5));
        break;
    case Glyph::Reset:
        painter.drawArc(QRectF(3, 3, 10, 10), 150 * 16, -290 * 16);
        painter.drawPolyline(QPolygonF({{3, 2.5}, {3, 6}, {6.5, 6}}));
        break;
    case Glyph::Close: painter.drawLines(QList<QLineF>{{4.5, 4.5, 11.5, 11.5}, {11.5, 4.5, 4.5, 11.5}}); break;
    case Glyph::Collapsed: painter.drawPolyline(QPolygonF({{6.5, 4.5}, {10, 8}, {6.5, 11.5}})); break;
    case Glyph::Expanded: painter.drawPolyline(QPolygonF({{4.5, 6.5}, {8, 10}, {11.5, 6.5}})); break;
    default: drawTransportGlyph(painter, glyph);
    }
}

class GlyphEngine final : public QIconEngine {
public:
    explicit GlyphEngine(Glyph glyph) : m_glyph(glyph) {}

    void paint(QPainter* painter, const QRect& rect, QIcon::Mode mode, QIcon::State /*state*/) override {
        const bool isEnabled = mode != QIcon::Disabled;
        painter->save();
        painter->setRenderHint(QPainter::Antialiasing);
        painter->translate(rect.topLeft());
        painter->scale(rect.width() / glyphGrid, rect.height() / glyphGrid);
        const QColor colour =
            QApplication::palette().color(isEnabled ? QPalette::Active : QPalette::Disabled, QPalette::ButtonText);
        painter->setPen(QPen(colour, 1.4, Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin));
        painter->setBrush(Qt::NoBrush);
        drawGlyph(*painter, m_glyph, isEnabled);
        painter->restore();
    }

    QPixmap pixmap(const QSize& size, QIcon::Mode mode, QIcon::State state) override {
        // A button that is not laid out yet asks for no size at all.
        if (size.isEmpty()) {
            return {};
        }
        QPixmap result(size);
        result.fill(Qt::transparent);
        QPainter painter(&result);
        paint(&painter, result.rect(), mode, state);
        return result;
    }

    [[nodiscard]] QIconEngine* clone() const override { return new GlyphEngine(m_glyph); }

private:
    Glyph m_glyph;
};

} // namespace

QIcon iconOf(Glyph glyph) {
    return QIcon(new GlyphEngine(glyph));
}

QIcon applicationIcon() {
    QPixmap pixmap(64, 64);
    pixmap.fill(Qt::transparent);
    QPainter painter(&pixmap);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(Qt::NoPen);
    const std::array components = {Component::R, Component::G, Component::Y, Component::B};
    for (int cell = 0; cell < 4; ++cell) {
        painter.setBrush(componentColour(components[cell]));
        painter.drawRoundedRect(QRect(3 + (30 * (cell % 2)), 3 + (30 * (cell / 2)), 28, 28), 5, 5);
    }
    return pixmap;
}

} // namespace framescope::ui
