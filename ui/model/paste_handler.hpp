#pragma once

#include "ui/model/active_document.hpp"
#include "ui/model/jobs.hpp"
#include "ui/model/notice_board.hpp"

namespace framescope::ui {

/// Decides what pasted text is. The output of v4l2-ctl, or a sidecar, sets the layout. A dump is opened, and the output
/// of media-ctl is checked.
class PasteHandler : public QObject {
    Q_OBJECT

public:
    PasteHandler(ActiveDocument& active, NoticeBoard& notices) : m_active(&active), m_notices(&notices) {}

    void paste(const QString& text);
    /// Forgets a dump that is still being tried.
    void abandon() { m_jobs.abandon(); }
    [[nodiscard]] bool isBusy() const { return !m_jobs.isIdle(); }

signals:
    /// The text is a dump, which this request opens.
    void dumpPasted(const framescope::SourceRequest& request);
    void pipelinePasted(const std::string& text);

private:
    void tryAsDump(const std::string& text);

    ActiveDocument* m_active;
    NoticeBoard* m_notices;
    Jobs m_jobs;
};

} // namespace framescope::ui
