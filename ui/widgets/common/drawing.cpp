#include "ui/widgets/common/drawing.hpp"

#include "ui/model/strings.hpp"
#include "ui/widgets/common/theme.hpp"

#include <QFontMetrics>
#include <QPainter>

namespace framescope::ui {
namespace {

QFont fontFor(Caption::Style style, const QFont& font) {
    switch (style) {
    case Caption::Style::Bold: return boldFont(font);
    case Caption::Style::Small: return scaledFont(font, 0.76);
    case Caption::Style::Mono:
    case Caption::Style::DimMono: return monoFont(font);
    default: return font;
    }
}

struct CellColours {
    QColor fill;
    QColor text;
};

CellColours coloursOf(const BitCell& cell, const QPalette& palette) {
    const QColor base = palette.color(QPalette::Base);
    const QColor own = componentColour(cell.component);
    switch (cell.look) {
    case BitCell::Look::Strong: return {.fill = own, .text = textColourOn(own)};
    case BitCell::Look::Faint:
        return {.fill = mixed(base, own, isDark(palette) ? 0.16 : 0.2), .text = dimTextColour(palette)};
    case BitCell::Look::Stray: return {.fill = QColor(0xc4001a), .text = Qt::white};
    default: return {.fill = base, .text = dimTextColour(palette)};
    }
}

/// Drawn as lines, since a pattern brush is blurred on HiDPI screens and lost in SVG.
void hatch(QPainter& painter, const QRectF& box, const QColor& colour) {
    constexpr int spacing = 6;
    painter.setPen(QPen(colour, 1));
    for (int along = spacing; along < box.width() + box.height(); along += spacing) {
        const double down = std::min<double>(along, box.height());
        const double across = std::min<double>(along, box.width());
        painter.drawLine(box.topLeft() + QPointF(along - down, down), box.topLeft() + QPointF(across, along - across));
    }
}

void paintCell(QPainter& painter, const BitCell& cell, const DrawingMetrics& metrics, const QPalette& palette,
               bool isLit) {
    const CellColours colours = coloursOf(cell, palette);
    const QRectF box = QRectF(cell.rect).adjusted(0.5, 0.5, -1.5, -1.5);
    const QColor edge = mixed(colours.fill, palette.color(QPalette::Text), 0.22);
    painter.setPen(QPen(edge, 1, cell.look == BitCell::Look::Missing ? Qt::DashLine : Qt::SolidLine));
    painter.setBrush(colours.fill);
    painter.drawRoundedRect(box, 2.5, 2.5);
    if (cell.look == BitCell::Look::Padding || cell.look == BitCell::Look::Stray) {
        hatch(painter, box, mixed(colours.fill, colours.text, 0.28));
    }

    const double labelHeight = cell.label.isEmpty() || cell.value.isEmpty() ? 0 : metrics.smallLine;
    painter.setPen(colours.text);
    painter.setFont(cell.value == "1" ? boldFont(monoFont(metrics.font)) : monoFont(metrics.font));
    painter.drawText(box.adjusted(0, 1, 0, -labelHeight), Qt::AlignCenter | Qt::TextDontClip, cell.value);
    painter.setFont(fontFor(Caption::Style::Small, metrics.font));
    const QRectF labelBox =
        cell.value.isEmpty() ? box : QRectF(box.left(), box.bottom() - labelHeight, box.width(), labelHeight);
    painter.drawText(labelBox, Qt::AlignCenter | Qt::TextDontClip, cell.label);

    if (cell.isMarked) {
        painter.setPen(Qt::NoPen);
        painter.setBrush(colours.text);
        painter.drawPolygon(
            QPolygonF({box.topRight(), box.topRight() + QPointF(-7, 0), box.topRight() + QPointF(0, 7)}));
    }
    if (isLit) {
        painter.setPen(QPen(palette.color(QPalette::Text), 2.5));
        painter.setBrush(Qt::NoBrush);
        painter.drawRoundedRect(box, 2.5, 2.5);
    }
}

} // namespace

DrawingMetrics::DrawingMetrics(const QFont& baseFont)
    : font(baseFont), line(QFontMetrics(font).height()),
      smallLine(QFontMetrics(fontFor(Caption::Style::Small, font)).height()),
      cell(widthOf("Cb0.15", Caption::Style::Small) + 4, line + smallLine + 4), gap(line / 2) {}

int DrawingMetrics::widthOf(const QString& text, Caption::Style style) const {
    return QFontMetrics(fontFor(style, font)).horizontalAdvance(text);
}

BitCell cellFor(const BitRole& role, const QRect& rect, std::optional<bool> value) {
    BitCell cell{.rect = rect,
                 .value = value ? QString::number(*value ? 1 : 0) : QString(),
                 .label = toQt(role.label()),
                 .component = role.component};
    if (role.isPadding()) {
        const bool mustBeZero = role.kind == BitRole::Kind::ZeroPadding;
        cell.look = mustBeZero && value.value_or(false) ? BitCell::Look::Stray : BitCell::Look::Padding;
        cell.label = mustBeZero ? "zero" : "any";
    }
    return cell;
}

QString describeRole(const BitRole& role, int firstPixel) {
    if (role.isPadding()) {
        return role.kind == BitRole::Kind::ZeroPadding ? QObject::tr("padding that must be zero")
                                                       : QObject::tr("padding that may hold anything");
    }
    return QObject::tr("bit %1 of %2 at x = %3")
        .arg(role.bit)
        .arg(componentLabel(role.component))
        .arg(firstPixel + role.pixel);
}

void paintDrawing(QPainter& painter, const Drawing& drawing, const QFont& font, const QPalette& palette,
                  qint64 litKey) {
    const DrawingMetrics metrics(font);
    const auto isInView = [&](const QRect& rect) {
        return !painter.hasClipping() || painter.clipBoundingRect().intersects(rect);
    };
    painter.setRenderHint(QPainter::Antialiasing);
    for (const BitCell& cell : drawing.cells) {
        if (isInView(cell.rect)) {
            paintCell(painter, cell, metrics, palette, litKey >= 0 && cell.key == litKey);
        }
    }
    for (const Caption& caption : drawing.captions) {
        using enum Caption::Style;
        const bool isDim = caption.style == Dim || caption.style == Small || caption.style == DimMono;
        painter.setPen(isDim ? dimTextColour(palette) : palette.color(QPalette::WindowText));
        painter.setFont(fontFor(caption.style, font));
        painter.drawText(caption.rect, static_cast<int>(caption.alignment | Qt::AlignVCenter) | Qt::TextDontClip,
                         caption.text);
    }
    painter.setPen(QPen(dimTextColour(palette), 1));
    for (const QRect& bracket : drawing.brackets) {
        const QRectF box = QRectF(bracket).adjusted(0.5, 0.5, 0, -0.5);
        painter.drawPolyline(QPolygonF({box.topRight(), box.topLeft(), box.bottomLeft(), box.bottomRight()}));
    }
}

} // namespace framescope::ui
