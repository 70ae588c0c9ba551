#pragma once

#include "ui/model/settings.hpp"
#include "ui/widgets/commands/actions.hpp"
#include "ui/widgets/common/theme.hpp"

#include <QMenuBar>

namespace framescope::ui {

/// The menus that the top bar shows too.
struct SharedMenus {
    QMenu* cameras = nullptr;
    QMenu* comparison = nullptr;
};

/// Puts every action in a menu.
SharedMenus fillMenuBar(QMenuBar* bar, Workspace& workspace, Actions& actions);

Theme storedTheme(const Settings& settings);

} // namespace framescope::ui
