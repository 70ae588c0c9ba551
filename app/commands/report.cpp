#include "app/camera_options.hpp"
#include "app/live_device.hpp"
#include "app/output.hpp"

namespace framescope::app {
namespace {

struct ReportArguments {
    std::string device;
    std::string sensor;
    double timeoutSeconds = 3;
};

/// Streams briefly, with the pipeline as it is found, since that is the state to report.
Result<CameraReport> tryCamera(const ReportArguments& arguments) {
    constexpr int mostFrames = 10;
    LiveDevice live(arguments.device, {}, {.sensor = arguments.sensor, .keepsPipeline = true, .marksAllBuffers = true});
    Status status = live.start();
    if (live.session().camera() == nullptr) {
        return fail(status.error());
    }
    std::string damage;
    const auto deadline = std::chrono::steady_clock::now() + std::chrono::duration<double>(arguments.timeoutSeconds);
    while (status && live.health().frames < mostFrames && std::chrono::steady_clock::now() < deadline) {
        status = live.next(nullptr, arguments.timeoutSeconds).map([&](const std::optional<Frame>& frame) {
            if (damage.empty() && frame) {
                damage = frame->damage;
            }
        });
    }
    if (live.silenceReport()) {
        return *live.silenceReport();
    }
    const Camera& camera = *live.session().camera();
    CameraReport report = reportOn(
        camera,
        {.failure = status ? std::nullopt : std::optional(status.error()), .health = live.health(), .damage = damage});
    FS_CHECK(camera.device().io().checkConnection());
    return report;
}

Result<int> runReport(const ReportArguments& arguments) {
    FS_TRY(report, tryCamera(arguments));
    printLine("framescope " FRAMESCOPE_VERSION);
    printLine();
    printLine(report.text());
    return exitSuccess;
}

} // namespace

Action reportCommand(CLI::App& parser) {
    const auto arguments = std::make_shared<ReportArguments>();
    parser
        .add_option("DEVICE", arguments->device,
                    "Such as /dev/video0, or ssh://HOST/dev/video0. It is streamed briefly, as it is set")
        ->type_name("")
        ->required();
    Options options(parser, "Options");
    options.parsed("timeout", "SECONDS", "How long to wait for a frame; 3 otherwise", arguments->timeoutSeconds,
                   [](const std::string& text) { return Options::realWithin(text, 0.1, 86'400); });
    addSensorOption(options, arguments->sensor);
    addVerboseOption(parser);
    return [arguments] { return runReport(*arguments); };
}

} // namespace framescope::app
