#include "ui/widgets/tools/comparison_bar.hpp"

#include "ui/model/strings.hpp"
#include "ui/widgets/common/buttons.hpp"
#include "ui/widgets/common/plain_text.hpp"
#include "ui/widgets/common/theme.hpp"

#include <QBoxLayout>

namespace framescope::ui {
namespace {

QWidget* segmentsOf(const QList<QAction*>& actions, Qt::ToolButtonStyle style = Qt::ToolButtonTextOnly) {
    QList<QWidget*> buttons;
    for (QAction* action : actions) {
        buttons << actionButton(action, style);
    }
    QWidget* row = rowOf(buttons, 0);
    row->setSizePolicy(QSizePolicy::Fixed, QSizePolicy::Fixed);
    return row;
}

QString verdictOn(const Comparison& totals) {
    if (totals.differingPixels == 0) {
        return totals.comparesStoredValues ? ComparisonBar::tr("Identical stored values.")
                                           : ComparisonBar::tr("Identical displayed colours.");
    }
    const QString text = totals.comparesStoredValues
                             ? ComparisonBar::tr("%1 of %2 pixels differ, by stored values.")
                             : ComparisonBar::tr("%1 of %2 pixels differ, by displayed colours.");
    return text.arg(withThousands(totals.differingPixels), withThousands(totals.pixels));
}

QString summaryOf(const Comparison& totals) {
    QStringList errors;
    for (const ComponentError& error : totals.components) {
        if (const std::optional<double> psnr = error.psnr()) {
            errors << ComparisonBar::tr("%1 max %2, %3 dB")
                          .arg(componentLabel(error.component))
                          .arg(error.largest)
                          .arg(*psnr, 0, 'f', 2);
        }
    }
    // There are always two lines, so that the picture below keeps still on a live source.
    QStringList lines = {verdictOn(totals)};
    if (errors.isEmpty()) {
        lines << ComparisonBar::tr("No component differs.");
    } else {
        lines << ComparisonBar::tr("Error and PSNR: %1").arg(errors.join(";  "));
    }
    if (!totals.notes.empty()) {
        lines << toQt(joined(totals.notes, " "));
    }
    return lines.join('\n');
}

} // namespace

ComparisonBar::ComparisonBar(ComparisonModel& comparison, Actions& actions)
    : m_comparison(&comparison), m_gain(new ChoiceBox("differenceGain", tr("How much the difference is amplified"),
                                                      [this](qint64 gain) {
                                                          m_comparison->edit([&](ComparisonModel::Settings& settings) {
                                                              settings.gain = static_cast<int>(gain);
                                                          });
                                                      })),
      m_summary(wrappingLabel("comparisonSummary")) {
    setObjectName("comparisonBar");
    auto* top = new QHBoxLayout;
    top->addWidget(plainLabel(tr("Edit")));
    top->addWidget(segmentsOf({actions.editA, actions.editB}));
    top->addSpacing(8);
    top->addWidget(segmentsOf(actions.comparisonModes));
    top->addWidget(m_gain);
    top->addStretch();
    top->addWidget(segmentsOf({actions.previousDifference, actions.nextDifference, actions.endComparison},
                              Qt::ToolButtonIconOnly));
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins(6, 4, 4, 4);
    column->setSpacing(4);
    column->addLayout(top);
    column->addWidget(m_summary);
    connect(m_comparison, &ComparisonModel::changed, this, &ComparisonBar::refresh);
    hide();
}

void ComparisonBar::refresh() {
    const ComparisonModel& comparison = *m_comparison;
    setVisible(comparison.isOn());
    QList<ChoiceBox::Item> gains = {{.label = tr("Auto"), .value = ComparisonModel::automaticGain}};
    for (const int gain : {1, 4, 16, 64, 256}) {
        gains.append({.label = QString("×%1").arg(gain), .value = gain});
    }
    m_gain->setVisible(comparison.settings().mode == ComparisonModel::Mode::Difference);
    m_gain->display(gains, comparison.settings().gain);
    if (const auto& result = comparison.result()) {
        m_summary->setText(*result ? summaryOf((*result)->totals) : toQt(result->error().message));
    } else {
        m_summary->setText(tr("Waiting for both pictures.") + '\n');
    }
}

} // namespace framescope::ui
