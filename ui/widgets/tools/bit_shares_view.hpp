#pragma once

#include "ui/model/display_model.hpp"
#include "ui/model/statistics_model.hpp"
#include "ui/model/view_options.hpp"
#include "ui/widgets/common/drawing_view.hpp"

#include <QScrollArea>

namespace framescope::ui {

/// How often each bit is set. A click on a bit shows it alone as the picture, and another click ends that.
class BitSharesView : public QScrollArea {
    Q_OBJECT

public:
    BitSharesView(const StatisticsModel& statistics, DisplayModel& display, const ViewOptions& options);

private:
    [[nodiscard]] bool isShownAlone(qint64 key) const;
    void toggleBit(qint64 key);
    void refresh();

    const StatisticsModel* m_statistics;
    DisplayModel* m_display;
    const ViewOptions* m_options;
    DrawingView* m_bits;
};

} // namespace framescope::ui
