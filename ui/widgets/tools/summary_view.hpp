#pragma once

#include "ui/model/statistics_model.hpp"
#include "ui/model/view_options.hpp"

#include <QAction>
#include <QWidget>

namespace framescope::ui {

/// Beside the histogram: each component's minimum, maximum, mean and deviation.
class SummaryView : public QWidget {
    Q_OBJECT

public:
    SummaryView(const StatisticsModel& statistics, const ViewOptions& options, QAction* logCounts);
};

} // namespace framescope::ui
