#include "app/camera_options.hpp"
#include "app/command.hpp"
#include "app/interrupt.hpp"
#include "app/live_device.hpp"
#include "app/output.hpp"
#include "app/skip_list.hpp"
#include "app/source_options.hpp"
#include "core/capture/offers.hpp"
#include "core/capture/remote/connections.hpp"
#include "core/format/names.hpp"
#include "core/input/remote_address.hpp"
#include "core/store/buffered_recorder.hpp"

#include <limits>

namespace framescope::app {
namespace {

struct CaptureArguments {
    std::string device;
    std::string output;
    std::optional<std::string> formatName;
    ReadOptions options;
    CaptureRequest request;
    CameraChoices camera;
    std::vector<std::string> controls;
    std::optional<std::int64_t> count;
    std::optional<std::int64_t> boardMegabytes;
    double timeoutSeconds = LiveDevice::defaultTimeoutSeconds;
};

/// A format that framescope cannot read is still captured, by the fourcc that the device lists.
Result<std::uint32_t> fourccToCapture(const std::string& name, const std::string& devicePath) {
    const Result<const Format*> known = formatArgument(name);
    if (known && (*known)->fourcc == 0) {
        return fail(ErrorCode::Unsupported,
                    "{} has no fourcc, so no driver can be asked for it. Capture in a format that the driver lists, "
                    "and read the file as this one.",
                    (*known)->name);
    }
    if (known) {
        return (*known)->fourcc;
    }
    if (const std::optional<std::uint32_t> fourcc = parseFourcc(name)) {
        FS_TRY(device, openDevice(devicePath, DeviceUse::Query));
        if (std::ranges::count(offeredFormats(device), *fourcc, &FormatOffer::fourcc) != 0) {
            return *fourcc;
        }
    }
    return fail(known.error());
}

/// Before the camera is touched. A stream is not tried, since its reader would take that for the end.
Status checkWritable(const Path& output) {
    std::error_code ignored;
    if (output == "-" ||
        (std::filesystem::exists(output, ignored) && !std::filesystem::is_regular_file(output, ignored))) {
        return {};
    }
    FS_CHECK(Recorder::create(output, {}));
    return {};
}

Result<Holding> holdingFor(const CaptureArguments& arguments) {
    constexpr std::int64_t megabyte = 1'000'000;
    if (arguments.boardMegabytes && !isRemote(arguments.device)) {
        return fail(ErrorCode::BadArgument, "--board-memory is for a camera on another machine. Leave it out.");
    }
    const auto budget = arguments.boardMegabytes ? std::optional(*arguments.boardMegabytes * megabyte) : std::nullopt;
    return arguments.count ? Holding::burst(*arguments.count, budget) : Holding::recent(budget);
}

void warnOfSkips(const SkipList& skips, const CaptureArguments& arguments) {
    if (const std::string gaps = skips.text(); !gaps.empty()) {
        printWarning(fmt::format(
            "The link is slower than the camera, and the board could hold no more frames. Missing: {}. {}", gaps,
            arguments.count ? "Choose fewer or smaller frames, or give the board more with --board-memory."
                            : "With --count, the board holds as many as its memory allows."));
    }
}

Status record(LiveDevice& live, BufferedRecorder& recorder, SkipList& skips, const CaptureArguments& arguments,
              const Wake& interrupt) {
    while (live.health().frames != arguments.count) {
        const std::int64_t skippedSoFar = live.health().skipped;
        FS_TRY(frame, live.next(&interrupt, arguments.timeoutSeconds));
        if (!frame) {
            break;
        }
        skips.add(*frame, live.health().skipped - skippedSoFar);
        // The rest are counted.
        if (frame->unwrittenBytes > 0 && live.health().unwritten == 1) {
            printWarning(fmt::format("Frame {}: {}", live.health().frames - 1, frame->damage));
        }
        FS_CHECK(recorder.append(std::move(*frame)));
    }
    return {};
}

/// Waits for the disk, and says what the file then holds.
Result<std::int64_t> finishRecording(BufferedRecorder& recorder, Health health) {
    using namespace std::chrono_literals;
    if (const BufferedRecorder::Progress early = recorder.finish(1s); !early.hasEnded) {
        printNote(fmt::format("Still writing {} from memory.", counted(early.waitingFrames, "frame")));
    }
    const BufferedRecorder::Progress progress = recorder.finish();
    if (progress.hadToWait) {
        printWarning(BufferedRecorder::hadToWaitWarning);
    }
    health.frames = progress.frames;
    if (progress.frames > 0) {
        printNote(fmt::format("{} holds {}.", inQuotes(recorder.path().string()), health.summary()));
    }
    if (progress.failure) {
        return fail(*progress.failure);
    }
    return progress.frames;
}

Result<int> runCapture(const CaptureArguments& arguments) {
    FS_CHECK(checkNotSameFile(arguments.device, arguments.output));
    FS_CHECK(checkWritable(arguments.output));
    FS_TRY(holding, holdingFor(arguments));
    // Before Ctrl+C is caught, so that it ends a wait for ssh.
    FS_CHECK(machineOf(arguments.device));
    CaptureRequest request = arguments.request;
    request.size = arguments.options.size;
    request.strides = arguments.options.strides;
    if (arguments.formatName) {
        FS_TRY(fourcc, fourccToCapture(*arguments.formatName, arguments.device));
        request.fourcc = fourcc;
    }
    const Wake& interrupt = wakeOnInterrupt();
    LiveDevice live(arguments.device, request, arguments.camera);
    live.hold(holding);
    FS_CHECK(live.start(arguments.controls));
    // The sidecar lacks these.
    std::ranges::for_each(live.session().camera()->controls().warnings, &printWarning);
    FS_TRY(recorder, Recorder::create(arguments.output, live.session().describe(arguments.options.colorimetry)));
    if (!recorder.hasSidecar() && arguments.options.colorimetry != Colorimetry{}) {
        return fail(ErrorCode::BadArgument, "--matrix, --range and --hue-range go into the sidecar, and a stream has "
                                            "none. Give them to the program that reads it.");
    }
    printNote(fmt::format("Capturing {}{}", live.format().summary(), arguments.count ? "." : ". Ctrl+C stops."));

    BufferedRecorder buffered(std::move(recorder));
    SkipList skips;
    const Status recorded = record(live, buffered, skips, arguments, interrupt);
    live.stop();
    warnOfSkips(skips, arguments);
    const Result<std::int64_t> frames = finishRecording(buffered, live.health());
    // Both may have failed, as when the camera is unplugged while the disk is full.
    if (!frames && !recorded && frames.error() != recorded.error()) {
        printError(frames.error().message);
    }
    FS_CHECK(recorded);
    FS_CHECK(frames);
    if (*frames == 0) {
        return fail(ErrorCode::Cancelled, "Stopped before the first frame, so nothing was written.");
    }
    return exitSuccess;
}

} // namespace

Action captureCommand(CLI::App& parser) {
    const auto arguments = std::make_shared<CaptureArguments>();
    parser.add_option("DEVICE", arguments->device, "Such as /dev/video0, or ssh://HOST/dev/video0")
        ->type_name("")
        ->required();
    parser.add_option("OUT", arguments->output, "The raw file, with OUT.json beside it; or - for standard output")
        ->type_name("")
        ->required();
    Options options(parser, "Options");
    options.integer("count", "N", "Stop after N frames; otherwise at Ctrl+C", arguments->count, std::int64_t{1},
                    maxByteCount);
    options.parsed("timeout", "SECONDS", "Give up if no frame comes for this long; 10 otherwise",
                   arguments->timeoutSeconds,
                   [](const std::string& text) { return Options::realWithin(text, 0.1, 86'400); });

    options.integer(
        "board-memory", "MB",
        "Of a camera behind ssh: how much its machine may hold for a slow link; otherwise half of what is free there",
        arguments->boardMegabytes, std::int64_t{1}, std::int64_t{std::numeric_limits<int>::max()});

    Options device(parser, "Setting the device (what is not given stays as it is)");
    device.integer("input", "N", "Which of its inputs", arguments->request.input, 0, std::numeric_limits<int>::max());
    device.add("control", "NAME=VALUE", "Set a control, with ENTITY:NAME where several have the name; may be repeated",
               [arguments](const std::string& setting) {
                   arguments->controls.push_back(setting);
                   return Status();
               });
    device.parsed(
        "format", "NAME", "V4L2 name or fourcc", arguments->formatName,
        [](const std::string& name) { return Result<std::string>(name); }, "-f");
    addStorageOptions(device, arguments->options);
    device.parsed("fps", "RATE", "Frames a second", arguments->request.framesPerSecond,
                  [](const std::string& text) { return Options::realWithin(text, 0.001, 100'000); });
    device.choice("field", "Field order", arguments->request.field, fieldChoices);
    addCameraOptions(device, arguments->camera);
    addVerboseOption(parser);
    return [arguments] { return runCapture(*arguments); };
}

} // namespace framescope::app
