#pragma once

#include "ui/model/workspace.hpp"

#include <QListWidget>

namespace framescope::ui {

/// Thumbnails of the readings guessed for a file. Hidden while there are none.
class GuessStrip : public QListWidget {
    Q_OBJECT

public:
    explicit GuessStrip(Workspace& workspace);

private:
    void refresh();
    void markCurrent();
    void adopt(const QModelIndex& index);

    Workspace* m_workspace;
};

} // namespace framescope::ui
