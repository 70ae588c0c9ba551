#include "ui/widgets/common/style.hpp"

#include "ui/widgets/common/theme.hpp"

#include <QPainter>
#include <QStyleOption>

namespace framescope::ui {

void ClearStyle::drawPrimitive(PrimitiveElement element, const QStyleOption* option, QPainter* painter,
                               const QWidget* widget) const {
    QProxyStyle::drawPrimitive(element, option, painter, widget);
    const QPalette& palette = option->palette;
    const auto drawBox = [&](const QColor& edge, const QBrush& fill, double topInset) {
        painter->save();
        painter->setRenderHint(QPainter::Antialiasing);
        painter->setPen(edge);
        painter->setBrush(fill);
        painter->drawRoundedRect(QRectF(option->rect).adjusted(0.5, topInset, -0.5, -0.5), 2, 2);
        painter->restore();
    };
    if (element == PE_PanelButtonTool && option->state.testFlags(State_On | State_Enabled)) {
        const QColor accent = palette.color(QPalette::Highlight);
        drawBox(accent, mixed(palette.color(QPalette::Base), accent, isDark(palette) ? 0.6 : 0.25), 1.5);
    } else if (element == PE_IndicatorCheckBox && isDark(palette)) {
        drawBox(mixed(palette.color(QPalette::Text), palette.color(QPalette::Window), 0.55), Qt::NoBrush, 0.5);
    }
}

int ClearStyle::styleHint(StyleHint hint, const QStyleOption* option, const QWidget* widget,
                          QStyleHintReturn* returned) const {
    // A camera may list a hundred formats, which the menu-like popup would spread over the whole screen.
    return hint == SH_ComboBox_Popup ? 0 : QProxyStyle::styleHint(hint, option, widget, returned);
}

} // namespace framescope::ui
