#pragma once

// Diagrams of bits as plain data, so that the same one is painted, exported, hovered and tested.

#include "core/format/bit_map.hpp"

#include <QFont>
#include <QPalette>
#include <QRect>
#include <QString>

#include <optional>

class QPainter;

namespace framescope::ui {

struct BitCell {
    enum class Look : std::uint8_t {
        Strong, ///< A bit of the pixel in question.
        Faint,  ///< A neighbour's.
        Padding,
        Stray,   ///< Padding that must be zero, and is not.
        Missing, ///< Past the end of the frame.
    };

    QRect rect;
    QString value;
    QString label;
    Component component = Component::Y;
    Look look = Look::Strong;
    qint64 key = -1; ///< Hovering a cell lights all with its key.
    QString tip;
    bool isMarked = false;

    bool operator==(const BitCell&) const = default;
};

struct Caption {
    enum class Style : std::uint8_t { Plain, Bold, Dim, Small, Mono, DimMono };

    QRect rect;
    QString text;
    Style style = Style::Plain;
    Qt::Alignment alignment = Qt::AlignLeft;

    bool operator==(const Caption&) const = default;
};

struct Drawing {
    QList<BitCell> cells;
    QList<Caption> captions;
    QList<QRect> brackets; ///< Each joins the rows that it spans.
    QSize size;

    bool operator==(const Drawing&) const = default;
};

/// The sizes of a drawing's parts, for a font.
struct DrawingMetrics {
    explicit DrawingMetrics(const QFont& baseFont);

    [[nodiscard]] int widthOf(const QString& text, Caption::Style style) const;

    QFont font;
    int line = 0;
    int smallLine = 0;
    QSize cell; ///< Holds a value over its label.
    int gap = 0;
};

/// A cell for a role, with its label, component and (for padding) its look set.
BitCell cellFor(const BitRole& role, const QRect& rect, std::optional<bool> value);
/// "bit 9 of Y′ at x = 641", or what kind of padding.
QString describeRole(const BitRole& role, int firstPixel);

void paintDrawing(QPainter& painter, const Drawing& drawing, const QFont& font, const QPalette& palette,
                  qint64 litKey = -1);

} // namespace framescope::ui
