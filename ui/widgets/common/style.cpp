#include "ui/widgets/common/style.hpp"

#include "ui/widgets/common/theme.hpp"

#include <QPainter>
#include <QStyleOption>

namespace framescope::ui {

void ClearStyle::drawPrimitive(PrimitiveElement element, const QStyleOption* option, QPainter* painter,
                               const QWidget* widget) const {
    QProxyStyle::drawPrimitive(element, option, painter, widget);
    const bool isButtonOn =
        element == PE_PanelButtonTool && option->state.testFlag(State_On) && option->state.testFlag(State_Enabled);
    if (!isButtonOn && (element != PE_IndicatorCheckBox || !isDark(option->palette))) {
        return;
    }
    const QColor accent = option->palette.color(QPalette::Highlight);
    painter->save();
    painter->setRenderHint(QPainter::Antialiasing);
    painter->setPen(isButtonOn
                        ? accent
                        : mixed(option->palette.color(QPalette::Text), option->palette.color(QPalette::Window), 0.55));
    painter->setBrush(
        isButtonOn ? QBrush(mixed(option->palette.color(QPalette::Base), accent, isDark(option->palette) ? 0.6 : 0.25))
                   : Qt::NoBrush);
    painter->drawRoundedRect(QRectF(option->rect).adjusted(0.5, isButtonOn ? 1.5 : 0.5, -0.5, -0.5), 2, 2);
    painter->restore();
}

int ClearStyle::styleHint(StyleHint hint, const QStyleOption* option, const QWidget* widget,
                          QStyleHintReturn* returned) const {
    // A camera may list a hundred formats, which the menu-like popup would spread over the whole screen.
    return hint == SH_ComboBox_Popup ? 0 : QProxyStyle::styleHint(hint, option, widget, returned);
}

} // namespace framescope::ui
