#pragma once

#include "core/codec/decoder.hpp"

#include <QObject>
#include <QPoint>

#include <optional>

namespace framescope::ui {

/// The pixel that is inspected: the pinned one, or else the last one hovered. Also the selected region.
class PixelCursor : public QObject {
    Q_OBJECT

public:
    [[nodiscard]] const std::optional<QPoint>& pin() const { return m_pin; }

    /// The middle pixel until the user points at one. A pin outside the picture stays there, for when it grows again.
    [[nodiscard]] QPoint pixelIn(Size picture) const {
        const bool hoverIsInside = m_hover && picture.contains(m_hover->x(), m_hover->y());
        return m_pin.value_or(hoverIsInside ? *m_hover : QPoint(picture.width / 2, picture.height / 2));
    }

    void hover(QPoint pixel) {
        const bool movesInspection = m_hover != pixel && !m_pin;
        m_hover = pixel;
        if (movesInspection) {
            emit changed();
        }
    }

    void setPin(std::optional<QPoint> pixel) {
        if (m_pin == pixel) {
            return;
        }
        m_pin = pixel;
        // Once the pin is gone, its pixel is still inspected until the mouse moves.
        if (pixel) {
            m_hover = pixel;
        }
        emit changed();
    }

    void movePin(QPoint step, Size picture) {
        const QPoint target = pixelIn(picture) + step;
        setPin(QPoint(std::clamp(target.x(), 0, picture.width - 1), std::clamp(target.y(), 0, picture.height - 1)));
    }

    [[nodiscard]] bool hasSelection() const { return m_selection.has_value(); }
    /// The part of the selected region that lies in the picture.
    [[nodiscard]] std::optional<Region> selectionIn(Size picture) const {
        return m_selection ? m_selection->within(picture) : std::nullopt;
    }

    void select(std::optional<Region> region) {
        if (m_selection != region) {
            m_selection = region;
            emit changed();
        }
    }

    void reset() {
        m_selection.reset();
        m_hover.reset();
        m_pin.reset();
        emit changed();
    }

signals:
    void changed();

private:
    std::optional<QPoint> m_hover;
    std::optional<QPoint> m_pin;
    std::optional<Region> m_selection;
};

} // namespace framescope::ui
