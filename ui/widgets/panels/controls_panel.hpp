#pragma once

#include "ui/model/active_document.hpp"
#include "ui/widgets/commands/actions.hpp"
#include "ui/widgets/panels/control_row.hpp"

#include <QLineEdit>

namespace framescope::ui {

/// The camera's controls, built from the driver's own list.
class ControlsPanel : public QWidget {
    Q_OBJECT

public:
    ControlsPanel(ActiveDocument& active, Actions& actions);

signals:
    /// Comes whenever the source changes.
    void offersControls(bool hasAny);

private:
    void refresh();
    void rebuild(const std::vector<Control>& controls);
    void applyFilter();

    ActiveDocument* m_active;
    QLineEdit* m_filter;
    std::vector<Control> m_controls;
    std::vector<ControlRow*> m_rows;
};

} // namespace framescope::ui
