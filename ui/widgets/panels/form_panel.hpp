#pragma once

#include "ui/model/active_document.hpp"

#include <QFormLayout>
#include <QWidget>

namespace framescope::ui {

/// A column of labelled settings that follows the active document.
class FormPanel : public QWidget {
    Q_OBJECT

public:
    explicit FormPanel(ActiveDocument& active);

protected:
    [[nodiscard]] Document& document() const { return m_active->document(); }

    /// With an empty label, the field takes the whole row.
    void addRow(const QString& label, QWidget* field);
    void showRow(QWidget* field, bool isShown);

private:
    ActiveDocument* m_active;
    QFormLayout* m_form;
};

} // namespace framescope::ui
