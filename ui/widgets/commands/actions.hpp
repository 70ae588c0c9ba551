#pragma once

#include "ui/model/view_options.hpp"

#include <QAction>

#include <functional>
#include <vector>

namespace framescope::ui {

class Document;
class Workspace;

/// Every command of the window, with its key, kept in step with the workspace. Menus and buttons show these, and a
/// view can reach nothing else through them.
class Actions : public QObject {
    Q_OBJECT

public:
    /// Dialogs open over `window`.
    Actions(Workspace& workspace, QWidget* window);

    QAction* open = nullptr;
    QAction* reload = nullptr;
    QAction* paste = nullptr;
    QAction* readAsRaw = nullptr;
    QAction* singleFile = nullptr;
    QAction* savePicture = nullptr;
    QAction* saveRaw = nullptr;
    QAction* saveRegion = nullptr;
    QList<QAction*> copyCommand;
    QAction* quit = nullptr;

    QAction* undo = nullptr;
    QAction* redo = nullptr;
    QAction* revert = nullptr;
    QAction* savePreset = nullptr;
    QAction* findFormat = nullptr;
    QAction* nextFormat = nullptr;
    QAction* previousFormat = nullptr;
    QAction* editFormat = nullptr;
    QAction* reinterpret = nullptr;
    QAction* convert = nullptr;

    QAction* zoomIn = nullptr;
    QAction* zoomOut = nullptr;
    QAction* actualSize = nullptr;
    QAction* fit = nullptr;
    QAction* autoFit = nullptr;
    QAction* nominalLevels = nullptr;
    QAction* resetDisplay = nullptr;
    QAction* grid = nullptr;
    QAction* values = nullptr;
    QAction* hexValues = nullptr;
    QAction* sidePanel = nullptr;
    QAction* inspector = nullptr;

    QAction* goToPixel = nullptr;
    QAction* pin = nullptr;
    QAction* unpin = nullptr;
    QList<QAction*> movePin; ///< Their keys work only in the widget that they are added to.
    QAction* wordOrder = nullptr;
    QAction* selectRegion = nullptr;
    QList<QAction*> copyValues;

    QAction* gallery = nullptr;
    QAction* layouts = nullptr;
    QAction* exportLayouts = nullptr;
    QList<QAction*> tools;
    QAction* logCounts = nullptr;

    QList<QAction*> startComparison;
    QList<QAction*> comparisonModes;
    QAction* endComparison = nullptr;
    QAction* showB = nullptr;
    QAction* editA = nullptr;
    QAction* editB = nullptr;
    QAction* nextDifference = nullptr;
    QAction* previousDifference = nullptr;
    QAction* compareDisplayed = nullptr;

    QAction* play = nullptr;
    QAction* firstFrame = nullptr;
    QAction* previousFrame = nullptr;
    QAction* nextFrame = nullptr;
    QAction* lastFrame = nullptr;

    QAction* remoteCamera = nullptr;
    QAction* stream = nullptr;
    QAction* record = nullptr;
    QAction* resetControls = nullptr;
    QAction* markBuffers = nullptr;
    QAction* pipeline = nullptr;

    QAction* help = nullptr;
    QAction* about = nullptr;

private:
    using Condition = std::function<bool()>;

    QAction* make(const QString& name, const QString& text, const QList<QKeySequence>& keys,
                  const std::function<void()>& run, const Condition& isEnabled = {});
    QAction* makeSwitch(const QString& text, const QList<QKeySequence>& keys, ViewOptions::Switch option);
    static void setButtonText(QAction* action, const QString& text, const QString& tip);
    void checkWhile(QAction* action, const Condition& isChecked);
    [[nodiscard]] Document& document() const;
    [[nodiscard]] Condition hasPicture() const;

    void makeFileActions();
    void makeFormatActions();
    void makeViewActions();
    void makePixelActions();
    void makeFrameActions();
    void makeCameraActions();
    void makeCopyActions();
    void makeToolActions();
    void makeComparisonActions();
    void backOut();
    void refresh();

    Workspace* m_workspace;
    QWidget* m_window;
    std::vector<std::function<void()>> m_updates;
};

} // namespace framescope::ui
