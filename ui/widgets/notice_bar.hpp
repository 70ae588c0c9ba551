#pragma once

#include "ui/model/workspace.hpp"

#include <QWidget>

namespace framescope::ui {

/// The workspace's notices, under the top bar. One that is dismissed stays away until it has ceased to hold.
class NoticeBar : public QWidget {
    Q_OBJECT

public:
    explicit NoticeBar(Workspace& workspace);

private:
    void refresh();
    QWidget* rowFor(const Notice& notice);

    Workspace* m_workspace;
    QList<Notice> m_shown;
    QList<Notice> m_dismissed;
};

} // namespace framescope::ui
