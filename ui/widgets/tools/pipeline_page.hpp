#pragma once

#include "ui/model/pipeline_model.hpp"
#include "ui/widgets/commands/actions.hpp"

#include <QLabel>
#include <QScrollArea>

namespace framescope::ui {

/// The routes at the left, and at the right what is wrong, how to mend it, and the rest of the camera's report.
class PipelinePage : public QWidget {
    Q_OBJECT

public:
    PipelinePage(PipelineModel& model, NoticeBoard& notices, Actions& actions);

private:
    void refresh();
    [[nodiscard]] QWidget* drawings() const;
    [[nodiscard]] QWidget* findings() const;

    PipelineModel* m_model;
    QLabel* m_title;
    QWidget* m_checkAgain;
    QWidget* m_copyCommands;
    QWidget* m_copyReport;
    QScrollArea* m_content;
};

} // namespace framescope::ui
