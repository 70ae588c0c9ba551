#include "ui/model/pipe_source.hpp"

namespace framescope::ui {
namespace {

std::int64_t frameBytesOf(const Layout& layout) {
    return measure(layout).map([](const Geometry& geometry) { return geometry.frameBytes; }).value_or(0);
}

} // namespace

PipeSource::PipeSource(PipeReader reader, bool isRaw) : m_reader(std::move(reader)), m_isRecognised(isRaw) {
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

void PipeSource::end(const Error& reason) {
    m_hasEnded = true;
    endRecording();
    onGuiThread([this, reason] {
        m_ending = reason;
        emit stateChanged();
    });
}

void PipeSource::recognise() {
    const Result<std::optional<PipeReader::Content>> content = m_reader.recognise(&wake());
    m_isRecognised = content && *content;
    if (!content) {
        end(content.error());
    } else if (*content == PipeReader::Content::WholeFile) {
        end({ErrorCode::Unsupported, "The pipe starts like text, gzip data or a NumPy array, which cannot be shown as "
                                     "they come. Save it to a file and open that. If it is raw frames, add --raw."});
    } else if (*content == PipeReader::Content::Y4m) {
        beginRun(m_reader.stated());
    }
}

void PipeSource::step() {
    if (!m_layout || m_hasEnded) {
        waitFor(-1, 0, &wake(), noTimeout);
        return;
    }
    if (!m_isRecognised) {
        recognise();
        return;
    }
    Result<std::optional<Frame>> frame = m_reader.next(*m_layout, &wake());
    if (!frame) {
        end(frame.error());
    } else if (std::optional<Frame>& delivered = *frame) {
        deliver(std::move(*delivered));
    }
}

Result<Sidecar> PipeSource::describeRecording(const Reading& reading) const {
    if (m_hasEnded) {
        return fail(ErrorCode::PastEnd, "The pipe has ended, so there is nothing to record.");
    }
    Sidecar sidecar{.options = ReadOptions::stating(reading)};
    sidecar.options.offset.reset();
    return sidecar;
}

} // namespace framescope::ui
