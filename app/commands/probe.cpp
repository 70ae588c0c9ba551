#include "app/command.hpp"
#include "app/display_options.hpp"
#include "app/frame_feed.hpp"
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
            bits.push_back({{"byte", place.byte}, {"bit", place.bit}});
        }
        json[std::string(nameOf(component.component))] = {
            {"value", component.value.value_or(0)}, {"depth", component.depth}, {"bits", bits}};
    }
    return json;
}

Result<int> runProbe(const ProbeArguments& arguments) {
    FS_TRY(feed, FrameFeed::open(arguments.source));
    FS_TRY(view, feed.one());
    FS_TRY(display, arguments.display.displayFor(view));
    FS_TRY(probe, probePixel(view, display, arguments.at.first, arguments.at.second));
    if (!probe.rgb) {
        return fail(ErrorCode::PastEnd, "Pixel {},{} is missing. {}", probe.x, probe.y, joined(flawsOf(view), " "));
    }
    warnOfFlaws(view);
    if (!arguments.json) {
        printLine(probeText(probe, view));
        return exitSuccess;
    }
    printJson({{"x", probe.x},
               {"y", probe.y},
               {"frame", feed.index()},
               {"format", feed.reading().layout.format->name},
               {"decoded", view.frame().isDecoded},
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
    addDisplayOptions(parser, arguments->display);
    return [arguments] { return runProbe(*arguments); };
}

} // namespace framescope::app
