#pragma once

#include "core/codec/decoder.hpp"

#include <QObject>
#include <QPointF>
#include <QSize>

namespace framescope::ui {

/// Which part of the picture is on screen. Screen positions are in device pixels, so 1:1 is exact on any display.
class Viewport : public QObject {
    Q_OBJECT

public:
    void setScreenSize(QSize size);
    void setPictureSize(Size size);

    [[nodiscard]] double zoom() const { return zoomFor(m_picture); }
    [[nodiscard]] bool isFitted() const { return m_isFitted; }
    [[nodiscard]] QPointF toScreen(QPointF pixel) const { return origin() + (pixel * zoom()); }
    [[nodiscard]] QPointF toPicture(QPointF screen) const { return (screen - origin()) / zoom(); }
    /// The pixel under a device pixel; it may lie outside the picture.
    [[nodiscard]] QPoint pixelAt(QPointF screen) const;
    [[nodiscard]] Region visibleRegion(Size picture) const;
    /// The coarsest mip level that still has a pixel for each on screen. Each level halves the width and the height.
    [[nodiscard]] int mipLevel() const { return mipLevelFor(m_picture); }
    [[nodiscard]] int mipLevelFor(Size picture) const;

    void fit();
    /// The picture stays still at `fixedPoint`, which is the middle of the screen if not given.
    void setZoom(double zoom, std::optional<QPointF> fixedPoint = std::nullopt);
    void stepZoom(int steps, std::optional<QPointF> fixedPoint = std::nullopt);
    void panBy(QPointF screenDistance);
    /// Centres the pixel, unless it is on screen already.
    void reveal(QPoint pixel);

signals:
    void changed();

private:
    [[nodiscard]] double zoomFor(Size picture) const;
    [[nodiscard]] QPointF screenCentre() const { return {m_screen.width() / 2.0, m_screen.height() / 2.0}; }
    [[nodiscard]] QPointF centre() const;
    [[nodiscard]] QPointF origin() const;
    void moveTo(double zoom, QPointF centre);

    QSize m_screen{800, 600};
    Size m_picture{1, 1};
    bool m_isFitted = true;
    double m_zoom = 1;
    QPointF m_centre;
};

} // namespace framescope::ui
