#pragma once

#include "ui/model/comparison_model.hpp"
#include "ui/model/exporter.hpp"
#include "ui/model/notice.hpp"

#include <QTimer>

namespace framescope::ui {

/// All that the window has to tell: the outcome of the user's last action, then whatever holds of the documents.
class NoticeBoard : public QObject {
    Q_OBJECT

public:
    NoticeBoard(ComparisonModel& comparison, const Exporter& exporter);

    [[nodiscard]] QList<Notice> notices() const;

    /// Replaces the last report. An error stays, and anything else expires.
    void report(const Notice& notice);
    /// Reports the error, or else the success. An empty `success` only clears the last report.
    void reportOutcome(const Status& status, const QString& success = {});
    void clearReport();
    /// Drops the notice if it is the report of an action, so that the same report can come again.
    void withdraw(const Notice& notice);

signals:
    void changed();

private:
    ComparisonModel* m_comparison;
    const Exporter* m_exporter;
    std::optional<Notice> m_report;
    QTimer m_expiry;
};

} // namespace framescope::ui
