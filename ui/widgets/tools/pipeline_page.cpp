#include "ui/widgets/tools/pipeline_page.hpp"

#include "ui/widgets/common/buttons.hpp"
#include "ui/widgets/common/plain_text.hpp"
#include "ui/widgets/common/theme.hpp"
#include "ui/widgets/tools/route_view.hpp"

#include <QBoxLayout>
#include <QClipboard>
#include <QGuiApplication>

namespace framescope::ui {
namespace {

/// A column of headings, each with what stands under it.
class HeadedColumn final : public QWidget {
public:
    HeadedColumn() : m_rows(new QVBoxLayout(this)) {
        m_rows->setContentsMargins({});
        m_rows->setAlignment(Qt::AlignTop);
    }

    void addHeading(const QString& text) {
        if (m_rows->count() > 0) {
            m_rows->addSpacing(fontMetrics().height() / 2);
        }
        QLabel* heading = plainLabel(text, "heading");
        heading->setFont(boldFont(font()));
        m_rows->addWidget(heading);
    }

    void add(QWidget* widget) { m_rows->addWidget(widget); }

    QLabel* addText(const QString& objectName, const QString& text) {
        QLabel* label = wrappingLabel(objectName);
        label->setText(text);
        add(label);
        return label;
    }

    void addLines(const QString& objectName, const std::vector<std::string>& lines) {
        addText(objectName, toQt(joined(lines, "\n")))->setFont(monoFont(font()));
    }

private:
    QBoxLayout* m_rows;
};

void addProblemsTo(HeadedColumn& column, const PipelineReview& review) {
    column.addHeading(review.problems.empty() ? PipelinePage::tr("No problem was found")
                                              : PipelinePage::tr("What is wrong"));
    for (const PipelineProblem& problem : review.problems) {
        column.addText("problem", toQt(problem.message));
    }
    if (review.problems.empty() && !review.routes.empty()) {
        column.addText("verdict", toQt(PipelineReview::soundVerdict));
    }
}

void addAdviceTo(HeadedColumn& column, const PipelineReview& review) {
    if (!review.commands.empty()) {
        column.addHeading(PipelinePage::tr("These commands set it up"));
        column.addLines("commands", review.commands);
    }
    if (!review.notes.empty()) {
        column.addHeading(PipelinePage::tr("Notes"));
    }
    for (const std::string& note : review.notes) {
        column.addText("note", toQt(note));
    }
}

} // namespace

PipelinePage::PipelinePage(PipelineModel& model, NoticeBoard& notices, Actions& actions)
    : m_model(&model), m_title(wrappingLabel("pipelineTitle")),
      m_checkAgain(textButton("checkAgain", tr("Check again"), [&model] { model.refresh(); })),
      m_copyCommands(textButton("copyPipelineCommands", tr("Copy the commands"),
                                [&model, &notices] {
                                    QGuiApplication::clipboard()->setText(model.commands());
                                    notices.reportOutcome({}, tr("Copied the commands."));
                                })),
      m_copyReport(textButton("copyReport", tr("Copy all as text"),
                              [&model, &notices] {
                                  QGuiApplication::clipboard()->setText(model.text());
                                  notices.reportOutcome({}, tr("Copied the report."));
                              })),
      m_content(new QScrollArea) {
    setObjectName("pipelinePage");
    m_title->setFont(boldFont(font()));
    m_content->setAccessibleName(tr("The pipeline and the report"));
    m_content->setWidgetResizable(true);
    m_content->setFrameShape(QFrame::NoFrame);
    QWidget* back = textButton("closePipeline", tr("Back to the picture"), [&actions] { actions.pipeline->trigger(); });
    auto* rows = new QVBoxLayout(this);
    rows->addWidget(rowOf({m_title, m_checkAgain, m_copyCommands, m_copyReport, back}));
    rows->addWidget(m_content, 1);
    connect(m_model, &PipelineModel::changed, this, &PipelinePage::refresh);
}

QWidget* PipelinePage::drawings() const {
    auto* column = new HeadedColumn;
    for (const PipelineReview& review : m_model->reviews()) {
        for (const Route& route : review.routes) {
            column->addHeading(tr("Route"));
            column->add(routeView(review, route.hops));
        }
        for (const Hop& hop : review.badSideLinks()) {
            column->addHeading(tr("Beside the route"));
            column->add(routeView(review, {hop}));
        }
    }
    return column;
}

QWidget* PipelinePage::findings() const {
    auto* column = new HeadedColumn;
    const CameraReport* report = m_model->report();
    if (report == nullptr && !m_model->isPasted()) {
        column->addText("verdict", m_model->hasCamera()
                                       ? tr("The camera is not open, or has not answered yet.")
                                       : tr("Open a camera, or paste the output of media-ctl -p with Ctrl+V."));
    }
    const bool hasCauses = report != nullptr && !report->causes.empty();
    if (hasCauses) {
        column->addHeading(tr("Likely causes, in order"));
        for (std::size_t index = 0; index < report->causes.size(); ++index) {
            column->addText("cause", QString("%1. %2").arg(index + 1).arg(toQt(report->causes[index])));
        }
    }
    for (const PipelineReview& review : m_model->reviews()) {
        // The causes begin with the pipeline's problems.
        if (!hasCauses) {
            addProblemsTo(*column, review);
        }
        addAdviceTo(*column, review);
    }
    for (const ReportSection& section : report != nullptr ? report->sections : std::vector<ReportSection>()) {
        column->addHeading(toQt(section.title));
        column->addLines("reportSection", section.lines);
    }
    return column;
}

void PipelinePage::refresh() {
    QStringList titles;
    for (const PipelineReview& review : m_model->reviews()) {
        titles << toQt(review.title());
    }
    const QString title = titles.isEmpty() ? tr("Pipeline and report") : titles.join("; ");
    m_title->setText(m_model->isPasted() ? tr("Pasted: %1").arg(title) : title);
    m_checkAgain->setVisible(m_model->report() != nullptr);
    m_copyCommands->setVisible(!m_model->commands().isEmpty());
    m_copyReport->setVisible(!m_model->text().isEmpty());

    auto* content = new QWidget;
    auto* columns = new QHBoxLayout(content);
    columns->setContentsMargins(0, 4, 8, 0);
    columns->setSpacing(2 * fontMetrics().height());
    if (std::ranges::any_of(m_model->reviews(), [](const PipelineReview& review) { return !review.routes.empty(); })) {
        columns->addWidget(drawings());
    }
    columns->addWidget(findings(), 1);
    m_content->setWidget(content);
}

} // namespace framescope::ui
