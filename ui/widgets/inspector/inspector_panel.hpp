#pragma once

#include "ui/widgets/actions.hpp"
#include "ui/widgets/inspector/pixel_card.hpp"

namespace framescope::ui {

/// The bit inspector.
class InspectorPanel : public QWidget {
    Q_OBJECT

public:
    InspectorPanel(Workspace& workspace, Actions& actions);

private:
    void refresh();

    Workspace* m_workspace;
    QLabel* m_heading;
    QWidget* m_orderButton;
    PixelCard* m_card;
    PixelCard* m_cardB;
};

} // namespace framescope::ui
