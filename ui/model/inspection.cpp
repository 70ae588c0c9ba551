#include "ui/model/inspection.hpp"

#include "core/codec/probe_text.hpp"

namespace framescope::ui {

Inspection::Inspection(ActiveDocument& active, ComparisonModel& comparison, Viewport& viewport)
    : m_active(&active), m_comparison(&comparison), m_viewport(&viewport) {
    connect(&m_cursor, &PixelCursor::changed, this, &Inspection::changed);
    connect(m_active, &ActiveDocument::pictureChanged, this, &Inspection::changed);
}

QPoint Inspection::pixel() const {
    const PicturePtr& picture = m_comparison->a().picture();
    return m_cursor.pixelIn(picture ? picture->shown.size() : Size{});
}

std::optional<Region> Inspection::selection() const {
    const PicturePtr& picture = m_active->picture();
    return picture ? m_cursor.selectionIn(picture->shown.size()) : std::nullopt;
}

Result<std::string> Inspection::valuesAsText(TextStyle style) const {
    if (const std::optional<Region> region = selection()) {
        return regionText(m_active->picture()->shown, *region, style);
    }
    FS_TRY(probe, m_active->document().probe(pixel()));
    const FrameView& view = m_active->picture()->shown;
    if (style == TextStyle::Table) {
        return probeText(probe, view);
    }
    return regionText(view, {.x = probe.x, .y = probe.y, .width = 1, .height = 1}, style);
}

void Inspection::goTo(QPoint target) {
    m_cursor.setPin(target);
    m_viewport->reveal(target);
}

void Inspection::goToDifference(int direction) {
    constexpr QPoint beforeFirstPixel(-1, 0);
    const QPoint from = m_cursor.pin().value_or(beforeFirstPixel);
    if (const std::optional<QPoint> found = m_comparison->nextDifference(from, direction)) {
        goTo(*found);
    }
}

void Inspection::togglePin() {
    if (isPinned()) {
        m_cursor.setPin(std::nullopt);
    } else {
        m_cursor.setPin(pixel());
    }
}

void Inspection::movePin(QPoint step) {
    if (const PicturePtr& picture = m_comparison->a().picture()) {
        m_cursor.movePin(step, picture->shown.size());
        m_viewport->reveal(pixel());
    }
}

void Inspection::stepZoom(int steps) {
    m_viewport->reveal(pixel());
    m_viewport->stepZoom(steps, m_viewport->toScreen(pixel() + QPointF(0.5, 0.5)));
}

} // namespace framescope::ui
