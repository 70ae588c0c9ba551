#pragma once

#include "ui/model/workspace.hpp"

#include <QFormLayout>
#include <QWidget>

namespace framescope::ui {

/// A column of labelled settings that follows the workspace.
class FormPanel : public QWidget {
    Q_OBJECT

public:
    explicit FormPanel(Workspace& workspace);

protected:
    [[nodiscard]] Workspace& workspace() const { return *m_workspace; }
    [[nodiscard]] Document& document() const { return m_workspace->document(); }

    /// With an empty label, the field takes the whole row.
    void addRow(const QString& label, QWidget* field);
    void showRow(QWidget* field, bool isShown);

private:
    Workspace* m_workspace;
    QFormLayout* m_form;
};

} // namespace framescope::ui
