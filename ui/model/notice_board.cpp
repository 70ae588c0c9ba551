#include "ui/model/notice_board.hpp"

namespace framescope::ui {

NoticeBoard::NoticeBoard(ComparisonModel& comparison, const Exporter& exporter)
    : m_comparison(&comparison), m_exporter(&exporter) {
    constexpr int noteLifetimeMs = 8000;
    m_expiry.setSingleShot(true);
    m_expiry.setInterval(noteLifetimeMs);
    connect(&m_expiry, &QTimer::timeout, this, &NoticeBoard::clearReport);
    connect(m_exporter, &Exporter::reported, this, &NoticeBoard::report);
    connect(m_exporter, &Exporter::progressed, this, &NoticeBoard::changed);
    for (Document* side : {&comparison.a(), &comparison.b()}) {
        connect(side, &Document::changed, this, &NoticeBoard::changed);
        connect(&side->sourceModel(), &SourceModel::reported, this, &NoticeBoard::report);
    }
}

QList<Notice> NoticeBoard::notices() const {
    QList<Notice> notices;
    if (m_report) {
        notices << *m_report;
    }
    if (const std::optional<int> percent = m_exporter->percent()) {
        notices << Notice::note(tr("Saving the picture: %1%. Esc cancels.").arg(*percent));
    }
    if (!m_comparison->isOn()) {
        return notices + m_comparison->a().notices();
    }
    for (const auto& [labelled, side] :
         {std::pair{tr("A: %1"), &m_comparison->a()}, {tr("B: %1"), &m_comparison->b()}}) {
        for (const Notice& notice : side->notices()) {
            notices.append({.level = notice.level, .text = labelled.arg(notice.text)});
        }
    }
    return notices;
}

void NoticeBoard::report(const Notice& notice) {
    m_report = notice;
    if (notice.level == Notice::Level::Error) {
        m_expiry.stop();
    } else {
        m_expiry.start();
    }
    emit changed();
}

void NoticeBoard::reportOutcome(const Status& status, const QString& success) {
    if (!status) {
        report(Notice::error(status.error()));
    } else if (success.isEmpty()) {
        clearReport();
    } else {
        report(Notice::note(success));
    }
}

void NoticeBoard::clearReport() {
    m_report.reset();
    m_expiry.stop();
    emit changed();
}

void NoticeBoard::withdraw(const Notice& notice) {
    if (m_report == notice) {
        clearReport();
    }
}

} // namespace framescope::ui
