#include "app/command.hpp"
#include "app/source_options.hpp"
#include "core/input/series.hpp"

#if FRAMESCOPE_WINDOW
#include "app/camera_options.hpp"
#include "core/capture/remote/ssh_prompt.hpp"
#include "ui/application.hpp"
#endif

namespace framescope::app {
namespace {

struct WindowArguments {
    std::vector<std::string> sources;
    SourceArguments reading;
};

Result<int> openWindow([[maybe_unused]] WindowArguments arguments) {
#if FRAMESCOPE_WINDOW
    // A shell's frame-*.bin names a whole series, and two of its files are a pair to compare.
    if (arguments.sources.size() >= 2 && areOfOneSeries(arguments.sources.front(), arguments.sources.back())) {
        arguments.reading.request.isSingle = arguments.sources.size() == 2;
        arguments.sources.resize(arguments.sources.size() == 2 ? 2 : 1);
    }
    if (arguments.sources.size() > 2) {
        return fail(ErrorCode::BadArgument,
                    "{} sources are given, and the window shows one, or compares two. If {} was meant as a "
                    "subcommand, `framescope --help` lists them.",
                    arguments.sources.size(), inQuotes(arguments.sources.front()));
    }
    std::vector<SourceRequest> requests(std::max<std::size_t>(arguments.sources.size(), 1), arguments.reading.request);
    for (std::size_t index = 0; index < arguments.sources.size(); ++index) {
        requests[index].source = arguments.sources[index];
    }
    if (requests.size() == 2) {
        for (const std::size_t side : {0, 1}) {
            if (keepsOwnLayoutBesideAnother(requests[side], requests[1 - side])) {
                requests[side].options = {};
                requests[side].typed.reset();
            }
        }
    }
    const SourceKind kind = kindOfSource(requests.front().source);
    if (arguments.reading.frame.value_or(0) != 0 && (kind == SourceKind::Pipe || kind == SourceKind::Device)) {
        return fail(ErrorCode::BadArgument,
                    "--frame does not apply to a live source, of which the window shows the newest. Leave it out.");
    }
    return ui::runApplication(requests, arguments.reading.frame.value_or(0), FRAMESCOPE_VERSION);
#else
    return fail(ErrorCode::Unsupported, "This build has no window. Use a subcommand; `framescope --help` lists them.");
#endif
}

} // namespace

std::optional<int> answerSshIfAsked([[maybe_unused]] std::span<char*> arguments) {
#if FRAMESCOPE_WINDOW
    if (remote::isStartedAsPrompt() && arguments.size() == 2) {
        return ui::answerSshQuestion(arguments[1]);
    }
#endif
    return std::nullopt;
}

Action windowCommand(CLI::App& parser) {
    const auto arguments = std::make_shared<WindowArguments>();
    parser
        .add_option("SOURCE", arguments->sources,
                    "A file, a device, either of them as ssh://[USER@]HOST[:PORT]/PATH, - for standard input, or "
                    "pattern:bars, ramps or zoneplate. Two are compared")
        ->type_name("");
    addSourceOptions(Options(parser, "Reading the source"), arguments->reading);
    addCameraOptions(Options(parser, "For a camera"), arguments->reading.request.camera);
    addVerboseOption(parser);
    return [arguments] { return openWindow(*arguments); };
}

} // namespace framescope::app
