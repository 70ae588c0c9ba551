#pragma once

#include "ui/widgets/actions.hpp"
#include "ui/widgets/common/drawing_view.hpp"

#include <QStackedWidget>

namespace framescope::ui {

/// Under the picture: the hex view, the histogram, the profiles, the bit counts, the findings, or nothing.
class ToolPane : public QStackedWidget {
    Q_OBJECT

public:
    ToolPane(Workspace& workspace, Actions& actions);

    [[nodiscard]] QSize sizeHint() const override { return {0, 13 * fontMetrics().height()}; }

private:
    void toggleBit(qint64 key);
    void refresh();

    Workspace* m_workspace;
    DrawingView* m_summaries;
    DrawingView* m_bits;
};

} // namespace framescope::ui
