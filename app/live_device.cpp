#include "app/live_device.hpp"

#include "app/output.hpp"
#include "core/capture/controls.hpp"

#include <chrono>

namespace framescope::app {

Result<std::unique_ptr<LiveDevice>> LiveDevice::start(const std::string& path, const CaptureRequest& request,
                                                      const std::vector<std::string>& controlSettings) {
    FS_TRY(device, Device::open(path));
    std::unique_ptr<LiveDevice> live(new LiveDevice(std::move(device)));
    // Controls may belong to the input, and may decide the format.
    if (request.input) {
        FS_CHECK(selectInput(live->m_device, *request.input));
    }
    for (const std::string& setting : controlSettings) {
        FS_CHECK(applyControlSetting(live->m_device, setting));
    }
    FS_TRY(grant, negotiate(live->m_device, request));
    std::ranges::for_each(grant.differences, &printWarning);
    live->m_format = grant.format;
    FS_TRY(stream, Stream::start(live->m_device, grant.format));
    live->m_stream = std::move(stream);
    return live;
}

Status LiveDevice::restartAfterSourceChange() {
    m_stream.reset();
    FS_TRY(grant, negotiate(m_device, {}));
    if (grant.format.options() != m_format.options()) {
        return fail(ErrorCode::NoSignal,
                    "The source changed its timings: {} now delivers {}. Start again to follow it.",
                    inQuotes(m_device.info().path), grant.format.summary());
    }
    printWarning("The source changed and came back in the same format; frames were lost in between.");
    FS_TRY(stream, Stream::start(m_device, m_format));
    m_stream = std::move(stream);
    return {};
}

Result<std::optional<Frame>> LiveDevice::next(const Wake* wake, double timeoutSeconds) {
    using Clock = std::chrono::steady_clock;
    const auto deadline = Clock::now() + std::chrono::duration<double>(timeoutSeconds);
    while (wake == nullptr || !wake->clear()) {
        const auto left = std::chrono::ceil<std::chrono::milliseconds>(deadline - Clock::now());
        if (left.count() <= 0) {
            return fail(ErrorCode::NoSignal,
                        "{} delivered no frame for {} seconds. Check the sensor, its signal and its trigger.",
                        inQuotes(m_device.info().path), timeoutSeconds);
        }
        FS_TRY(delivery, m_stream->next(wake, static_cast<int>(left.count())));
        if (delivery.events.sourceChanged) {
            FS_CHECK(restartAfterSourceChange());
        }
        if (delivery.frame) {
            return std::move(delivery.frame);
        }
    }
    return std::nullopt;
}

} // namespace framescope::app
