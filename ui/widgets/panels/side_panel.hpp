#pragma once

#include "ui/widgets/actions.hpp"

#include <QScrollArea>

namespace framescope::ui {

/// The Source, Layout, Display and Controls panels, each under a heading that folds it away.
class SidePanel : public QScrollArea {
    Q_OBJECT

public:
    SidePanel(Workspace& workspace, Actions& actions);

    [[nodiscard]] QSize sizeHint() const override;

private:
    QWidget* addSection(const QString& key, const QString& title, QWidget* content);

    Workspace* m_workspace;
};

} // namespace framescope::ui
