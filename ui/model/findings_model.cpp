#include "ui/model/findings_model.hpp"

#include "core/open/source_diagnosis.hpp"
#include "ui/model/sources/live_stream.hpp"

namespace framescope::ui {
namespace {

/// With a clip, the frames that follow are read from it.
Result<std::vector<Finding>> findingsOf(const Picture& picture, const Clip* clip, const std::vector<Frame>& recent) {
    const Reading& reading = picture.request.reading;
    FrameSequence sequence = clip != nullptr ? sequenceFrom(*clip, reading, picture.fetched.index) : FrameSequence();
    std::ranges::transform(recent, std::back_inserter(sequence.digests), &digestOf);
    return diagnoseFrame(picture.source, picture.fetched.index, sequence, clip, reading.layout);
}

} // namespace

FindingsModel::FindingsModel() {
    constexpr int throttleMs = 1000;
    m_throttle.setSingleShot(true);
    m_throttle.setInterval(throttleMs);
    connect(&m_throttle, &QTimer::timeout, this, &FindingsModel::examine);
}

void FindingsModel::follow(Document* document) {
    if (document == m_document) {
        return;
    }
    if (m_document != nullptr) {
        disconnect(m_document, nullptr, this, nullptr);
    }
    m_document = document;
    m_reading.reset();
    if (document != nullptr) {
        connect(document, &Document::changed, this, &FindingsModel::examine);
    }
    examine();
}

void FindingsModel::apply(const Fix& fix) {
    if (m_document != nullptr) {
        m_document->reading().edit([&](Reading& reading) { reading = fix.reading; });
    }
}

void FindingsModel::examine() {
    const PicturePtr picture = m_document != nullptr ? m_document->picture() : nullptr;
    const std::optional<Reading> reading = picture ? std::optional(picture->request.reading) : std::nullopt;
    if (m_reading != reading || !picture) {
        m_reading = reading;
        m_jobs.abandon();
        m_throttle.stop();
        m_ticket.reset();
        show(std::nullopt);
    }
    if (m_document == nullptr || !picture || m_ticket == picture->request.ticket.number) {
        return;
    }
    const bool isThrottled = m_document->isRunning() && (isBusy() || m_throttle.isActive());
    if (isThrottled) {
        return;
    }
    m_ticket = picture->request.ticket.number;
    const LiveStream* live = m_document->source().live();
    std::vector<Frame> recent = live != nullptr ? live->history() : std::vector<Frame>();
    recent.erase(recent.begin(), recent.end() - std::min<std::ptrdiff_t>(std::ssize(recent), framesInSequence));
    m_jobs.replace(
        [picture, clip = m_document->source().clip(), recent] { return findingsOf(*picture, clip.get(), recent); },
        [this](const Result<std::vector<Finding>>& findings) {
            m_throttle.start();
            if (findings) {
                show(*findings);
            } else {
                const Finding failure{
                    .kind = "error", .severity = Finding::Severity::Note, .message = findings.error().message};
                show(std::vector{failure});
            }
        });
}

void FindingsModel::show(std::optional<std::vector<Finding>> findings) {
    if (m_findings != findings) {
        m_findings = std::move(findings);
        emit changed();
    }
}

} // namespace framescope::ui
