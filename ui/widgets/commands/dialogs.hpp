#pragma once

// The window's dialogs. Each returns at once, and acts when the user accepts.

#include "ui/model/workspace.hpp"

class QAction;

namespace framescope::ui {

void askToOpen(QWidget* parent, Workspace& workspace);
void askToSavePicture(QWidget* parent, Workspace& workspace);
void askToSaveRaw(QWidget* parent, Workspace& workspace);
void askToSaveRegion(QWidget* parent, Workspace& workspace);
void askToCompare(QWidget* parent, Workspace& workspace);
void askToRecord(QWidget* parent, Workspace& workspace);
void askToSavePreset(QWidget* parent, Workspace& workspace);
void askForPixel(QWidget* parent, Workspace& workspace);
void askForRegion(QWidget* parent, Workspace& workspace);

void showHelp(QWidget* parent, const QList<QAction*>& actions);
void showAbout(QWidget* parent);

} // namespace framescope::ui
