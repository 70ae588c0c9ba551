#pragma once

#include "core/capture/session.hpp"

namespace framescope::app {

/// A device streaming for a subcommand. It says on standard error what the driver changed.
class LiveDevice {
public:
    static constexpr double defaultTimeoutSeconds = 10;

    static Result<std::unique_ptr<LiveDevice>> start(const std::string& path, const CaptureRequest& request,
                                                     const std::vector<std::string>& controlSettings = {});

    /// Empty if woken. Fails if the signal changes to another format, or no frame comes in time.
    Result<std::optional<Frame>> next(const Wake* wake, double timeoutSeconds = defaultTimeoutSeconds);

    [[nodiscard]] const Device& device() const { return *m_session.device(); }
    [[nodiscard]] const DeviceFormat& format() const { return m_format; }

private:
    LiveDevice(const std::string& path, const CaptureRequest& request)
        : m_session([path] { return Device::open(path); }, request) {}
    Status restartAfterSourceChange();

    CaptureSession m_session;
    DeviceFormat m_format;
};

} // namespace framescope::app
