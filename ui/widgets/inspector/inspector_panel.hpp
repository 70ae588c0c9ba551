#pragma once

#include "ui/model/comparison_model.hpp"
#include "ui/model/inspection.hpp"
#include "ui/model/view_options.hpp"
#include "ui/widgets/commands/actions.hpp"
#include "ui/widgets/inspector/pixel_card.hpp"

namespace framescope::ui {

/// The bit inspector.
class InspectorPanel : public QWidget {
    Q_OBJECT

public:
    InspectorPanel(const Inspection& inspection, ComparisonModel& comparison, const ViewOptions& options,
                   Actions& actions);

private:
    void refresh();

    const Inspection* m_inspection;
    ComparisonModel* m_comparison;
    const ViewOptions* m_options;
    QLabel* m_heading;
    QWidget* m_orderButton;
    PixelCard* m_card;
    PixelCard* m_cardB;
};

} // namespace framescope::ui
