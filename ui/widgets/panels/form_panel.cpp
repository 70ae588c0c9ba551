#include "ui/widgets/panels/form_panel.hpp"

#include "ui/widgets/common/plain_text.hpp"

namespace framescope::ui {

FormPanel::FormPanel(ActiveDocument& active) : m_active(&active), m_form(new QFormLayout(this)) {
    m_form->setContentsMargins({});
    m_form->setVerticalSpacing(4);
    m_form->setFieldGrowthPolicy(QFormLayout::AllNonFixedFieldsGrow);
}

void FormPanel::addRow(const QString& label, QWidget* field) {
    if (label.isEmpty()) {
        m_form->addRow(field);
        return;
    }
    // One width for the labels of all panels, so that their fields line up.
    QLabel* name = plainLabel(label);
    name->setMinimumWidth(fontMetrics().horizontalAdvance(tr("Black, white")));
    m_form->addRow(name, field);
}

void FormPanel::showRow(QWidget* field, bool isShown) {
    if (field->isHidden() == isShown || !field->testAttribute(Qt::WA_WState_ExplicitShowHide)) {
        m_form->setRowVisible(field, isShown);
    }
}

} // namespace framescope::ui
