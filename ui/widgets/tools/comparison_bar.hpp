#pragma once

#include "ui/model/comparison_model.hpp"
#include "ui/widgets/commands/actions.hpp"
#include "ui/widgets/common/choice_box.hpp"

#include <QLabel>

namespace framescope::ui {

/// Over the picture during a comparison: how A and B are shown, and how they differ.
class ComparisonBar : public QWidget {
    Q_OBJECT

public:
    ComparisonBar(ComparisonModel& comparison, Actions& actions);

private:
    void refresh();

    ComparisonModel* m_comparison;
    ChoiceBox* m_gain;
    QLabel* m_summary;
};

} // namespace framescope::ui
