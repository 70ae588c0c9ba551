#include "ui/widgets/tools/findings_view.hpp"

#include "ui/model/strings.hpp"
#include "ui/widgets/common/buttons.hpp"
#include "ui/widgets/common/plain_text.hpp"
#include "ui/widgets/common/theme.hpp"

#include <QBoxLayout>

namespace framescope::ui {

FindingsView::FindingsView(FindingsModel& model) : m_model(&model) {
    setObjectName("findingList");
    setAccessibleName(tr("What is wrong with the picture"));
    setFrameShape(QFrame::NoFrame);
    setFocusPolicy(Qt::NoFocus);
    setWidgetResizable(true);
    // The connection is queued, since a fix's own button may have brought the change.
    connect(m_model, &FindingsModel::changed, this, &FindingsView::refresh, Qt::QueuedConnection);
    refresh();
}

QWidget* FindingsView::rowFor(const Finding& finding) {
    const bool isFault = finding.severity == Finding::Severity::Fault;
    QLabel* heading = plainLabel((isFault ? tr("Fault: %1") : tr("Note: %1")).arg(toQt(finding.kind)), "heading");
    heading->setFont(boldFont(font()));
    QLabel* message = wrappingLabel("message");
    message->setText(toQt(finding.message));
    auto* fixes = new QHBoxLayout;
    for (const Fix& fix : finding.fixes) {
        fixes->addWidget(textButton("fix", withoutMnemonics(toQt(fix.label)), [this, fix] { m_model->apply(fix); }));
    }
    fixes->addStretch();
    auto* row = new QWidget;
    row->setObjectName(toQt(finding.kind));
    auto* column = new QVBoxLayout(row);
    column->setContentsMargins({});
    column->setSpacing(3);
    column->addWidget(heading);
    column->addWidget(message);
    column->addLayout(fixes);
    return row;
}

void FindingsView::refresh() {
    auto* list = new QWidget;
    auto* column = new QVBoxLayout(list);
    column->setSpacing(10);
    const std::optional<std::vector<Finding>>& findings = m_model->findings();
    if (!findings || findings->empty()) {
        column->addWidget(
            plainLabel(findings ? tr("Nothing wrong was found.") : tr("Examining the picture…"), "verdict"));
    } else {
        for (const Finding& finding : *findings) {
            column->addWidget(rowFor(finding));
        }
    }
    column->addStretch();
    setWidget(list);
}

} // namespace framescope::ui
