#pragma once

#include "ui/model/picture.hpp"
#include "ui/model/viewport.hpp"

#include <QPainter>

namespace framescope::ui {

/// Paints a picture and what lies over it. The painter works in device pixels.
class PicturePainter {
public:
    /// `scale` is the screen's device pixel ratio.
    PicturePainter(QPainter& painter, const Viewport& viewport, double scale)
        : m_painter(&painter), m_viewport(&viewport), m_scale(scale) {}

    void paintPicture(const Picture& picture) const;
    void paintLayer(const Layer& layer) const;
    /// These two paint nothing until pixels are large enough.
    void paintGrid(Size picture) const;
    void paintValues(const Picture& picture, const QFont& font, bool inHex) const;
    void paintSelection(Region region) const;
    void paintMarker(QPoint pixel, bool isPinned) const;

    /// The lines that stand inside a pixel: its stored values, each after its component's name if there are several.
    static QStringList valueLines(const FrameView& view, QPoint pixel, bool inHex);

private:
    [[nodiscard]] QRectF onScreen(Region region) const;

    QPainter* m_painter;
    const Viewport* m_viewport;
    double m_scale;
};

} // namespace framescope::ui
