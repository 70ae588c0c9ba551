#include "ui/model/pipeline_model.hpp"

#include "ui/model/sources/camera_stream.hpp"

namespace framescope::ui {

PipelineModel::PipelineModel(ActiveDocument& active, ViewOptions& view, NoticeBoard& notices)
    : m_active(&active), m_view(&view), m_notices(&notices) {
    connect(m_view, &ViewOptions::changed, this, &PipelineModel::followPage);
    connect(m_active, &ActiveDocument::sourceChanged, this, &PipelineModel::followCamera);
}

void PipelineModel::showPasted(const std::string& text) {
    m_jobs.replace([text] { return reviewPipelineText(text, {}); },
                   [this](const Result<std::vector<PipelineReview>>& reviews) {
                       if (!reviews) {
                           m_notices->report(Notice::error(reviews.error()));
                           return;
                       }
                       m_notices->clearReport();
                       m_pasted = *reviews;
                       m_view->show(ViewOptions::Page::Pipeline);
                       emit changed();
                   });
}

void PipelineModel::refresh() {
    if (CameraStream* camera = m_active->source().camera()) {
        camera->makeReport();
    }
}

bool PipelineModel::hasCamera() const {
    return m_active->source().camera() != nullptr;
}

void PipelineModel::followPage() {
    if (std::exchange(m_wasShown, isShown()) == isShown()) {
        return;
    }
    if (!isShown()) {
        m_pasted.clear();
        m_report.reset();
    } else if (!isPasted()) {
        refresh();
    }
    emit changed();
}

void PipelineModel::followCamera() {
    if (!isShown() || isPasted()) {
        return;
    }
    const CameraStream* camera = m_active->source().camera();
    const bool isOpen = camera != nullptr && camera->state().info;
    // The stream drops its report when it starts or stops, or a control is set. The old one stays on the page until the
    // new has come.
    if (isOpen && !camera->state().report) {
        refresh();
        return;
    }
    const std::shared_ptr<const CameraReport> report = isOpen ? camera->state().report : nullptr;
    if (report != m_report || !report) {
        m_report = report;
        emit changed();
    }
}

std::vector<PipelineReview> PipelineModel::reviews() const {
    const CameraReport* live = report();
    return live != nullptr && live->pipeline ? std::vector{*live->pipeline} : m_pasted;
}

QString PipelineModel::commands() const {
    QString script;
    for (const PipelineReview& review : reviews()) {
        for (const std::string& command : review.commands) {
            script += toQt(command) + '\n';
        }
    }
    return script;
}

QString PipelineModel::text() const {
    if (const CameraReport* live = report()) {
        return toQt(live->text()) + '\n';
    }
    QStringList texts;
    for (const PipelineReview& review : m_pasted) {
        texts << toQt(joined(review.lines(), "\n")) + '\n';
    }
    return texts.join('\n');
}

} // namespace framescope::ui
