#include "ui/model/viewport.hpp"

#include <cmath>

namespace framescope::ui {
namespace {

/// From 1 up these are whole numbers, so that every pixel is equally large.
constexpr std::array<double, 26> zoomSteps = {
    1.0 / 128, 1.0 / 64, 1.0 / 32, 1.0 / 16, 1.0 / 8, 1.0 / 6, 1.0 / 4, 1.0 / 3, 1.0 / 2, 2.0 / 3, 1,   2,   3,
    4,         6,        8,        12,       16,      24,      32,      48,      64,      96,      128, 192, 256};

} // namespace

void Viewport::setScreenSize(QSize size) {
    if (!size.isEmpty() && size != m_screen) {
        m_screen = size;
        emit changed();
    }
}

void Viewport::setPictureSize(Size size) {
    if (size != m_picture) {
        m_picture = size;
        emit changed();
    }
}

double Viewport::zoomFor(Size picture) const {
    if (!m_isFitted) {
        return m_zoom;
    }
    const double fitting = std::min(static_cast<double>(m_screen.width()) / picture.width,
                                    static_cast<double>(m_screen.height()) / picture.height);
    // From here up, equal pixels are worth more than the space that rounding down leaves.
    constexpr double wholeFrom = 3;
    return std::min(fitting >= wholeFrom ? std::floor(fitting) : fitting, zoomSteps.back());
}

QPointF Viewport::centre() const {
    if (m_isFitted) {
        return {m_picture.width / 2.0, m_picture.height / 2.0};
    }
    // Clamped here and not when the size changes, so that a half-typed size does not lose the place.
    return {std::clamp<double>(m_centre.x(), 0, m_picture.width),
            std::clamp<double>(m_centre.y(), 0, m_picture.height)};
}

QPointF Viewport::origin() const {
    const QPointF exact = screenCentre() - (centre() * zoom());
    return {std::round(exact.x()), std::round(exact.y())};
}

QPoint Viewport::pixelAt(QPointF screen) const {
    const QPointF position = toPicture({std::floor(screen.x()) + 0.5, std::floor(screen.y()) + 0.5});
    return {static_cast<int>(std::floor(position.x())), static_cast<int>(std::floor(position.y()))};
}

Region Viewport::visibleRegion(Size picture) const {
    const QPoint first = pixelAt({0, 0});
    const QPoint last = pixelAt(QPointF(m_screen.width(), m_screen.height()));
    const int left = std::clamp(first.x(), 0, picture.width - 1);
    const int top = std::clamp(first.y(), 0, picture.height - 1);
    const int right = std::clamp(last.x(), left, picture.width - 1);
    const int bottom = std::clamp(last.y(), top, picture.height - 1);
    return {.x = left, .y = top, .width = right - left + 1, .height = bottom - top + 1};
}

int Viewport::mipLevelFor(Size picture) const {
    return std::max(0, static_cast<int>(std::floor(-std::log2(zoomFor(picture)))));
}

void Viewport::fit() {
    m_isFitted = true;
    emit changed();
}

void Viewport::moveTo(double zoom, QPointF centre) {
    m_isFitted = false;
    m_zoom = zoom;
    m_centre = centre;
    emit changed();
}

void Viewport::setZoom(double zoom, std::optional<QPointF> fixedPoint) {
    const QPointF fromCentre = fixedPoint.value_or(screenCentre()) - screenCentre();
    moveTo(zoom, centre() + (fromCentre / this->zoom()) - (fromCentre / zoom));
}

void Viewport::stepZoom(int steps, std::optional<QPointF> fixedPoint) {
    // The zoom may lie between two steps, so counting starts at the nearest on the side that it comes from.
    const std::ptrdiff_t atOrBelow = std::ranges::upper_bound(zoomSteps, zoom()) - zoomSteps.begin() - 1;
    const std::ptrdiff_t atOrAbove = std::ranges::lower_bound(zoomSteps, zoom()) - zoomSteps.begin();
    const std::ptrdiff_t index = (steps > 0 ? atOrBelow : atOrAbove) + steps;
    setZoom(zoomSteps[std::clamp<std::ptrdiff_t>(index, 0, std::ssize(zoomSteps) - 1)], fixedPoint);
}

void Viewport::panBy(QPointF screenDistance) {
    moveTo(zoom(), centre() - (screenDistance / zoom()));
}

void Viewport::reveal(QPoint pixel) {
    const QPointF middle = pixel + QPointF(0.5, 0.5);
    const QPointF position = toScreen(middle);
    if (position.x() < 0 || position.y() < 0 || position.x() > m_screen.width() || position.y() > m_screen.height()) {
        moveTo(zoom(), middle);
    }
}

} // namespace framescope::ui
