#include "ui/model/pipe_source.hpp"

namespace framescope::ui {
namespace {

std::int64_t frameBytesOf(const Layout& layout) {
    return measure(layout).map([](const Geometry& geometry) { return geometry.frameBytes; }).value_or(0);
}

} // namespace

PipeSource::PipeSource(PipeReader reader, SourceRequest request)
    : m_shownPhase(request.options.reading() ? Phase::Cutting : Phase::Sampling), m_reader(std::move(reader)),
      m_request(std::move(request)), m_phase(m_shownPhase), m_isRecognised(m_request.forceRaw) {
    startThread();
}

PipeSource::~PipeSource() {
    stopThread();
}

void PipeSource::follow(const Layout& layout) {
    post([this, layout] {
        if (m_layout && (frameBytesOf(*m_layout) != frameBytesOf(layout) || m_layout->offset != layout.offset)) {
            endRecording("The frame size changed, and a recording holds one layout.");
        }
        m_layout = layout;
    });
}

void PipeSource::startCutting() {
    post([this] { enter(Phase::Cutting); });
}

void PipeSource::enter(Phase phase) {
    m_phase = phase;
    onGuiThread([this, phase] {
        m_shownPhase = phase;
        emit stateChanged();
    });
}

void PipeSource::end(const std::optional<Error>& problem) {
    m_hasEnded = true;
    endRecording();
    onGuiThread([this, problem] {
        m_isOver = true;
        m_problem = problem;
        emit stateChanged();
    });
}

void PipeSource::recognise() {
    const Result<std::optional<PipeReader::Content>> content = m_reader.recognise(m_request, &wake());
    m_isRecognised = content && *content;
    if (!content) {
        end(content.error());
    } else if (*content == PipeReader::Content::WholeFile) {
        enter(Phase::Spooling);
    } else if (*content == PipeReader::Content::Y4m) {
        enter(Phase::Cutting);
        beginRun(m_reader.info().stated);
    }
    onGuiThread([this, info = m_reader.info()] {
        m_start = info;
        emit stateChanged();
    });
}

void PipeSource::keep() {
    // A few frames show the height, and a slow source must not keep the window empty.
    constexpr std::int64_t mostSampled = 64 << 20;
    constexpr std::chrono::seconds longestWait{3};
    const Result<std::optional<SourceRequest>> request =
        m_phase == Phase::Spooling ? m_reader.keepAll(m_request, &wake())
                                   : m_reader.keepStart(m_request, mostSampled, longestWait, &wake());
    if (!request) {
        end(request.error());
    } else if (*request) {
        m_hasKept = true;
        onGuiThread([this, whole = **request] { emit kept(whole); });
    }
}

void PipeSource::step() {
    if (!m_layout || m_hasEnded || (m_hasKept && m_phase != Phase::Cutting)) {
        waitFor(-1, 0, &wake(), noTimeout);
    } else if (!m_isRecognised) {
        recognise();
    } else if (m_phase != Phase::Cutting) {
        keep();
    } else {
        cutFrame();
    }
}

void PipeSource::cutFrame() {
    Result<std::optional<Frame>> frame = m_reader.next(*m_layout, &wake());
    if (const std::vector<std::string> omissions = m_reader.takeOmissions(); !omissions.empty()) {
        onGuiThread([this, last = omissions.back()] {
            m_lastOmission = last;
            emit stateChanged();
        });
    }
    if (!frame) {
        end(frame.error());
    } else if (std::optional<Frame>& delivered = *frame) {
        deliver(std::move(*delivered));
    } else if (m_reader.isExhausted()) {
        end(std::nullopt);
    }
}

Result<Sidecar> PipeSource::describeRecording(const Reading& reading) const {
    if (m_hasEnded) {
        return fail(ErrorCode::Io, "The pipe has ended, so there is nothing to record.");
    }
    Sidecar sidecar{.options = ReadOptions::stating(reading)};
    sidecar.options.offset.reset();
    return sidecar;
}

} // namespace framescope::ui
