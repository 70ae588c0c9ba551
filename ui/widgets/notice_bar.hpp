#pragma once

#include "ui/model/notice_board.hpp"

#include <QWidget>

namespace framescope::ui {

/// The notices, under the top bar. One that is dismissed stays away until it has ceased to hold.
class NoticeBar : public QWidget {
    Q_OBJECT

public:
    explicit NoticeBar(NoticeBoard& notices);

private:
    void refresh();
    QWidget* rowFor(const Notice& notice);

    NoticeBoard* m_notices;
    QList<Notice> m_shown;
    QList<Notice> m_dismissed;
};

} // namespace framescope::ui
