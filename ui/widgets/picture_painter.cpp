#include "ui/widgets/picture_painter.hpp"

#include "core/base/numbers.hpp"
#include "core/codec/plain_decoder.hpp"
#include "core/codec/samples.hpp"
#include "ui/model/strings.hpp"
#include "ui/widgets/common/theme.hpp"

namespace framescope::ui {
namespace {

QBrush checkerboard(double scale) {
    const int square = qRound(8 * scale);
    QImage tile(2 * square, 2 * square, QImage::Format_RGB32);
    tile.fill(QColor(0x9a9a9a));
    QPainter painter(&tile);
    painter.fillRect(0, 0, square, square, QColor(0x666666));
    painter.fillRect(square, square, square, square, QColor(0x666666));
    return {tile};
}

} // namespace

QRectF PicturePainter::onScreen(Region region) const {
    return {m_viewport->toScreen(QPointF(region.x, region.y)),
            QSizeF(region.width, region.height) * m_viewport->zoom()};
}

void PicturePainter::paintLayer(const Layer& layer) const {
    const Region all = layer.region;
    const Region visible = m_viewport->visibleRegion({all.x + all.width, all.y + all.height});
    const int step = 1 << layer.mipLevel;
    // Only the part on screen is drawn. Scaled whole, a large picture would overflow the painter's coordinates.
    const QRect part =
        QRect(QPoint((visible.x - all.x) / step, (visible.y - all.y) / step),
              QPoint((visible.x + visible.width - all.x) / step, (visible.y + visible.height - all.y) / step)) &
        layer.image.rect();
    if (part.isEmpty()) {
        return;
    }
    m_painter->save();
    m_painter->setClipRect(onScreen(all) & m_painter->clipBoundingRect(), Qt::IntersectClip);
    m_painter->setRenderHint(QPainter::SmoothPixmapTransform, m_viewport->zoom() * step < 1);
    const Region covered{.x = all.x + (part.x() * step),
                         .y = all.y + (part.y() * step),
                         .width = part.width() * step,
                         .height = part.height() * step};
    m_painter->drawImage(onScreen(covered), layer.image, part);
    m_painter->restore();
}

void PicturePainter::paintPicture(const Picture& picture) const {
    const auto paintOverBackground = [&](const Layer& layer) {
        if (layer.image.hasAlphaChannel()) {
            m_painter->fillRect(onScreen(layer.region) & m_painter->clipBoundingRect(), checkerboard(m_scale));
        }
        paintLayer(layer);
    };
    paintOverBackground(picture.overview);
    if (picture.detail) {
        paintOverBackground(*picture.detail);
    }
}

void PicturePainter::paintGrid(Size picture) const {
    constexpr double gridFrom = 12;
    if (m_viewport->zoom() < gridFrom * m_scale) {
        return;
    }
    const Region visible = m_viewport->visibleRegion(picture);
    const QRect area = onScreen(visible).toRect();
    const QColor line(128, 128, 128, 110);
    for (int x = visible.x; x < visible.x + visible.width; ++x) {
        m_painter->fillRect(qRound(m_viewport->toScreen(QPointF(x, 0)).x()), area.top(), 1, area.height(), line);
    }
    for (int y = visible.y; y < visible.y + visible.height; ++y) {
        m_painter->fillRect(area.left(), qRound(m_viewport->toScreen(QPointF(0, y)).y()), area.width(), 1, line);
    }
}

QStringList PicturePainter::valueLines(const FrameView& view, QPoint pixel, bool inHex) {
    const Format& format = view.format();
    const std::vector<Component> components = format.storedComponents();
    QStringList lines;
    for (const Component stored : components) {
        std::string text = "--";
        if (const std::optional<int> value = readSample(view, stored, pixel.x(), pixel.y())) {
            text = inHex ? fmt::format("{:0{}X}", *value, divideUp(format.depthOf(stored), 4)) : std::to_string(*value);
        }
        const bool needsName = components.size() > 1 || stored == Component::Site;
        lines << toQt(needsName ? fmt::format("{} {}", nameOf(format.componentAt(stored, pixel.x(), pixel.y())), text)
                                : text);
    }
    return lines;
}

void PicturePainter::paintValues(const Picture& picture, const QFont& font, bool inHex) const {
    constexpr double smallestText = 9;
    constexpr double largestText = 16;
    constexpr double characterWidth = 0.62;
    const Format& format = picture.shown.format();
    const auto lines = static_cast<double>(format.storedComponents().size());
    const int nameLength = format.model() == ColourModel::Yuv || format.has(Component::Yr) ? 3 : 2;
    const double characters =
        static_cast<double>(QString::number(largestValue(format.toneDepth()), inHex ? 16 : 10).size()) +
        (lines > 1 || format.family == Family::Bayer ? nameLength : 0);
    const double room = m_viewport->zoom() - (4 * m_scale);
    const double height = std::min({room / (characters * characterWidth), room / (lines * 1.2), largestText * m_scale});
    if (height < smallestText * m_scale) {
        return;
    }
    QFont sized = monoFont(font);
    sized.setPixelSize(static_cast<int>(height));
    m_painter->setFont(sized);
    const Shading shading(format, picture.shown.colorimetry(), picture.display);
    const Region visible = m_viewport->visibleRegion(picture.shown.size());
    for (int y = visible.y; y < visible.y + visible.height; ++y) {
        for (int x = visible.x; x < visible.x + visible.width; ++x) {
            const Colour colour = plainColour(picture.shown, shading, x, y);
            m_painter->setPen(textColourOn(mixed(Qt::gray, QColor(screenPixel(colour)), colour.alpha)));
            m_painter->drawText(onScreen({.x = x, .y = y, .width = 1, .height = 1}), Qt::AlignCenter,
                                valueLines(picture.shown, {x, y}, inHex).join('\n'));
        }
    }
}

void PicturePainter::paintSelection(Region region) const {
    // The box is cut to the screen first, since dashing a line that runs far beyond it takes long.
    const QRectF box = onScreen(region) & m_painter->clipBoundingRect().adjusted(-8, -8, 8, 8);
    m_painter->setBrush(Qt::NoBrush);
    for (const auto& [colour, style] : {std::pair{Qt::black, Qt::SolidLine}, {Qt::white, Qt::DashLine}}) {
        m_painter->setPen(QPen(QColor(colour), std::round(m_scale), style));
        m_painter->drawRect(box);
    }
}

void PicturePainter::paintMarker(QPoint pixel, bool isPinned) const {
    const double smallest = 7 * m_scale;
    QRectF box = onScreen({.x = pixel.x(), .y = pixel.y(), .width = 1, .height = 1});
    if (box.width() < smallest) {
        const double grow = (smallest - box.width()) / 2;
        box.adjust(-grow, -grow, grow, grow);
    }
    const double arm = isPinned ? 9 * m_scale : 0;
    const QPointF middle = box.center();
    const QList<QLineF> arms = {{box.left() - arm, middle.y(), box.left(), middle.y()},
                                {box.right(), middle.y(), box.right() + arm, middle.y()},
                                {middle.x(), box.top() - arm, middle.x(), box.top()},
                                {middle.x(), box.bottom(), middle.x(), box.bottom() + arm}};
    m_painter->setBrush(Qt::NoBrush);
    // White on black shows on any picture.
    for (const auto& [colour, width] : {std::pair{Qt::black, 3.0}, {Qt::white, 1.0}}) {
        m_painter->setPen(QPen(QColor(colour), std::round(width * m_scale), Qt::SolidLine, Qt::FlatCap, Qt::MiterJoin));
        m_painter->drawRect(box);
        if (isPinned) {
            m_painter->drawLines(arms);
        }
    }
}

} // namespace framescope::ui
