#include "ui/widgets/main_window.hpp"

#include "ui/model/strings.hpp"
#include "ui/widgets/common/icons.hpp"
#include "ui/widgets/inspector/inspector_panel.hpp"
#include "ui/widgets/menus.hpp"
#include "ui/widgets/notice_bar.hpp"
#include "ui/widgets/panels/side_panel.hpp"
#include "ui/widgets/picture_view.hpp"
#include "ui/widgets/reading_bar.hpp"
#include "ui/widgets/transport_bar.hpp"

#include <QBoxLayout>
#include <QDropEvent>
#include <QMimeData>
#include <QScreen>

namespace framescope::ui {
namespace {

/// Top to bottom, with no gaps.
QWidget* columnOf(const QList<QWidget*>& widgets, QWidget* stretching) {
    auto* column = new QWidget;
    auto* layout = new QVBoxLayout(column);
    layout->setContentsMargins({});
    layout->setSpacing(0);
    for (QWidget* widget : widgets) {
        layout->addWidget(widget, widget == stretching ? 1 : 0);
    }
    return column;
}

QString droppedFile(const QDropEvent* event) {
    const QList<QUrl> urls = event->mimeData()->urls();
    return urls.isEmpty() ? QString() : urls.first().toLocalFile();
}

} // namespace

MainWindow::MainWindow(Workspace& workspace) : m_workspace(&workspace), m_columns(new QSplitter) {
    applyTheme(storedTheme(workspace.settings()));
    setWindowIcon(applicationIcon());
    setAcceptDrops(true);
    auto* commands = new Actions(workspace, this);
    addToolBar(new ReadingBar(workspace, *commands, fillMenuBar(menuBar(), workspace, *commands)));

    auto* side = new SidePanel(workspace, *commands);
    auto* picture = new PictureView(workspace);
    auto* inspector = new InspectorPanel(workspace, *commands);
    picture->addActions(commands->movePin);
    m_columns->addWidget(side);
    m_columns->addWidget(columnOf({new NoticeBar(workspace), picture}, picture));
    m_columns->addWidget(inspector);
    m_columns->setStretchFactor(1, 1);
    m_columns->setChildrenCollapsible(false);
    auto* rule = new QFrame;
    rule->setFrameStyle(QFrame::HLine | static_cast<int>(QFrame::Sunken));
    setCentralWidget(columnOf({m_columns, rule, new TransportBar(workspace, *commands)}, m_columns));
    setFocusProxy(picture);
    picture->setFocus();

    const auto showPanels = [this, side, inspector] {
        side->setVisible(m_workspace->view().isOn(ViewOptions::sidePanel));
        inspector->setVisible(m_workspace->view().isOn(ViewOptions::inspector));
    };
    connect(&workspace.view(), &ViewOptions::changed, this, showPanels);
    connect(&workspace, &Workspace::sourceChanged, this,
            [this] { setWindowTitle(m_workspace->document().source().title().replace("[*]", "[*][*]")); });
    showPanels();
    restoreLayout();
}

void MainWindow::restoreLayout() {
    const Settings& settings = m_workspace->settings();
    if (!restoreGeometry(settings.windowValue("geometry").toByteArray())) {
        const QMargins decoration(8, 32, 8, 8);
        resize(QSize(1500, 900).boundedTo(screen()->availableSize().shrunkBy(decoration)));
    }
    m_columns->restoreState(settings.windowValue("columns").toByteArray());
}

bool MainWindow::event(QEvent* event) {
    // Space plays, except on a button or a list that the keyboard has reached.
    if (event->type() == QEvent::ShortcutOverride && static_cast<QKeyEvent*>(event)->key() == Qt::Key_Space &&
        focusWidget() != nullptr &&
        (focusWidget()->inherits("QAbstractButton") || focusWidget()->inherits("QComboBox"))) {
        event->accept();
        return true;
    }
    return QMainWindow::event(event);
}

void MainWindow::closeEvent(QCloseEvent* event) {
    m_workspace->settings().setWindowValue("geometry", saveGeometry());
    m_workspace->settings().setWindowValue("columns", m_columns->saveState());
    QMainWindow::closeEvent(event);
}

void MainWindow::dragEnterEvent(QDragEnterEvent* event) {
    event->setAccepted(!droppedFile(event).isEmpty());
}

void MainWindow::dropEvent(QDropEvent* event) {
    m_workspace->open({toPath(droppedFile(event))});
    // Never a move: the file manager would delete the file.
    event->setDropAction(Qt::CopyAction);
    event->accept();
}

} // namespace framescope::ui
