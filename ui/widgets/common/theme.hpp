#pragma once

#include "core/base/choices.hpp"
#include "core/format/component.hpp"
#include "ui/model/notice.hpp"

#include <QColor>
#include <QFont>
#include <QPalette>

namespace framescope::ui {

enum class Theme : std::uint8_t { System, Light, Dark };

inline constexpr std::array<Choice<Theme>, 3> themeChoices = {{
    {Theme::System, "system", "System"},
    {Theme::Light, "light", "Light"},
    {Theme::Dark, "dark", "Dark"},
}};

/// For the light or the dark theme.
QPalette paletteOf(Theme theme);
void applyTheme(Theme theme);
bool isDark(const QPalette& palette);

/// A component has one colour in every view and both themes. Components that share a format stay apart without colour
/// vision.
QColor componentColour(Component component);
/// The component's colour, made to stand out as a thin line on the palette's base.
QColor traceColour(Component component, const QPalette& palette);
/// "Y'" for luma, and otherwise the plain name.
QString componentLabel(Component component);

QColor noticeColour(Notice::Level level);
QColor dimTextColour(const QPalette& palette);
/// Black or white, whichever reads better.
QColor textColourOn(const QColor& background);
QColor mixed(const QColor& from, const QColor& to, double share);

QFont scaledFont(QFont font, double factor);
QFont boldFont(QFont font);
QFont monoFont(const QFont& sizeLike);

} // namespace framescope::ui
