#include "app/live_device.hpp"

#include "app/output.hpp"

#include <chrono>

namespace framescope::app {

Status LiveDevice::start(const std::vector<std::string>& controlSettings) {
    Status started = m_session.start(controlSettings);
    // What the driver changed may be why it then failed to stream.
    if (const std::optional<NegotiatedFormat>& negotiated = m_session.negotiated()) {
        if (!negotiated->changes.empty()) {
            printNote("The pipeline was set up, and is left so. Changed:\n  " + joined(negotiated->changes, "\n  "));
        }
        std::ranges::for_each(negotiated->differences, &printWarning);
        m_format = negotiated->format;
        m_meter = m_session.newHealthMeter();
    }
    return started;
}

Error LiveDevice::explainSilence(double seconds) {
    const Camera& camera = *m_session.camera();
    CameraReport report = reportOn(
        camera, {.health = health(), .silentSeconds = seconds, .changes = m_session.negotiated().value().changes});
    // The silence may have been the link's.
    if (const Status connected = camera.device().io().checkConnection(); !connected) {
        return connected.error();
    }
    m_silenceReport = std::move(report);
    return {ErrorCode::NoSignal, fmt::format("{} delivered no frame for {} seconds. This is all that is known.\n\n{}",
                                             inQuotes(camera.device().path()), seconds, m_silenceReport->text())};
}

/// A subcommand's output holds one format, so it follows only a signal that comes back the same.
Status LiveDevice::restartAfterSourceChange() {
    m_session.followSourceChange();
    FS_CHECK(m_session.start());
    const DeviceFormat& now = m_session.negotiated().value().format;
    if (now.options() != m_format.options()) {
        return fail(ErrorCode::NoSignal,
                    "The source changed its timings: {} now delivers {}. Start again to follow it.",
                    inQuotes(m_session.camera()->device().path()), now.summary());
    }
    printWarning("The source changed and came back in the same format; frames were lost in between.");
    return {};
}

Result<std::optional<Frame>> LiveDevice::next(const Wake* wake, double timeoutSeconds) {
    using Clock = std::chrono::steady_clock;
    const std::chrono::duration<double> timeout(timeoutSeconds);
    auto deadline = Clock::now() + timeout;
    while (wake == nullptr || !wake->clear()) {
        const auto left = std::chrono::ceil<std::chrono::milliseconds>(deadline - Clock::now());
        if (left.count() <= 0) {
            return fail(explainSilence(timeoutSeconds));
        }
        Result<Delivery> result = m_session.next(wake, static_cast<int>(left.count()));
        // Ctrl+C also ends ssh, which is then no fault of the link.
        if (!result && wake != nullptr && wake->clear()) {
            break;
        }
        FS_TRY(delivery, std::move(result));
        if (delivery.isOnItsWay) {
            deadline = Clock::now() + timeout;
        }
        if (delivery.events.sourceChanged) {
            FS_CHECK(restartAfterSourceChange());
        }
        if (delivery.hadEmptyBuffer) {
            m_meter.countEmptyBuffer();
        }
        if (delivery.frame) {
            m_meter.countSkipped(delivery.skipped);
            m_meter.count(*delivery.frame);
            return std::move(delivery.frame);
        }
    }
    return std::nullopt;
}

} // namespace framescope::app
