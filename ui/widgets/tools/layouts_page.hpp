#pragma once

#include "ui/widgets/actions.hpp"
#include "ui/widgets/common/choice_box.hpp"
#include "ui/widgets/common/drawing_view.hpp"
#include "ui/widgets/format_picker.hpp"

#include <QToolButton>

namespace framescope::ui {

/// The bit layouts of two to four formats, side by side.
class LayoutsPage : public QWidget {
    Q_OBJECT

public:
    LayoutsPage(Workspace& workspace, Actions& actions);

protected:
    void showEvent(QShowEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;

private:
    void askForColour();
    void askToExport();
    void refresh();

    Workspace* m_workspace;
    std::vector<FormatPicker*> m_pickers;
    QToolButton* m_add;
    QToolButton* m_remove;
    ChoiceBox* m_values;
    DrawingView* m_view;
};

} // namespace framescope::ui
