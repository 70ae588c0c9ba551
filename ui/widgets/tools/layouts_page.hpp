#pragma once

#include "ui/model/active_document.hpp"
#include "ui/model/exporter.hpp"
#include "ui/model/inspection.hpp"
#include "ui/model/layout_study.hpp"
#include "ui/model/view_options.hpp"
#include "ui/widgets/commands/actions.hpp"
#include "ui/widgets/common/choice_box.hpp"
#include "ui/widgets/common/drawing_view.hpp"
#include "ui/widgets/common/format_picker.hpp"

#include <QToolButton>

namespace framescope::ui {

/// The bit layouts of two to four formats, side by side.
class LayoutsPage : public QWidget {
    Q_OBJECT

public:
    LayoutsPage(LayoutStudy& study, ActiveDocument& active, const Inspection& inspection, const ViewOptions& options,
                Actions& actions);

    /// Saves the drawing as it is now, where the user says.
    void askToExport(Settings& settings, Exporter& exporter);

protected:
    void showEvent(QShowEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;

private:
    void askForColour();

    void refresh();

    LayoutStudy* m_study;
    ActiveDocument* m_active;
    const Inspection* m_inspection;
    const ViewOptions* m_options;
    std::vector<FormatPicker*> m_pickers;
    QToolButton* m_add;
    QToolButton* m_remove;
    ChoiceBox* m_values;
    DrawingView* m_view;
};

} // namespace framescope::ui
