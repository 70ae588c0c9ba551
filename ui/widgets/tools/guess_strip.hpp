#pragma once

#include "ui/model/active_document.hpp"
#include "ui/model/view_options.hpp"

#include <QListWidget>

namespace framescope::ui {

/// Thumbnails of the readings guessed for a file. Hidden while there are none.
class GuessStrip : public QListWidget {
    Q_OBJECT

public:
    GuessStrip(ActiveDocument& active, const ViewOptions& options);

private:
    void refresh();
    void markCurrent();
    void adopt(const QModelIndex& index);

    ActiveDocument* m_active;
    const ViewOptions* m_options;
};

} // namespace framescope::ui
