#include "app/command.hpp"
#include "app/output.hpp"
#include "core/base/text.hpp"
#include "core/store/saved_formats.hpp"

#include <csignal>

namespace framescope::app {
namespace {

struct Subcommand {
    const char* name;
    const char* summary;
    Action (*declare)(CLI::App&);
};

constexpr std::array subcommands = {
    Subcommand{"formats", "List the formats", &formatsCommand},
    Subcommand{"layout", "Draw the bit layouts of formats, side by side", &layoutCommand},
    Subcommand{"probe", "Show one pixel, bit by bit", &probeCommand},
    Subcommand{"convert", "Write a frame as a picture, or frames in another format", &convertCommand},
    Subcommand{"devices", "List cameras, with their formats and controls", &devicesCommand},
    Subcommand{"capture", "Record a device's bytes, with a sidecar that describes them", &captureCommand},
    Subcommand{"pipeline", "Check a media-controller pipeline, and print the commands that mend it", &pipelineCommand},
    Subcommand{"report", "Write all that is known of a camera, for a bug report", &reportCommand},
    Subcommand{"compare", "Find where two sources differ, and by how much", &compareCommand},
    Subcommand{"guess", "Rank the layouts that an unknown dump may have", &guessCommand},
    Subcommand{"diagnose", "Say what is wrong with a frame under this reading", &diagnoseCommand},
    Subcommand{"presets", "List, save or delete named readings", &presetsCommand},
};

std::string subcommandHelp() {
    std::string text = "Subcommands, which need no display (framescope SUBCOMMAND --help says more):";
    for (const Subcommand& subcommand : subcommands) {
        text += fmt::format("\n  {:<10}{}", subcommand.name, subcommand.summary);
    }
    return text;
}

Result<int> run(std::span<char*> arguments) {
    if (const std::optional<int> status = answerSshIfAsked(arguments)) {
        return *status;
    }
    const auto* subcommand = std::ranges::find_if(subcommands, [&](const Subcommand& known) {
        return arguments.size() > 1 && std::string_view(known.name) == arguments[1];
    });
    const bool opensWindow = subcommand == subcommands.end();
    const std::string name = opensWindow ? "framescope" : fmt::format("framescope {}", subcommand->name);
    CLI::App parser(
        opensWindow ? "Inspect raw video frames from a file or a V4L2 camera, bit by bit." : subcommand->summary, name);
    if (opensWindow) {
        parser.set_version_flag("--version", "framescope " FRAMESCOPE_VERSION);
        parser.footer(subcommandHelp());
    } else {
        arguments = arguments.subspan(1);
    }
    std::ranges::for_each(loadSavedFormats(), &printWarning);
    const Action action = opensWindow ? windowCommand(parser) : subcommand->declare(parser);
    try {
        parser.parse(static_cast<int>(arguments.size()), arguments.data());
    } catch (const CLI::ParseError& problem) {
        if (problem.get_exit_code() == exitSuccess) {
            return parser.exit(problem);
        }
        return fail(ErrorCode::BadArgument, "{}. See `{} --help`.", printable(problem.what()), name);
    }
    FS_TRY(status, action());
    FS_CHECK(flushOutput());
    return status;
}

} // namespace
} // namespace framescope::app

int main(int argc, char** argv) {
    using namespace framescope::app;
    // A write past a file size limit then fails with an error that we can explain.
    std::signal(SIGXFSZ, SIG_IGN);
    try {
        const framescope::Result<int> status = run(std::span(argv, argc));
        if (status) {
            return *status;
        }
        printError(status.error().message);
    } catch (const std::bad_alloc&) {
        printError("There is not enough memory for a frame of this size. Check the size and the stride.");
    } catch (const std::exception& problem) {
        printError(problem.what());
    }
    return exitError;
}
