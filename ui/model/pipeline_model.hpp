#pragma once

#include "core/capture/report.hpp"
#include "ui/model/active_document.hpp"
#include "ui/model/jobs.hpp"
#include "ui/model/notice_board.hpp"
#include "ui/model/view_options.hpp"

namespace framescope::ui {

/// What the Pipeline page shows: the open camera's pipeline and report, or the pipelines in pasted text of media-ctl.
class PipelineModel : public QObject {
    Q_OBJECT

public:
    PipelineModel(ActiveDocument& active, ViewOptions& view, NoticeBoard& notices);

    /// Opens the page on the text, if that can be read. Leaving the page forgets it.
    void showPasted(const std::string& text);
    /// Reads the camera again.
    void refresh();

    [[nodiscard]] bool isPasted() const { return !m_pasted.empty(); }
    [[nodiscard]] bool hasCamera() const;
    [[nodiscard]] std::vector<PipelineReview> reviews() const;
    /// Null for pasted text, and until the camera has answered.
    [[nodiscard]] const CameraReport* report() const { return isPasted() ? nullptr : m_report.get(); }
    /// As lines of a script. Empty if nothing needs mending.
    [[nodiscard]] QString commands() const;
    [[nodiscard]] QString text() const;
    [[nodiscard]] bool isBusy() const { return !m_jobs.isIdle(); }

signals:
    void changed();

private:
    [[nodiscard]] bool isShown() const { return m_view->page() == ViewOptions::Page::Pipeline; }
    void followPage();
    void followCamera();

    ActiveDocument* m_active;
    ViewOptions* m_view;
    NoticeBoard* m_notices;
    bool m_wasShown = false;
    std::vector<PipelineReview> m_pasted;
    std::shared_ptr<const CameraReport> m_report;
    Jobs m_jobs;
};

} // namespace framescope::ui
