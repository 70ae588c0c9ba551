#include "ui/widgets/tools/summary_view.hpp"

#include "ui/widgets/common/buttons.hpp"
#include "ui/widgets/common/drawing_view.hpp"
#include "ui/widgets/tools/statistics_drawings.hpp"

#include <QBoxLayout>

namespace framescope::ui {

SummaryView::SummaryView(const StatisticsModel& statistics, const ViewOptions& options, QAction* logCounts) {
    auto* table = new DrawingView("summaries", tr("Statistics of the region"));
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins({});
    column->addWidget(table);
    column->addStretch();
    column->addWidget(actionButton(logCounts, Qt::ToolButtonTextOnly));
    const auto refresh = [this, table, &statistics, &options] {
        if (options.tool() == ViewOptions::Tool::Histogram) {
            table->setDrawing(drawSummaries(statistics.distribution(), DrawingMetrics(font())));
        }
    };
    connect(&statistics, &StatisticsModel::changed, this, refresh);
    connect(&options, &ViewOptions::changed, this, refresh);
}

} // namespace framescope::ui
