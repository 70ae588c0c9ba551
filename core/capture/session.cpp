#include "core/capture/session.hpp"

#include "core/capture/controls.hpp"

namespace framescope {
namespace {

template <class T>
void replaceIfGiven(std::optional<T>& value, const std::optional<T>& change) {
    if (change) {
        value = change;
    }
}

} // namespace

CaptureRequest withChanges(CaptureRequest request, const CaptureRequest& changes) {
    if (changes.input) {
        request = {};
    }
    if (changes.fourcc || changes.size) {
        request.strides.reset();
    }
    if (changes.field) {
        request.size.reset();
    }
    replaceIfGiven(request.input, changes.input);
    replaceIfGiven(request.fourcc, changes.fourcc);
    replaceIfGiven(request.size, changes.size);
    replaceIfGiven(request.strides, changes.strides);
    replaceIfGiven(request.field, changes.field);
    replaceIfGiven(request.framesPerSecond, changes.framesPerSecond);
    return request;
}

CaptureRequest afterSourceChange(CaptureRequest request) {
    request.size.reset();
    request.strides.reset();
    request.field.reset();
    return request;
}

Status CaptureSession::openAndStream(const std::vector<std::string>& controlSettings) {
    if (!m_device) {
        FS_TRY(opened, m_open());
        m_device = std::move(opened);
    }
    // Controls may belong to the input, and may decide the format.
    if (m_request.input) {
        FS_CHECK(selectInput(*m_device, *m_request.input));
    }
    for (const std::string& setting : controlSettings) {
        FS_CHECK(applyControlSetting(*m_device, setting));
    }
    FS_TRY(negotiated, negotiate(*m_device, m_request));
    m_negotiated = negotiated;
    FS_TRY(stream, Stream::start(*m_device, negotiated.format));
    m_stream = std::move(stream);
    return {};
}

Status CaptureSession::start(const std::vector<std::string>& controlSettings) {
    m_stream.reset();
    m_negotiated.reset();
    Status status = openAndStream(controlSettings);
    // A request that the device can never grant must not block the next start.
    if (!status && (status.error().code == ErrorCode::Unsupported || status.error().code == ErrorCode::BadArgument)) {
        m_request = {};
    }
    return status;
}

void CaptureSession::close() {
    m_stream.reset();
    m_negotiated.reset();
    m_device.reset();
}

} // namespace framescope
