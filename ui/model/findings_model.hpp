#pragma once

#include "core/analysis/diagnose.hpp"
#include "ui/model/document.hpp"
#include "ui/model/jobs.hpp"

#include <QTimer>

namespace framescope::ui {

/// What is wrong with a document's picture. A running source is examined once a second, so that it is not slowed.
class FindingsModel : public QObject {
    Q_OBJECT

public:
    FindingsModel();

    /// Null stops the work.
    void follow(Document* document);
    /// Empty until the present reading has been examined.
    [[nodiscard]] const std::optional<std::vector<Finding>>& findings() const { return m_findings; }
    [[nodiscard]] bool isBusy() const { return !m_jobs.isIdle(); }
    void apply(const Fix& fix);

signals:
    void changed();

private:
    void examine();
    void show(std::optional<std::vector<Finding>> findings);

    Document* m_document = nullptr;
    std::optional<Reading> m_reading;
    std::optional<std::int64_t> m_ticket;
    std::optional<std::vector<Finding>> m_findings;
    QTimer m_throttle;
    Jobs m_jobs;
};

} // namespace framescope::ui
