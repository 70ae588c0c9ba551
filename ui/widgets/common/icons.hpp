#pragma once

#include <QIcon>

namespace framescope::ui {

enum class Glyph : std::uint8_t {
    Open,
    Camera,
    First,
    Previous,
    Play,
    Pause,
    Next,
    Last,
    Record,
    Pin,
    Reset,
    Close,
    Collapsed,
    Expanded
};

/// Drawn as needed in the theme's text colour, so it is sharp at any scale and follows a change of theme.
QIcon iconOf(Glyph glyph);
QIcon applicationIcon();

} // namespace framescope::ui
