#pragma once

#include "ui/widgets/actions.hpp"

#include <QMainWindow>
#include <QSplitter>

namespace framescope::ui {

/// Arranges the views of a workspace, which must outlive it.
class MainWindow : public QMainWindow {
    Q_OBJECT

public:
    explicit MainWindow(Workspace& workspace);

protected:
    bool event(QEvent* event) override;
    void closeEvent(QCloseEvent* event) override;
    void dragEnterEvent(QDragEnterEvent* event) override;
    void dropEvent(QDropEvent* event) override;

private:
    QWidget* makePictureArea(Actions& commands);
    void restoreLayout();

    Workspace* m_workspace;
    QSplitter* m_columns;
    QWidget* m_focusHome = nullptr; ///< Where the keys go when a field lets go of them.
};

} // namespace framescope::ui
