#pragma once

#include "ui/widgets/actions.hpp"
#include "ui/widgets/common/theme.hpp"

#include <QMenuBar>

namespace framescope::ui {

/// Puts every action in a menu. Returns the menu of cameras and patterns, for the top bar to share.
QMenu* fillMenuBar(QMenuBar* bar, Workspace& workspace, Actions& actions);

Theme storedTheme(const Settings& settings);

} // namespace framescope::ui
