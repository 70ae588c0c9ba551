#include "app/camera_options.hpp"
#include "app/command.hpp"
#include "app/display_options.hpp"
#include "app/open_feed.hpp"
#include "app/output.hpp"
#include "core/codec/probe_text.hpp"

#include <limits>

namespace framescope::app {
namespace {

struct ProbeArguments {
    SourceArguments source;
    DisplayArguments display;
    std::pair<int, int> at;
    bool json = false;
};

Json componentsJson(const Probe& probe) {
    Json json;
    for (const ProbedComponent& component : probe.components) {
        Json bits = Json::array();
        for (const BitPlace& place : component.bits) {
            const bool isInverted = ((component.invertedBits >> bits.size()) & 1) != 0;
            bits.push_back({{"byte", place.byte}, {"bit", place.bit}});
            if (isInverted) {
                bits.back()["inverted"] = true;
            }
        }
        json[std::string(nameOf(component.component))] = {
            {"value", component.value.value_or(0)}, {"depth", component.depth}, {"bits", bits}};
    }
    return json;
}

Result<int> runProbe(const ProbeArguments& arguments) {
    FS_TRY(feed, openFeed(arguments.source));
    const std::int64_t index = feed.nextIndex();
    FS_TRY(view, feed.one());
    FS_TRY(display, arguments.display.displayFor(view));
    FS_TRY(probe, probePixel(view, display, arguments.at.first, arguments.at.second));
    if (!probe.rgb) {
        return fail(ErrorCode::Incomplete, "Pixel {},{} is missing. {}", probe.x, probe.y, joined(flawsOf(view), " "));
    }
    warnOfFlaws(view, index);
    const Path file = (feed.clip() ? feed.clip()->fileOf(index, feed.reading().layout) : std::nullopt)
                          .value_or(arguments.source.request.source);
    if (file != arguments.source.request.source) {
        probe.notes.push_back(fmt::format("The positions count in {}.", inQuotes(file.string())));
    }
    if (!arguments.json) {
        printLine(probeText(probe, view));
        return exitSuccess;
    }
    printJson({{"x", probe.x},
               {"y", probe.y},
               {"frame", index},
               {"file", file.string()},
               {"format", (view.frame().ownLayout ? view.reading() : feed.reading()).layout.format->name},
               {"decoded", probe.isDecoded},
               {"components", componentsJson(probe)},
               {"rgb", *probe.rgb},
               {"notes", probe.notes}});
    return exitSuccess;
}

} // namespace

Action probeCommand(CLI::App& parser) {
    const auto arguments = std::make_shared<ProbeArguments>();
    addSourceArgument(parser, "SOURCE", arguments->source);
    Options(parser, "Options")
        .parsed("at", "X,Y", "The pixel, from 0,0 at the top left", arguments->at,
                [](const std::string& text) { return Options::pairOf(text, std::numeric_limits<int>::max()); })
        ->required();
    parser.add_flag("--json", arguments->json, "Print JSON");
    addSourceOptions(Options(parser, "Reading the source"), arguments->source);
    addCameraOptions(Options(parser, "For a camera"), arguments->source.request.camera);
    addVerboseOption(parser);
    addDisplayOptions(parser, arguments->display);
    return [arguments] { return runProbe(*arguments); };
}

} // namespace framescope::app
