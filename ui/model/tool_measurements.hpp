#pragma once

#include "ui/model/findings_model.hpp"
#include "ui/model/inspection.hpp"
#include "ui/model/statistics_model.hpp"
#include "ui/model/view_options.hpp"

#include <QTimer>

namespace framescope::ui {

/// Keeps the figures of the tool on screen up to date, and spends nothing on the other tools.
class ToolMeasurements : public QObject {
    Q_OBJECT

public:
    ToolMeasurements(ActiveDocument& active, const Inspection& inspection, const ViewOptions& options);

    [[nodiscard]] const StatisticsModel& statistics() const { return m_statistics; }
    [[nodiscard]] FindingsModel& findings() { return m_findings; }
    [[nodiscard]] bool isBusy() const { return m_statistics.isBusy() || m_findings.isBusy(); }

private:
    void update();

    ActiveDocument* m_active;
    const Inspection* m_inspection;
    const ViewOptions* m_options;
    StatisticsModel m_statistics;
    FindingsModel m_findings;
    QTimer m_throttle;
};

} // namespace framescope::ui
