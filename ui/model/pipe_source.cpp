#include "ui/model/pipe_source.hpp"

namespace framescope::ui {
namespace {

std::int64_t frameBytesOf(const Layout& layout) {
    return measure(layout).map([](const Geometry& geometry) { return geometry.frameBytes; }).value_or(0);
}

} // namespace

PipeSource::PipeSource(PipeReader reader) : m_reader(std::move(reader)) {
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

void PipeSource::step() {
    if (!m_layout || m_hasEnded) {
        waitFor(-1, 0, &wake(), noTimeout);
        return;
    }
    Result<std::optional<Frame>> frame = m_reader.next(*m_layout, &wake());
    if (!frame) {
        m_hasEnded = true;
        endRecording();
        onGuiThread([this, error = frame.error()] {
            m_ending = error;
            emit stateChanged();
        });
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
