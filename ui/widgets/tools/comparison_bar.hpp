#pragma once

#include "ui/widgets/actions.hpp"
#include "ui/widgets/common/choice_box.hpp"

#include <QLabel>

namespace framescope::ui {

/// Over the picture during a comparison: how A and B are shown, and how they differ.
class ComparisonBar : public QWidget {
    Q_OBJECT

public:
    ComparisonBar(Workspace& workspace, Actions& actions);

private:
    void refresh();

    Workspace* m_workspace;
    ChoiceBox* m_gain;
    QLabel* m_summary;
};

} // namespace framescope::ui
