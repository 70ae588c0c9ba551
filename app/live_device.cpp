#include "app/live_device.hpp"

#include "app/output.hpp"

#include <chrono>

namespace framescope::app {

Result<std::unique_ptr<LiveDevice>> LiveDevice::start(const std::string& path, const CaptureRequest& request,
                                                      const std::vector<std::string>& controlSettings) {
    std::unique_ptr<LiveDevice> live(new LiveDevice(path, request));
    const Status started = live->m_session.start(controlSettings);
    // What the driver changed may be why it then failed to stream.
    if (const std::optional<NegotiatedFormat>& negotiated = live->m_session.negotiated()) {
        std::ranges::for_each(negotiated->differences, &printWarning);
        live->m_format = negotiated->format;
    }
    FS_CHECK(started);
    return live;
}

/// A subcommand's output holds one format, so it follows only a signal that comes back the same.
Status LiveDevice::restartAfterSourceChange() {
    m_session.followSourceChange();
    FS_CHECK(m_session.start());
    const DeviceFormat& now = m_session.negotiated().value().format;
    if (now.options() != m_format.options()) {
        return fail(ErrorCode::NoSignal,
                    "The source changed its timings: {} now delivers {}. Start again to follow it.",
                    inQuotes(device().info().path), now.summary());
    }
    printWarning("The source changed and came back in the same format; frames were lost in between.");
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
                        inQuotes(device().info().path), timeoutSeconds);
        }
        FS_TRY(delivery, m_session.next(wake, static_cast<int>(left.count())));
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
