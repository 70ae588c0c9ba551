#include "ui/widgets/main_window.hpp"

#include "ui/model/strings.hpp"
#include "ui/widgets/common/buttons.hpp"
#include "ui/widgets/common/icons.hpp"
#include "ui/widgets/inspector/inspector_panel.hpp"
#include "ui/widgets/menus.hpp"
#include "ui/widgets/notice_bar.hpp"
#include "ui/widgets/panels/side_panel.hpp"
#include "ui/widgets/picture_view.hpp"
#include "ui/widgets/reading_bar.hpp"
#include "ui/widgets/tools/comparison_bar.hpp"
#include "ui/widgets/tools/gallery_page.hpp"
#include "ui/widgets/tools/guess_strip.hpp"
#include "ui/widgets/tools/layouts_page.hpp"
#include "ui/widgets/tools/tool_pane.hpp"
#include "ui/widgets/transport_bar.hpp"

#include <QAbstractScrollArea>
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
    auto* inspector = new InspectorPanel(workspace, *commands);
    m_columns->addWidget(side);
    m_columns->addWidget(makePictureArea(*commands));
    m_columns->addWidget(inspector);
    m_columns->setStretchFactor(1, 1);
    m_columns->setChildrenCollapsible(false);

    // In the order of ViewOptions::Page.
    auto* pages = new QStackedWidget;
    pages->addWidget(m_columns);
    pages->addWidget(new GalleryPage(workspace));
    pages->addWidget(new LayoutsPage(workspace, *commands));
    auto* rule = new QFrame;
    rule->setFrameStyle(QFrame::HLine | static_cast<int>(QFrame::Sunken));
    setCentralWidget(columnOf({new NoticeBar(workspace), pages, rule, new TransportBar(workspace, *commands)}, pages));

    const auto arrange = [this, side, inspector, pages] {
        const ViewOptions& view = m_workspace->view();
        side->setVisible(view.isOn(ViewOptions::sidePanel));
        inspector->setVisible(view.isOn(ViewOptions::inspector));
        QWidget* page = pages->widget(static_cast<int>(view.page()));
        pages->setCurrentWidget(page);
        QWidget* home = page == m_columns ? page->findChild<QWidget*>("picture")
                                          : page->findChild<QAbstractScrollArea*>({}, Qt::FindDirectChildrenOnly);
        if (std::exchange(m_focusHome, home) != home) {
            home->setFocus();
        }
    };
    connect(&workspace.view(), &ViewOptions::changed, this, arrange);
    connect(&workspace, &Workspace::sourceChanged, this,
            [this] { setWindowTitle(m_workspace->documentA().source().title().replace("[*]", "[*][*]")); });
    arrange();
    restoreLayout();
}

QWidget* MainWindow::makePictureArea(Actions& commands) {
    auto* picture = new PictureView(*m_workspace);
    auto* pictureB = new PictureView(*m_workspace, PictureView::Role::Second);
    picture->addActions(commands.movePin);
    pictureB->addActions(commands.movePin);
    QWidget* pictures = evenRowOf({picture, pictureB});
    pictureB->hide();
    connect(&m_workspace->comparison(), &ComparisonModel::changed, pictureB, [this, pictureB] {
        const ComparisonModel& comparison = m_workspace->comparison();
        pictureB->setVisible(comparison.isOn() && comparison.settings().mode == ComparisonModel::Mode::SideBySide);
    });
    auto* area = new QSplitter(Qt::Vertical);
    area->addWidget(
        columnOf({new ComparisonBar(*m_workspace, commands), pictures, new GuessStrip(*m_workspace)}, pictures));
    area->addWidget(new ToolPane(*m_workspace, commands));
    area->setStretchFactor(0, 1);
    area->setChildrenCollapsible(false);
    return area;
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
    // Not a focus proxy, at which Tab would turn round before it reached the toolbar.
    if (event->type() == QEvent::FocusIn && m_focusHome != nullptr) {
        m_focusHome->setFocus();
    }
    // Space plays, except on a button or a list that the keyboard has reached.
    if (event->type() == QEvent::ShortcutOverride && static_cast<QKeyEvent*>(event)->key() == Qt::Key_Space &&
        focusWidget() != nullptr &&
        (focusWidget()->inherits("QAbstractButton") || focusWidget()->inherits("QComboBox"))) {
        event->accept();
        return true;
    }
    const bool isKey = event->type() == QEvent::KeyPress || event->type() == QEvent::KeyRelease;
    if (const auto* key = isKey ? static_cast<QKeyEvent*>(event) : nullptr;
        key != nullptr && key->key() == Qt::Key_B && !key->isAutoRepeat()) {
        m_workspace->comparison().edit(
            [&](ComparisonModel::Settings& settings) { settings.isFlipped = event->type() == QEvent::KeyPress; });
    }
    // The key's release then goes to another window.
    if (event->type() == QEvent::WindowDeactivate && m_workspace->comparison().settings().isFlipped) {
        m_workspace->comparison().edit([](ComparisonModel::Settings& settings) { settings.isFlipped = false; });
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
