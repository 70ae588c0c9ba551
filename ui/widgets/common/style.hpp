#pragma once

#include <QProxyStyle>

namespace framescope::ui {

/// Fusion, with the states that it hides in a dark palette made plain: a button that is on, and a check box's edge.
class ClearStyle final : public QProxyStyle {
public:
    ClearStyle() : QProxyStyle("Fusion") {}

    void drawPrimitive(PrimitiveElement element, const QStyleOption* option, QPainter* painter,
                       const QWidget* widget) const override;
    int styleHint(StyleHint hint, const QStyleOption* option, const QWidget* widget,
                  QStyleHintReturn* returned) const override;
};

} // namespace framescope::ui
