#include "ui/model/sources/pipe_stream.hpp"

#include "core/open/layout_choice.hpp"
#include "ui/model/reading_model.hpp"

namespace framescope::ui {
namespace {

PipeStream::Phase firstPhaseOf(const SourceRequest& request, const ClipInfo& info) {
    const bool needsGuess = chooseLayout(request, info).origin == LayoutOrigin::Assumed;
    return needsGuess ? PipeStream::Phase::Sampling : PipeStream::Phase::Cutting;
}

} // namespace

PipeStream::PipeStream(PipeReader reader, SourceRequest request)
    : m_shownPhase(firstPhaseOf(request, reader.info())), m_reader(std::move(reader)), m_request(std::move(request)),
      m_phase(m_shownPhase) {
    startThread();
}

PipeStream::~PipeStream() {
    stopThread();
}

void PipeStream::setLayout(const Layout& layout) {
    post([this, layout] {
        if (m_layout && (frameBytesOf(*m_layout) != frameBytesOf(layout) || m_layout->offset != layout.offset)) {
            endRecording("The frame size changed, and a recording holds one layout.");
        }
        m_layout = layout;
    });
}

void PipeStream::startCutting() {
    post([this] { enter(Phase::Cutting); });
}

void PipeStream::enter(Phase phase) {
    m_phase = phase;
    onGuiThread([this, phase] {
        m_shownPhase = phase;
        emit stateChanged();
    });
}

void PipeStream::end(const std::optional<Error>& problem) {
    m_hasEnded = true;
    endRecording();
    onGuiThread([this, problem] {
        m_isOver = true;
        m_problem = problem;
        emit stateChanged();
    });
}

void PipeStream::recognise() {
    const Result<std::optional<PipeReader::Content>> content = m_reader.recognise(m_request, &wake());
    if (!content) {
        end(content.error());
        return;
    }
    const bool wasWoken = !content->has_value();
    if (wasWoken) {
        return;
    }
    m_isRecognised = true;
    onGuiThread([this, info = m_reader.info()] {
        m_info = info;
        emit recognised();
    });
    if (*content == PipeReader::Content::WholeFile) {
        enter(Phase::Spooling);
        return;
    }
    enter(firstPhaseOf(m_request, m_reader.info()));
    if (*content == PipeReader::Content::Y4m) {
        beginRun(m_reader.info().stated);
    }
}

void PipeStream::buffer() {
    // A few frames show the height, and a slow source must not keep the window empty.
    constexpr std::int64_t mostSampled = 64 << 20;
    constexpr std::chrono::seconds longestWait{3};
    const Result<std::optional<SourceRequest>> request =
        m_phase == Phase::Spooling ? m_reader.keepAll(m_request, &wake())
                                   : m_reader.keepStart(m_request, mostSampled, longestWait, &wake());
    if (!request) {
        end(request.error());
        return;
    }
    if (const std::optional<SourceRequest>& buffered = *request) {
        m_hasBuffered = true;
        onGuiThread([this, filled = *buffered] {
            if (filled.isCutOff) {
                emit sampled(filled);
            } else {
                emit spooled(filled);
            }
        });
    }
}

void PipeStream::step() {
    if (!m_layout || m_hasEnded || (m_hasBuffered && m_phase != Phase::Cutting)) {
        waitForCommand();
    } else if (!m_isRecognised) {
        recognise();
    } else if (m_phase != Phase::Cutting) {
        buffer();
    } else {
        cutFrame();
    }
}

void PipeStream::cutFrame() {
    Result<std::optional<Frame>> frame = m_reader.next(*m_layout, &wake());
    const std::vector<std::string> omissions = m_reader.takeOmissions();
    if (!omissions.empty()) {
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

Result<Sidecar> PipeStream::describeRecording(const Reading& reading) const {
    if (m_hasEnded) {
        return fail(ErrorCode::Io, "The pipe has ended, so there is nothing to record.");
    }
    Sidecar sidecar{.options = ReadOptions::stating(reading)};
    sidecar.options.offset.reset();
    return sidecar;
}

} // namespace framescope::ui
