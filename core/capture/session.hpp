// How a camera starts and follows a change of its signal: the one rule for the command line and the window.
#pragma once

#include "core/capture/negotiate.hpp"
#include "core/capture/stream.hpp"

#include <functional>

namespace framescope {

/// What was asked of a camera so far, with these changes. An earlier choice is dropped where a change alters what it
/// was chosen for: a stride suits one format and size, and everything suits one input.
CaptureRequest withChanges(CaptureRequest request, const CaptureRequest& changes);

/// What is left of a request once the signal has changed. The size and the fields are then the signal's to say.
CaptureRequest afterSourceChange(CaptureRequest request);

/// A camera, from opening it to streaming. One thread uses it at a time.
class CaptureSession {
public:
    using Opener = std::function<Result<Device>()>;

    CaptureSession(Opener open, const CaptureRequest& request) : m_open(std::move(open)), m_request(request) {}
    CaptureSession(const CaptureSession&) = delete;
    CaptureSession& operator=(const CaptureSession&) = delete;
    ~CaptureSession() = default;

    /// Opens the device if need be, and streams as requested. Each setting is NAME=VALUE, for a control.
    Status start(const std::vector<std::string>& controlSettings = {});
    void stop() { m_stream.reset(); }
    /// After an unplug. The kernel frees the node's name only once it is closed.
    void close();

    /// These two take effect at the next start.
    void change(const CaptureRequest& changes) { m_request = withChanges(m_request, changes); }
    void followSourceChange() { m_request = afterSourceChange(m_request); }

    /// Only while it streams.
    Result<Delivery> next(const Wake* wake, int timeoutMs) { return m_stream->next(wake, timeoutMs); }

    [[nodiscard]] bool isStreaming() const { return m_stream != nullptr; }
    /// Null while it is not open.
    [[nodiscard]] const Device* device() const { return m_device ? &*m_device : nullptr; }
    /// Of the last start, if that came so far.
    [[nodiscard]] const std::optional<NegotiatedFormat>& negotiated() const { return m_negotiated; }

private:
    Status openAndStream(const std::vector<std::string>& controlSettings);

    Opener m_open;
    CaptureRequest m_request;
    std::optional<Device> m_device;
    std::optional<NegotiatedFormat> m_negotiated;
    std::unique_ptr<Stream> m_stream; ///< After the device, which it must not outlive.
};

} // namespace framescope
