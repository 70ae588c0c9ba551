#pragma once

#include "ui/model/findings_model.hpp"

#include <QScrollArea>

namespace framescope::ui {

/// The findings in words, each with a button for each of its fixes.
class FindingsView : public QScrollArea {
    Q_OBJECT

public:
    explicit FindingsView(FindingsModel& model);

private:
    void refresh();
    QWidget* rowFor(const Finding& finding);

    FindingsModel* m_model;
};

} // namespace framescope::ui
