#include "ui/widgets/commands/actions.hpp"

#include "ui/model/workspace.hpp"
#include "ui/widgets/commands/dialogs.hpp"
#include "ui/widgets/commands/format_editor.hpp"
#include "ui/widgets/commands/machine_dialog.hpp"
#include "ui/widgets/common/icons.hpp"

#include <QClipboard>
#include <QGuiApplication>
#include <QWidget>

namespace framescope::ui {

void Actions::setButtonText(QAction* action, const QString& text, const QString& tip) {
    const QString key = action->shortcut().toString(QKeySequence::NativeText);
    action->setIconText(text);
    action->setToolTip(key.isEmpty() ? tip : QString("%1 (%2)").arg(tip, key));
}

Actions::Actions(Workspace& workspace, QWidget* window) : QObject(window), m_workspace(&workspace), m_window(window) {
    makeFileActions();
    makeFormatActions();
    makeViewActions();
    makePixelActions();
    makeFrameActions();
    makeCameraActions();
    makeCopyActions();
    makeToolActions();
    makeComparisonActions();
    help = make("help", tr("&Keys and mouse"), {Qt::Key_Question, Qt::Key_F1},
                [this] { showHelp(m_window, findChildren<QAction*>()); });
    about = make("about", tr("&About framescope"), {}, [this] { showAbout(m_window); });
    connect(&m_workspace->active(), &ActiveDocument::changed, this, &Actions::refresh);
    connect(&m_workspace->inspection().cursor(), &PixelCursor::changed, this, &Actions::refresh);
    connect(&m_workspace->display(), &DisplayModel::changed, this, &Actions::refresh);
    connect(&m_workspace->viewport(), &Viewport::changed, this, &Actions::refresh);
    connect(&m_workspace->comparison(), &ComparisonModel::changed, this, &Actions::refresh);
    connect(&m_workspace->view(), &ViewOptions::changed, this, &Actions::refresh);
    refresh();
}

QAction* Actions::make(const QString& name, const QString& text, const QList<QKeySequence>& keys,
                       const std::function<void()>& run, const Condition& isEnabled) {
    auto* action = new QAction(text, this);
    action->setObjectName(name);
    action->setShortcuts(keys);
    setButtonText(action, action->iconText(), action->iconText());
    // Checked states come from the model alone, so a click that changes nothing is put right.
    connect(action, &QAction::triggered, this, [this, run] {
        run();
        refresh();
    });
    if (isEnabled) {
        m_updates.emplace_back([action, isEnabled] { action->setEnabled(isEnabled()); });
    }
    return action;
}

void Actions::checkWhile(QAction* action, const Condition& isChecked) {
    action->setCheckable(true);
    m_updates.emplace_back([action, isChecked] { action->setChecked(isChecked()); });
}

QAction* Actions::makeSwitch(const QString& text, const QList<QKeySequence>& keys, ViewOptions::Switch option) {
    ViewOptions* view = &m_workspace->view();
    QAction* action = make(option.key, text, keys, [view, option] { view->set(option, !view->isOn(option)); });
    checkWhile(action, [view, option] { return view->isOn(option); });
    return action;
}

Document& Actions::document() const {
    return m_workspace->active().document();
}

Actions::Condition Actions::hasPicture() const {
    return [this] { return document().picture() != nullptr; };
}

void Actions::refresh() {
    for (const std::function<void()>& update : m_updates) {
        update();
    }
}

void Actions::makeFileActions() {
    open = make("open", tr("&Open…"), {QKeySequence::Open}, [this] { askToOpen(m_window, *m_workspace); });
    open->setIcon(iconOf(Glyph::Open));
    setButtonText(open, tr("Open"), tr("Open a raw file or a picture"));
    reload = make(
        "reload", tr("Re&load"), {Qt::Key_F5}, [this] { document().source().reload(); },
        [this] { return document().source().kind() != SourceKind::Pipe; });
    paste = make("paste", tr("&Paste a hex dump, a layout or a pipeline"), {QKeySequence::Paste},
                 [this] { m_workspace->pasteHandler().paste(QGuiApplication::clipboard()->text()); });
    const auto request = [this] { return document().source().request(); };
    const Condition isFile = [this] { return document().source().kind() == SourceKind::File; };
    readAsRaw = make(
        "readAsRaw", tr("Read as raw &bytes"), {},
        [this] { m_workspace->reopen([](SourceRequest& each) { each.forceRaw = !each.forceRaw; }); }, isFile);
    checkWhile(readAsRaw, [request] { return request().forceRaw; });
    singleFile = make(
        "singleFile", tr("This file &alone, not its series"), {},
        [this] { m_workspace->reopen([](SourceRequest& each) { each.isSingle = !each.isSingle; }); },
        [this, request] {
            const std::shared_ptr<const Clip> clip = document().source().clip();
            const bool isSeries = clip && clip->info().files > 1;
            return isSeries || request().isSingle;
        });
    checkWhile(singleFile, [request] { return request().isSingle; });
    savePicture = make(
        "savePicture", tr("&Save picture…"), {QKeySequence::Save}, [this] { askToSavePicture(m_window, *m_workspace); },
        hasPicture());
    saveRaw = make(
        "saveRaw", tr("Save ra&w frame…"), {Qt::CTRL | Qt::SHIFT | Qt::Key_S},
        [this] { askToSaveRaw(m_window, *m_workspace); }, hasPicture());
    saveRegion = make(
        "saveRegion", tr("Save re&gion…"), {}, [this] { askToSaveRegion(m_window, *m_workspace); },
        [this] { return m_workspace->inspection().selection().has_value(); });
    quit = make("quit", tr("&Quit"), {Qt::CTRL | Qt::Key_Q}, [this] { m_window->close(); });
}

void Actions::makeFormatActions() {
    using Mode = ReadingModel::Mode;
    const auto reading = [this]() -> ReadingModel& { return document().reading(); };
    const Condition hasFormat = [reading] { return reading().switcherFormat() != nullptr; };
    undo = make(
        "undo", tr("&Undo"), {Qt::CTRL | Qt::Key_Z}, [reading] { reading().undo(); },
        [reading] { return reading().canUndo(); });
    redo = make(
        "redo", tr("&Redo"), {Qt::CTRL | Qt::SHIFT | Qt::Key_Z, Qt::CTRL | Qt::Key_Y}, [reading] { reading().redo(); },
        [reading] { return reading().canRedo(); });
    revert = make(
        "revert", tr("Go back to the reading it was &opened with"), {}, [reading] { reading().revert(); },
        [reading] { return !reading().isAsOpened() || reading().convertTo() != nullptr; });
    savePreset = make(
        "savePreset", tr("&Save the reading as a preset…"), {}, [this] { askToSavePreset(m_window, *m_workspace); },
        hasPicture());
    findFormat = make("findFormat", tr("&Find format…"), {Qt::CTRL | Qt::Key_F, Qt::Key_F}, [] {}, hasFormat);
    nextFormat = make("nextFormat", tr("&Next format"), {Qt::Key_P}, [reading] { reading().stepFormat(1); }, hasFormat);
    previousFormat = make(
        "previousFormat", tr("&Previous format"), {Qt::SHIFT | Qt::Key_P}, [reading] { reading().stepFormat(-1); },
        hasFormat);
    editFormat = make(
        "editFormat", tr("&Edit this format…"), {Qt::CTRL | Qt::Key_E},
        [this] { showFormatEditor(m_window, m_workspace->active()); },
        [reading] { return reading().switcherFormat() != nullptr && !reading().switcherFormat()->isCompressed(); });
    reinterpret = make(
        "reinterpret", tr("Re&interpret: same bytes, another format"), {},
        [reading] { reading().setMode(Mode::Reinterpret); }, hasFormat);
    convert = make(
        "convert", tr("&Convert: same picture, another format"), {}, [reading] { reading().setMode(Mode::Convert); },
        hasFormat);
    setButtonText(reinterpret, tr("Reinterpret"), tr("Choosing a format reads the same bytes as that format"));
    setButtonText(convert, tr("Convert"), tr("Choosing a format stores the same picture in that format"));
    checkWhile(reinterpret, [reading] { return reading().mode() == Mode::Reinterpret; });
    checkWhile(convert, [reading] { return reading().mode() == Mode::Convert; });
}

void Actions::makeViewActions() {
    using LevelsMode = DisplaySettings::LevelsMode;
    Viewport* viewport = &m_workspace->viewport();
    DisplayModel* display = &m_workspace->display();
    zoomIn = make("zoomIn", tr("Zoom &in"), {Qt::Key_Plus, Qt::Key_Equal, QKeySequence::ZoomIn},
                  [this] { m_workspace->inspection().stepZoom(1); });
    zoomOut = make("zoomOut", tr("Zoom &out"), {Qt::Key_Minus, QKeySequence::ZoomOut},
                   [this] { m_workspace->inspection().stepZoom(-1); });
    actualSize = make("actualSize", tr("&Actual size"), {Qt::CTRL | Qt::Key_0}, [viewport] { viewport->setZoom(1); });
    fit = make("fit", tr("&Fit to window"), {Qt::CTRL | Qt::Key_9}, [viewport] { viewport->fit(); });
    setButtonText(actualSize, tr("1:1"), tr("Show each pixel of the picture as one pixel of the screen"));
    setButtonText(fit, tr("Fit"), tr("Fit the picture to the window"));
    checkWhile(fit, [viewport] { return viewport->isFitted(); });
    checkWhile(actualSize, [viewport] { return !viewport->isFitted() && viewport->zoom() == 1; });

    const auto setMode = [display](LevelsMode mode) {
        display->edit([&](DisplaySettings& settings) { settings.levelsMode = mode; });
    };
    const Condition isFitted = [display] { return display->settings().levelsMode == LevelsMode::Fitted; };
    autoFit = make(
        "autoFit", tr("Auto-fit &black and white levels"), {Qt::Key_A},
        [=] { setMode(isFitted() ? LevelsMode::Automatic : LevelsMode::Fitted); }, hasPicture());
    nominalLevels = make(
        "nominalLevels", tr("&Nominal black and white levels"), {Qt::SHIFT | Qt::Key_A},
        [=] { setMode(LevelsMode::Nominal); },
        [this] { return document().picture() && document().picture()->display.levels; });
    setButtonText(autoFit, tr("Auto-fit"), tr("Show each frame's darkest values as black, and its lightest as white"));
    setButtonText(nominalLevels, tr("Nominal"),
                  tr("Use the black and white levels that the format and its range define"));
    checkWhile(autoFit, isFitted);
    resetDisplay = make("resetDisplay", tr("&Reset display settings"), {}, [display] { display->reset(); });

    grid = makeSwitch(tr("&Grid when zoomed in"), {Qt::Key_G}, ViewOptions::grid);
    values = makeSwitch(tr("&Values inside pixels"), {Qt::Key_V}, ViewOptions::values);
    hexValues = makeSwitch(tr("Values in he&x"), {Qt::Key_X}, ViewOptions::hexValues);
    sidePanel = makeSwitch(tr("&Side panel"), {Qt::Key_F9}, ViewOptions::sidePanel);
    inspector = makeSwitch(tr("Ins&pector"), {Qt::Key_I}, ViewOptions::inspector);
}

/// Esc undoes one thing at a time, the most pressing first.
void Actions::backOut() {
    Exporter& exporter = m_workspace->exporter();
    if (exporter.isBusy()) {
        exporter.cancel();
        return;
    }
    const bool stoppedOpening = document().source().stopOpening();
    if (stoppedOpening) {
        return;
    }
    ViewOptions& view = m_workspace->view();
    PixelCursor& cursor = m_workspace->inspection().cursor();
    if (view.page() != ViewOptions::Page::Picture) {
        view.show(ViewOptions::Page::Picture);
    } else if (cursor.hasSelection()) {
        cursor.select(std::nullopt);
    } else {
        cursor.setPin(std::nullopt);
    }
}

void Actions::makePixelActions() {
    Inspection* inspection = &m_workspace->inspection();
    goToPixel = make(
        "goToPixel", tr("&Go to pixel…"), {Qt::CTRL | Qt::Key_G}, [this] { askForPixel(m_window, *m_workspace); },
        hasPicture());
    pin = make("pin", tr("&Pin"), {}, [inspection] { inspection->togglePin(); }, hasPicture());
    pin->setIcon(iconOf(Glyph::Pin));
    pin->setToolTip(tr("Keep inspecting this pixel. A click on the picture pins a pixel, the arrow keys move the pin, "
                       "and Esc removes it."));
    checkWhile(pin, [inspection] { return inspection->isPinned(); });
    unpin = make("unpin", tr("Cancel, go &back, deselect or unpin"), {Qt::Key_Escape}, [this] { backOut(); });
    for (const auto& [text, key, step] : {std::tuple{tr("Move pin &left"), Qt::Key_Left, QPoint(-1, 0)},
                                          {tr("Move pin &right"), Qt::Key_Right, QPoint(1, 0)},
                                          {tr("Move pin u&p"), Qt::Key_Up, QPoint(0, -1)},
                                          {tr("Move pin &down"), Qt::Key_Down, QPoint(0, 1)}}) {
        movePin << make(
            "movePin", text, {key}, [this, by = step] { m_workspace->inspection().movePin(by); }, hasPicture());
        movePin.last()->setShortcutContext(Qt::WidgetShortcut);
    }
    wordOrder = makeSwitch(tr("&Word order"), {Qt::Key_W}, ViewOptions::wordOrder);
    setButtonText(wordOrder, tr("Word order"),
                  tr("Draw each word from its highest byte down, not as it lies in memory"));
    selectRegion = make(
        "selectRegion", tr("&Select region…"), {Qt::CTRL | Qt::SHIFT | Qt::Key_G},
        [this] { askForRegion(m_window, *m_workspace); }, hasPicture());
}

void Actions::makeFrameActions() {
    const auto timeline = [this]() -> Timeline& { return m_workspace->active().player().timeline(); };
    const Condition hasFrames = [timeline] { return timeline().isLive() || timeline().count() > 1; };
    play = make(
        "play", tr("&Play, pause or freeze"), {Qt::Key_Space},
        [timeline] { timeline().setPlaying(!timeline().isPlaying()); }, hasFrames);
    firstFrame = make("firstFrame", tr("&First frame"), {Qt::Key_Home}, [timeline] { timeline().seek(0); }, hasFrames);
    previousFrame =
        make("previousFrame", tr("P&revious frame"), {Qt::Key_PageUp}, [timeline] { timeline().step(-1); }, hasFrames);
    nextFrame = make("nextFrame", tr("&Next frame"), {Qt::Key_PageDown}, [timeline] { timeline().step(1); }, hasFrames);
    lastFrame =
        make("lastFrame", tr("&Last frame"), {Qt::Key_End}, [timeline] { timeline().step(maxByteCount); }, hasFrames);
    firstFrame->setIcon(iconOf(Glyph::First));
    previousFrame->setIcon(iconOf(Glyph::Previous));
    nextFrame->setIcon(iconOf(Glyph::Next));
    lastFrame->setIcon(iconOf(Glyph::Last));
    m_updates.emplace_back([this, timeline, shown = std::optional<bool>()]() mutable {
        const bool isPlaying = timeline().isPlaying();
        if (shown != isPlaying) {
            shown = isPlaying;
            play->setIcon(iconOf(isPlaying ? Glyph::Pause : Glyph::Play));
        }
    });
}

void Actions::makeCameraActions() {
    CaptureControl* capture = &m_workspace->capture();
    const Condition hasCamera = [capture] { return capture->hasCamera(); };
    remoteCamera =
        make("remoteCamera", tr("On another &machine…"), {}, [this] { askForRemoteCamera(m_window, *m_workspace); });
    stream = make(
        "stream", tr("&Start or stop streaming"), {Qt::Key_S}, [capture] { capture->toggleStreaming(); }, hasCamera);
    const auto toggleRecording = [this, capture] {
        if (capture->isRecording()) {
            capture->stopRecording();
        } else {
            askToRecord(m_window, *m_workspace);
        }
    };
    record = make("record", tr("&Record…"), {Qt::CTRL | Qt::Key_R}, toggleRecording,
                  [capture] { return capture->isRunning(); });
    record->setIcon(iconOf(Glyph::Record));
    checkWhile(record, [capture] { return capture->isRecording(); });
    resetControls =
        make("resetControls", tr("Reset all &controls"), {}, [capture] { capture->resetControls(); }, hasCamera);
    resetControls->setIconText(tr("Reset all"));
    markBuffers = make(
        "markBuffers", tr("Check every frame for &unwritten bytes"), {}, [capture] { capture->toggleMarking(); },
        hasCamera);
    checkWhile(markBuffers, [capture] { return capture->marksAllBuffers(); });
    m_updates.emplace_back([this, capture] {
        const bool isStreaming = capture->hasCamera() && capture->isRunning();
        stream->setIconText(isStreaming ? tr("Stop streaming") : tr("Start streaming"));
        record->setIconText(capture->isRecording() ? tr("Stop recording") : tr("Record"));
    });
}

} // namespace framescope::ui
