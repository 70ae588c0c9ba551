#pragma once

#include "ui/widgets/actions.hpp"
#include "ui/widgets/panels/control_row.hpp"

#include <QLineEdit>

namespace framescope::ui {

/// The camera's controls, built from the driver's own list.
class ControlsPanel : public QWidget {
    Q_OBJECT

public:
    ControlsPanel(Workspace& workspace, Actions& actions);

private:
    void refresh();
    void rebuild(const std::vector<Control>& controls);
    void applyFilter();

    Workspace* m_workspace;
    QLineEdit* m_filter;
    std::vector<Control> m_controls;
    std::vector<ControlRow*> m_rows;
};

} // namespace framescope::ui
