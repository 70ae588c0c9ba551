#pragma once

#include "ui/model/notice_board.hpp"
#include "ui/widgets/commands/actions.hpp"

#include <QWidget>

namespace framescope::ui {

/// The notices, under the top bar. One that is dismissed stays away until it has ceased to hold.
class NoticeBar : public QWidget {
    Q_OBJECT

public:
    NoticeBar(NoticeBoard& notices, Actions& actions);

private:
    void refresh();
    QWidget* rowFor(const Notice& notice);
    QWidget* buttonFor(Notice::Offer offer);

    NoticeBoard* m_notices;
    Actions* m_actions;
    QList<Notice> m_shown;
    QList<Notice> m_dismissed;
};

} // namespace framescope::ui
