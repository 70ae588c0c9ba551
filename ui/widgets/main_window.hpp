#pragma once

#include "ui/model/workspace.hpp"
#include "ui/widgets/commands/actions.hpp"

#include <QMainWindow>
#include <QSplitter>
#include <QStackedWidget>

#include <map>

namespace framescope::ui {

/// Makes the views, gives each the models that it shows, and arranges them. The workspace must outlive it.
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
    struct Page {
        QWidget* widget = nullptr;
        QWidget* focusHome = nullptr;
    };

    QWidget* makeSidePanel(Actions& commands);
    QWidget* makePictureArea(Actions& commands);
    QWidget* makeToolPane(Actions& commands);
    void addPage(ViewOptions::Page page, QWidget* widget, QWidget* focusHome);
    void addPages(Actions& commands);
    void arrange();
    void setFlipped(bool isFlipped);
    void restoreLayout();

    Workspace* m_workspace;
    QSplitter* m_columns;
    QStackedWidget* m_pageStack;
    std::map<ViewOptions::Page, Page> m_pages;
    QWidget* m_sidePanel = nullptr;
    QWidget* m_inspector = nullptr;
    QWidget* m_focusHome = nullptr; ///< Where the keys go when a field lets go of them.
};

} // namespace framescope::ui
