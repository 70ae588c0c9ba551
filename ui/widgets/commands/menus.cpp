#include "ui/widgets/commands/menus.hpp"

#include "core/input/pattern.hpp"
#include "core/store/presets.hpp"
#include "ui/model/strings.hpp"
#include "ui/model/workspace.hpp"
#include "ui/widgets/common/plain_text.hpp"

#include <QActionGroup>

namespace framescope::ui {
namespace {

/// A null action is a separator.
void addItems(QMenu* menu, const QList<QAction*>& actions) {
    for (QAction* action : actions) {
        if (action != nullptr) {
            menu->addAction(action);
        } else {
            menu->addSeparator();
        }
    }
}

void addSourceItem(QMenu* menu, Workspace& workspace, const QString& label, const SourceRequest& request) {
    QAction* action = menu->addAction(withoutMnemonics(label));
    // The connection is queued, since opening may rebuild this menu, and the action with it.
    QObject::connect(
        action, &QAction::triggered, &workspace, [&workspace, request] { workspace.open(request); },
        Qt::QueuedConnection);
}

void fillRecentMenu(QMenu* menu, Workspace& workspace) {
    menu->clear();
    const QStringList files = workspace.settings().recentFiles();
    for (const QString& path : files) {
        addSourceItem(menu, workspace, toQt(printable(path.toStdString())), {.source = toPath(path)});
    }
    menu->addSeparator();
    menu->addAction(QObject::tr("&Clear the list"), &workspace,
                    [&workspace] { workspace.settings().clearRecentFiles(); })
        ->setEnabled(!files.isEmpty());
}

void addCameraItems(QMenu* menu, Workspace& workspace, const std::vector<CameraEntry>& cameras) {
    const auto add = [&](QMenu* parent, const CameraEntry& camera, const CameraNode& node) {
        addSourceItem(parent, workspace, toQt(camera.labelOf(node)),
                      {.source = node.path, .camera = {.sensor = camera.sensor}});
    };
    for (const CameraEntry& camera : cameras) {
        add(menu, camera, camera.nodes.front());
    }
    QMenu* others = nullptr;
    for (const CameraEntry& camera : cameras) {
        for (const CameraNode& node : std::span(camera.nodes).subspan(1)) {
            if (others == nullptr) {
                others = menu->addMenu(QObject::tr("&Other nodes"));
                others->setObjectName("otherNodes");
            }
            add(others, camera, node);
        }
    }
}

void fillCameraMenu(QMenu* menu, Workspace& workspace, Actions& actions) {
    menu->clear();
    qDeleteAll(menu->findChildren<QMenu*>(Qt::FindDirectChildrenOnly));
    const CameraEntries& devices = workspace.cameras().entries();
    addCameraItems(menu, workspace, devices.cameras);
    for (const Error& problem : devices.problems) {
        const QString message = toQt(problem.message);
        menu->addAction(withoutMnemonics(message.section(". ", 0, 0)), &workspace,
                        [&workspace, message] { workspace.notices().report(Notice::error(message)); });
    }
    if (menu->isEmpty()) {
        menu->addAction(QObject::tr("No camera is plugged in"))->setEnabled(false);
    }
    addItems(menu, {actions.remoteCamera, nullptr});
    for (const Choice<Pattern>& pattern : patternChoices) {
        addSourceItem(menu, workspace, QObject::tr("Test pattern: %1").arg(toQt(pattern.label)),
                      {.source = fmt::format("{}{}", patternPrefix, pattern.word)});
    }
    addItems(menu, {nullptr, actions.stream, actions.record, actions.resetControls, actions.markBuffers, nullptr,
                    actions.pipeline});
}

void applyPreset(Workspace& workspace, const std::string& name) {
    ReadingModel& reading = workspace.active().reading();
    const Status applied =
        loadPreset(name).and_then([&](const ReadOptions& options) { return reading.readAs(options); });
    const QString success = QObject::tr("The preset %1 is now in use. Ctrl+Z undoes this.").arg(toQt(inQuotes(name)));
    workspace.notices().reportOutcome(applied, success);
}

void fillPresetMenu(QMenu* menu, QMenu* deletions, Workspace& workspace, Actions& actions) {
    menu->clear();
    deletions->clear();
    for (const std::string& name : presetNames()) {
        menu->addAction(withoutMnemonics(toQt(name)), &workspace, [&workspace, name] { applyPreset(workspace, name); });
        deletions->addAction(withoutMnemonics(toQt(name)), &workspace, [&workspace, name] {
            const Status deleted = deletePreset(name);
            workspace.notices().reportOutcome(deleted, QObject::tr("Deleted the preset %1.").arg(toQt(inQuotes(name))));
        });
    }
    addItems(menu, {nullptr, actions.savePreset});
    menu->addMenu(deletions)->setEnabled(!deletions->isEmpty());
}

void addPresetMenu(QMenu* parent, Workspace& workspace, Actions& actions) {
    QMenu* menu = parent->addMenu(QObject::tr("Pre&sets"));
    menu->setObjectName("presetMenu");
    auto* deletions = new QMenu(QObject::tr("&Delete"), parent);
    const auto refill = [menu, deletions, &workspace, &actions] {
        fillPresetMenu(menu, deletions, workspace, actions);
    };
    QObject::connect(menu, &QMenu::aboutToShow, &workspace, refill);
    refill();
}

void addThemeMenu(QMenu* parent, Settings& settings) {
    QMenu* menu = parent->addMenu(QObject::tr("&Theme"));
    auto* group = new QActionGroup(menu);
    for (const Choice<Theme>& theme : themeChoices) {
        QAction* action = menu->addAction(toQt(theme.label), menu, [&settings, theme] {
            settings.setWindowValue("theme", toQt(theme.word));
            applyTheme(theme.value);
        });
        action->setObjectName(toQt(theme.word) + "Theme");
        action->setCheckable(true);
        action->setChecked(theme.value == storedTheme(settings));
        group->addAction(action);
    }
} // NOLINT(clang-analyzer-cplusplus.NewDeleteLeaks): the menu owns the group.

} // namespace

Theme storedTheme(const Settings& settings) {
    return parseChoice(themeChoices, settings.windowValue("theme").toString().toStdString(), "theme")
        .value_or(Theme::System);
}

SharedMenus fillMenuBar(QMenuBar* bar, Workspace& workspace, Actions& actions) {
    QMenu* file = bar->addMenu(QObject::tr("&File"));
    file->addAction(actions.open);
    QMenu* recent = file->addMenu(QObject::tr("Open &recent"));
    recent->setObjectName("recentMenu");
    QObject::connect(recent, &QMenu::aboutToShow, &workspace,
                     [recent, &workspace] { fillRecentMenu(recent, workspace); });
    addItems(file, {actions.paste, nullptr, actions.reload, actions.readAsRaw, actions.singleFile, nullptr,
                    actions.savePicture, actions.saveRaw, actions.saveRegion, actions.exportLayouts, nullptr});
    addItems(file->addMenu(QObject::tr("Copy the reading as a co&mmand")), actions.copyCommand);
    addItems(file, {nullptr, actions.quit});

    QMenu* cameras = bar->addMenu(QObject::tr("&Camera"));
    cameras->setObjectName("cameraMenu");
    const auto refill = [cameras, &workspace, &actions] { fillCameraMenu(cameras, workspace, actions); };
    QObject::connect(&workspace.cameras(), &CameraList::changed, cameras, refill);
    QObject::connect(cameras, &QMenu::aboutToShow, &workspace.cameras(), &CameraList::refresh);
    refill();

    QMenu* format = bar->addMenu(QObject::tr("F&ormat"));
    addItems(format,
             {actions.undo, actions.redo, actions.revert, nullptr, actions.findFormat, actions.nextFormat,
              actions.previousFormat, actions.editFormat, nullptr, actions.reinterpret, actions.convert, nullptr});
    addPresetMenu(format, workspace, actions);
    QMenu* view = bar->addMenu(QObject::tr("&View"));
    addItems(view, {actions.zoomIn, actions.zoomOut, actions.actualSize, actions.fit, nullptr, actions.autoFit,
                    actions.nominalLevels, actions.resetDisplay, nullptr, actions.grid, actions.values,
                    actions.hexValues, nullptr, actions.sidePanel, actions.inspector});
    addThemeMenu(view, workspace.settings());
    addItems(bar->addMenu(QObject::tr("&Pixel")),
             QList<QAction*>{actions.goToPixel, actions.pin, actions.unpin, nullptr} + actions.movePin +
                 QList<QAction*>{nullptr, actions.selectRegion, nullptr} + actions.copyValues +
                 QList<QAction*>{nullptr, actions.wordOrder});
    addItems(bar->addMenu(QObject::tr("F&rame")),
             {actions.play, nullptr, actions.firstFrame, actions.previousFrame, actions.nextFrame, actions.lastFrame});
    addItems(bar->addMenu(QObject::tr("&Tools")), QList<QAction*>{actions.gallery, actions.layouts, nullptr} +
                                                      actions.tools + QList<QAction*>{nullptr, actions.logCounts});
    QMenu* comparison = bar->addMenu(QObject::tr("Co&mpare"));
    addItems(comparison,
             actions.startComparison + QList<QAction*>{actions.endComparison, nullptr} + actions.comparisonModes);
    addItems(comparison, {actions.showB, nullptr, actions.editA, actions.editB, nullptr, actions.nextDifference,
                          actions.previousDifference, actions.compareDisplayed});
    addItems(bar->addMenu(QObject::tr("&Help")), {actions.help, actions.about});
    return {.cameras = cameras, .comparison = comparison};
}

} // namespace framescope::ui
