#pragma once

#include "ui/model/settings.hpp"

#include <QStringList>
#include <QWidget>

#include <functional>

namespace framescope::ui {

struct FileQuestion {
    QString title;
    QStringList filters; ///< For saving, each ends in its suffix: "PNG (*.png)".
    /// Is called with the chosen filter when the user accepts.
    std::function<void(const QString& path, const QString& filter)> onFile;
};

/// Both return at once, and start in the folder that was used last. `name` is offered without a suffix.
void askForExistingFile(QWidget* parent, Settings& settings, const FileQuestion& question);
void askToSave(QWidget* parent, Settings& settings, const FileQuestion& question, const QString& name);

} // namespace framescope::ui
