#include "ui/widgets/main_window.hpp"

#include "ui/model/strings.hpp"
#include "ui/widgets/commands/menus.hpp"
#include "ui/widgets/common/buttons.hpp"
#include "ui/widgets/common/icons.hpp"
#include "ui/widgets/inspector/inspector_panel.hpp"
#include "ui/widgets/notice_bar.hpp"
#include "ui/widgets/panels/controls_panel.hpp"
#include "ui/widgets/panels/display_panel.hpp"
#include "ui/widgets/panels/layout_panel.hpp"
#include "ui/widgets/panels/side_panel.hpp"
#include "ui/widgets/panels/source_panel.hpp"
#include "ui/widgets/picture_view.hpp"
#include "ui/widgets/reading_bar.hpp"
#include "ui/widgets/tools/bit_shares_view.hpp"
#include "ui/widgets/tools/comparison_bar.hpp"
#include "ui/widgets/tools/findings_view.hpp"
#include "ui/widgets/tools/gallery_page.hpp"
#include "ui/widgets/tools/guess_strip.hpp"
#include "ui/widgets/tools/hex_view.hpp"
#include "ui/widgets/tools/histogram_view.hpp"
#include "ui/widgets/tools/layouts_page.hpp"
#include "ui/widgets/tools/pipeline_page.hpp"
#include "ui/widgets/tools/profile_view.hpp"
#include "ui/widgets/tools/summary_view.hpp"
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

bool usesSpaceKey(const QWidget* widget) {
    return widget != nullptr && (widget->inherits("QAbstractButton") || widget->inherits("QComboBox"));
}

QString droppedFile(const QDropEvent* event) {
    const QList<QUrl> urls = event->mimeData()->urls();
    return urls.isEmpty() ? QString() : urls.first().toLocalFile();
}

} // namespace

MainWindow::MainWindow(Workspace& workspace)
    : m_workspace(&workspace), m_columns(new QSplitter), m_pageStack(new QStackedWidget) {
    applyTheme(storedTheme(workspace.settings()));
    setWindowIcon(applicationIcon());
    setAcceptDrops(true);
    auto* commands = new Actions(workspace, this);
    const SharedMenus menus = fillMenuBar(menuBar(), workspace, *commands);
    addToolBar(new ReadingBar(workspace.active(), workspace.comparison(), *commands, menus));

    m_sidePanel = makeSidePanel(*commands);
    m_inspector = new InspectorPanel(workspace.inspection(), workspace.comparison(), workspace.view(), *commands);
    QWidget* pictureArea = makePictureArea(*commands);
    m_columns->addWidget(m_sidePanel);
    m_columns->addWidget(pictureArea);
    m_columns->addWidget(m_inspector);
    m_columns->setStretchFactor(m_columns->indexOf(pictureArea), 1);
    m_columns->setChildrenCollapsible(false);
    addPages(*commands);

    auto* rule = new QFrame;
    rule->setFrameStyle(QFrame::HLine | static_cast<int>(QFrame::Sunken));
    auto* notices = new NoticeBar(workspace.notices(), *commands);
    auto* transport = new TransportBar(workspace.active(), workspace.viewport(), *commands);
    setCentralWidget(columnOf({notices, m_pageStack, rule, transport}, m_pageStack));

    connect(&workspace.view(), &ViewOptions::changed, this, &MainWindow::arrange);
    connect(&workspace.active(), &ActiveDocument::sourceChanged, this, [this] {
        const Document& a = m_workspace->comparison().a();
        // Qt takes a single [*] for the place of its "modified" mark.
        setWindowTitle(a.source().title().replace("[*]", "[*][*]"));
    });
    arrange();
    restoreLayout();
}

QWidget* MainWindow::makeSidePanel(Actions& commands) {
    ActiveDocument& active = m_workspace->active();
    auto* side = new SidePanel(m_workspace->settings());
    side->addSection("source", tr("Source"), new SourcePanel(active, m_workspace->notices(), commands));
    side->addSection("layout", tr("Layout"), new LayoutPanel(active));
    side->addSection("display", tr("Display"), new DisplayPanel(active, m_workspace->display(), commands));
    auto* controls = new ControlsPanel(active, commands);
    QWidget* controlsSection = side->addSection("controls", tr("Camera controls"), controls);
    controlsSection->hide();
    connect(controls, &ControlsPanel::offersControls, controlsSection, &QWidget::setVisible);
    return side;
}

QWidget* MainWindow::makePictureArea(Actions& commands) {
    ComparisonModel& comparison = m_workspace->comparison();
    const auto makeView = [&](PictureView::Role role) {
        auto* view = new PictureView(comparison, m_workspace->inspection(), m_workspace->viewport(),
                                     m_workspace->view(), m_workspace->notices(), role);
        view->addActions(commands.movePin);
        return view;
    };
    PictureView* picture = makeView(PictureView::Role::Main);
    PictureView* pictureB = makeView(PictureView::Role::Second);
    QWidget* pictures = evenRowOf({picture, pictureB});
    pictureB->hide();
    connect(&comparison, &ComparisonModel::changed, pictureB, [&comparison, pictureB] {
        pictureB->setVisible(comparison.isOn() && comparison.settings().mode == ComparisonModel::Mode::SideBySide);
    });
    auto* comparisonBar = new ComparisonBar(comparison, commands);
    auto* guesses = new GuessStrip(m_workspace->active(), m_workspace->view());
    auto* area = new QSplitter(Qt::Vertical);
    area->addWidget(columnOf({comparisonBar, pictures, guesses}, pictures));
    area->addWidget(makeToolPane(commands));
    area->setStretchFactor(0, 1);
    area->setChildrenCollapsible(false);
    return area;
}

QWidget* MainWindow::makeToolPane(Actions& commands) {
    using enum ViewOptions::Tool;
    ActiveDocument& active = m_workspace->active();
    DisplayModel& display = m_workspace->display();
    const ViewOptions& options = m_workspace->view();
    const StatisticsModel& statistics = m_workspace->measurements().statistics();
    auto* pane = new ToolPane(options);
    pane->addTool(Hex, new HexView(active, m_workspace->inspection()));
    pane->addTool(Histogram, rowOf({new HistogramView(statistics, active, display, options),
                                    new SummaryView(statistics, options, commands.logCounts)},
                                   8));
    pane->addTool(Profiles,
                  evenRowOf({new ProfileView(statistics, Qt::Horizontal), new ProfileView(statistics, Qt::Vertical)}));
    pane->addTool(Bits, rowOf({new BitSharesView(statistics, display, options)}));
    pane->addTool(Findings, new FindingsView(m_workspace->measurements().findings()));
    return pane;
}

void MainWindow::addPage(ViewOptions::Page page, QWidget* widget, QWidget* focusHome) {
    m_pageStack->addWidget(widget);
    m_pages[page] = {.widget = widget, .focusHome = focusHome};
}

void MainWindow::addPages(Actions& commands) {
    const auto scrollAreaOf = [](const QWidget* page) {
        return page->findChild<QAbstractScrollArea*>({}, Qt::FindDirectChildrenOnly);
    };
    addPage(ViewOptions::Page::Picture, m_columns, m_columns->findChild<QWidget*>("picture"));
    auto* gallery = new GalleryPage(m_workspace->gallery(), m_workspace->active(), m_workspace->view());
    addPage(ViewOptions::Page::Gallery, gallery, scrollAreaOf(gallery));
    auto* layouts = new LayoutsPage(m_workspace->layouts(), m_workspace->active(), m_workspace->inspection(),
                                    m_workspace->view(), commands);
    addPage(ViewOptions::Page::Layouts, layouts, scrollAreaOf(layouts));
    auto* pipeline = new PipelinePage(m_workspace->pipeline(), m_workspace->notices(), commands);
    addPage(ViewOptions::Page::Pipeline, pipeline, scrollAreaOf(pipeline));
    connect(commands.exportLayouts, &QAction::triggered, layouts,
            [this, layouts] { layouts->askToExport(m_workspace->settings(), m_workspace->exporter()); });
}

void MainWindow::arrange() {
    const ViewOptions& view = m_workspace->view();
    m_sidePanel->setVisible(view.isOn(ViewOptions::sidePanel));
    m_inspector->setVisible(view.isOn(ViewOptions::inspector));
    const Page& page = m_pages.at(view.page());
    m_pageStack->setCurrentWidget(page.widget);
    if (m_focusHome != page.focusHome) {
        m_focusHome = page.focusHome;
        m_focusHome->setFocus();
    }
}

void MainWindow::restoreLayout() {
    const Settings& settings = m_workspace->settings();
    const bool isRestored = restoreGeometry(settings.windowValue("geometry").toByteArray());
    if (!isRestored) {
        constexpr QSize firstSize(1500, 900);
        const QMargins decoration(8, 32, 8, 8);
        resize(firstSize.boundedTo(screen()->availableSize().shrunkBy(decoration)));
    }
    m_columns->restoreState(settings.windowValue("columns").toByteArray());
}

void MainWindow::setFlipped(bool isFlipped) {
    m_workspace->comparison().edit([&](ComparisonModel::Settings& settings) { settings.isFlipped = isFlipped; });
}

bool MainWindow::event(QEvent* event) {
    switch (event->type()) {
    case QEvent::FocusIn:
        // A focus proxy would do this too, but Tab would turn round at it before it reached the toolbar.
        if (m_focusHome != nullptr) {
            m_focusHome->setFocus();
        }
        break;
    case QEvent::ShortcutOverride:
        // Space plays, except on a button or a list that the keyboard has reached.
        if (static_cast<QKeyEvent*>(event)->key() == Qt::Key_Space && usesSpaceKey(focusWidget())) {
            event->accept();
            return true;
        }
        break;
    case QEvent::KeyPress:
    case QEvent::KeyRelease: {
        const auto* key = static_cast<QKeyEvent*>(event);
        if (key->key() == Qt::Key_B && !key->isAutoRepeat()) {
            setFlipped(event->type() == QEvent::KeyPress);
        }
        break;
    }
    case QEvent::WindowDeactivate:
        // If B is held down, its release will go to another window.
        if (m_workspace->comparison().settings().isFlipped) {
            setFlipped(false);
        }
        break;
    default: break;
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
    m_workspace->open({.source = toPath(droppedFile(event))});
    // Never a move: the file manager would delete the file.
    event->setDropAction(Qt::CopyAction);
    event->accept();
}

} // namespace framescope::ui
