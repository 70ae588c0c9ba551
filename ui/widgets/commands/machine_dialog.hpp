#pragma once

class QWidget;

namespace framescope::ui {

class Workspace;

/// Asks for a machine, lists its cameras, and opens the one that is chosen. It returns at once.
void askForRemoteCamera(QWidget* parent, Workspace& workspace);

} // namespace framescope::ui
