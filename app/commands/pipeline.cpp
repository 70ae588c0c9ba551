#include "app/camera_options.hpp"
#include "app/output.hpp"
#include "core/capture/camera_list.hpp"
#include "core/capture/media/media_text.hpp"
#include "core/capture/media/review.hpp"
#include "core/capture/remote/connections.hpp"
#include "core/input/pipe_reader.hpp"
#include "core/input/remote_address.hpp"

namespace framescope::app {
namespace {

struct PipelineArguments {
    std::string source;
    PipelineFocus focus;
    bool json = false;
};

Result<std::vector<PipelineReview>> reviewOfNode(const std::string& source, const PipelineFocus& focus) {
    // This fails, and names the machine's cameras.
    if (namesOnlyMachine(source)) {
        FS_CHECK(openDevice(source, DeviceUse::Query));
    }
    FS_TRY(machine, machineOf(source));
    Result<PipelineReview> review = reviewPipelineAt(machine, pathOnItsMachine(source), focus);
    FS_CHECK(machine->checkConnection());
    FS_CHECK(review);
    return std::vector{std::move(*review)};
}

Result<std::vector<PipelineReview>> reviewsOf(const PipelineArguments& arguments) {
    const std::string& source = arguments.source;
    std::error_code ignored;
    const bool isMediaNode = std::filesystem::weakly_canonical(source, ignored).string().starts_with(mediaNodePrefix);
    if (isMediaNode || kindOfSource(source) == SourceKind::Device) {
        return reviewOfNode(source, arguments.focus);
    }
    // One byte more than the limit shows that it is passed.
    constexpr auto wanted = static_cast<std::int64_t>(maxMediaTextBytes) + 1;
    if (isRemote(source)) {
        FS_TRY(file, openFileAnywhere(source));
        FS_TRY(bytes, file.read(0, wanted));
        return reviewPipelineText(textOf(bytes), arguments.focus);
    }
    FS_TRY(reader, PipeReader::open(source));
    FS_TRY(bytes, reader.peek(wanted));
    return reviewPipelineText(textOf(bytes), arguments.focus);
}

Json padJson(const MediaGraph& graph, StreamId id) {
    const Entity& entity = graph.entityOf(id.pad);
    Json json = {{"entity", entity.name}, {"pad", id.pad.pad}, {"stream", id.stream}};
    if (const PadFormat* format = graph.format(id)) {
        json["format"] = graph.codeName(id);
        json["width"] = format->size.width;
        json["height"] = format->size.height;
        json["field"] = wordOfField(format->field);
    }
    return json;
}

Json routeJson(const MediaGraph& graph, const Route& route) {
    const Entity& node = graph.entities[route.node()];
    Json json = {{"driver", graph.driver}, {"bus", graph.bus},  {"sensor", graph.entities[route.sensor()].name},
                 {"node", node.name},      {"path", node.node}, {"links", Json::array()}};
    for (const Hop& hop : route.hops) {
        json["links"].push_back({{"source", padJson(graph, hop.source)},
                                 {"sink", padJson(graph, hop.sink)},
                                 {"enabled", graph.links[hop.link].isEnabled}});
    }
    return json;
}

Json reviewsJson(const std::vector<PipelineReview>& reviews) {
    Json json = {
        {"routes", Json::array()}, {"problems", Json::array()}, {"commands", Json::array()}, {"notes", Json::array()}};
    for (const PipelineReview& review : reviews) {
        for (const Route& route : review.routes) {
            json["routes"].push_back(routeJson(review.graph, route));
        }
        for (const PipelineProblem& problem : review.problems) {
            json["problems"].push_back(
                {{"kind", problem.kind}, {"entities", problem.entities}, {"message", problem.message}});
            if (!problem.fields.empty()) {
                json["problems"].back()["fields"] = problem.fields;
            }
        }
        std::ranges::copy(review.commands, std::back_inserter(json["commands"]));
        std::ranges::copy(review.notes, std::back_inserter(json["notes"]));
    }
    return json;
}

/// Standard output has the commands alone.
void printScript(const PipelineReview& review) {
    for (const PipelineProblem& problem : review.problems) {
        printWarning(problem.message);
    }
    std::ranges::for_each(review.notes, &printNote);
    std::ranges::for_each(review.commands, &printLine);
}

Result<int> runPipeline(const PipelineArguments& arguments) {
    FS_TRY(reviews, reviewsOf(arguments));
    if (arguments.json) {
        printJson(reviewsJson(reviews));
    } else if (arguments.focus.wantsCommands) {
        std::ranges::for_each(reviews, &printScript);
    } else {
        std::vector<std::string> texts(reviews.size());
        std::ranges::transform(reviews, texts.begin(),
                               [](const PipelineReview& review) { return joined(review.lines(), "\n"); });
        printLine(joined(texts, "\n\n"));
    }
    const bool isSound =
        std::ranges::all_of(reviews, [](const PipelineReview& review) { return review.problems.empty(); });
    return isSound ? exitSuccess : exitFlawed;
}

} // namespace

Action pipelineCommand(CLI::App& parser) {
    const auto arguments = std::make_shared<PipelineArguments>();
    parser
        .add_option("SOURCE", arguments->source,
                    "A video or media node, here or behind ssh://HOST, or the output of media-ctl -p in a file or - "
                    "for standard input")
        ->type_name("")
        ->required();
    Options options(parser, "Options");
    options.parsed("node", "NAME", "Check the route to this video node, given by its path or its entity",
                   arguments->focus.node, [](const std::string& name) { return Result<std::string>(name); });
    addSensorOption(options, arguments->focus.sensor);
    options.flag("commands", "Print only the commands that set the routes up, even if they are sound now",
                 arguments->focus.wantsCommands);
    parser.add_flag("--json", arguments->json, "Print JSON");
    addVerboseOption(parser);
    return [arguments] { return runPipeline(*arguments); };
}

} // namespace framescope::app
