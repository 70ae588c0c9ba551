#include "core/capture/media/review.hpp"

#include "core/base/text.hpp"
#include "core/capture/drivers.hpp"
#include "core/capture/kernel_lines.hpp"
#include "core/capture/media/change_text.hpp"
#include "core/capture/media/live_editors.hpp"
#include "core/capture/media/media_text.hpp"
#include "core/capture/media/modes.hpp"

#include <algorithm>

namespace framescope {
namespace {

template <class IsWanted>
std::vector<int> entitiesWhere(const MediaGraph& graph, IsWanted isWanted) {
    std::vector<int> entities;
    for (int entity = 0; entity < std::ssize(graph.entities); ++entity) {
        if (isWanted(graph, entity)) {
            entities.push_back(entity);
        }
    }
    return entities;
}

bool hasEnabledLinkAt(const MediaGraph& graph, PadId Link::* end, int entity) {
    return std::ranges::any_of(graph.links,
                               [&](const Link& link) { return link.isEnabled && (link.*end).entity == entity; });
}

/// Most links of a working board are off, so one that is off is seldom a fault. It is one where the picture comes to a
/// dead end on one side of it, and on the other a sub-device that leads to a node is left without input.
bool isCutAtOneLink(const MediaGraph& graph, const Route& route) {
    const auto isOff = [&](const Hop& hop) { return !graph.links[hop.link].isEnabled; };
    if (std::ranges::count_if(route.hops, isOff) != 1) {
        return false;
    }
    const Hop& cut = *std::ranges::find_if(route.hops, isOff);
    return cut != route.hops.front() && cut != route.hops.back() &&
           !hasEnabledLinkAt(graph, &Link::source, cut.source.pad.entity) &&
           !hasEnabledLinkAt(graph, &Link::sink, cut.sink.pad.entity);
}

/// The routes that are in use, or were meant to be. If there is none, the best one of each sensor that can have its
/// own.
std::vector<Route> routesInUse(const MediaGraph& graph, const std::vector<Route>& candidates) {
    std::vector<Route> routes;
    for (const Route& route : candidates) {
        const bool isNodeTaken = std::ranges::count(routes, route.node(), &Route::node) != 0;
        if (!isNodeTaken && (isConnected(graph, route) || isCutAtOneLink(graph, route))) {
            routes.push_back(route);
        }
    }
    if (!routes.empty()) {
        return routes;
    }
    std::set<PadId> takenInputs;
    for (const Route& route : candidates) {
        const auto isTaken = [&](const Hop& hop) { return takenInputs.contains(hop.sink.pad); };
        if (std::ranges::count(routes, route.sensor(), &Route::sensor) == 0 &&
            std::ranges::none_of(route.hops, isTaken)) {
            routes.push_back(route);
            std::ranges::for_each(route.hops, [&](const Hop& hop) { takenInputs.insert(hop.sink.pad); });
        }
    }
    return routes;
}

Status chooseRoutes(PipelineReview& review, const PipelineFocus& focus) {
    const MediaGraph& graph = review.graph;
    std::optional<int> node;
    std::vector<Route> candidates = allRoutes(graph);
    if (!focus.node.empty()) {
        FS_TRY(meant, entityMeant(graph,
                                  entitiesWhere(graph, [](const MediaGraph& all,
                                                          int entity) { return all.entities[entity].isVideoNode(); }),
                                  focus.node));
        node = meant;
        FS_TRY(route, chooseRoute(graph, meant, focus.sensor));
        candidates = route ? std::vector{*route} : std::vector<Route>();
    } else if (!focus.sensor.empty()) {
        FS_TRY(sensor, entityMeant(graph, entitiesWhere(graph, &isOrigin), focus.sensor));
        std::erase_if(candidates, [&](const Route& route) { return route.sensor() != sensor; });
    }
    review.routes = routesInUse(graph, candidates);
    if (review.routes.empty()) {
        review.problems.push_back(missingSensorProblem(graph, node));
        return {};
    }
    for (const int sensor : entitiesWhere(graph, &isOrigin)) {
        const bool isIdle = std::ranges::count(review.routes, sensor, &Route::sensor) == 0;
        if (isIdle && focus.node.empty() && focus.sensor.empty()) {
            review.notes.push_back(
                fmt::format("{} is not in use, so its route was not checked. `--sensor {}` checks it.",
                            graph.nameOf(sensor), shellWord(graph.entities[sensor].name)));
        }
    }
    return {};
}

/// A side branch of one route may be another route, so the same link can be found twice.
void addProblems(PipelineReview& review, const std::vector<PipelineProblem>& problems) {

    for (const PipelineProblem& problem : problems) {
        const auto known = std::ranges::find_if(review.problems, [&](const PipelineProblem& other) {
            return other.kind == problem.kind && other.link == problem.link && other.entities == problem.entities &&
                   other.stream == problem.stream;
        });
        if (known == review.problems.end()) {
            review.problems.push_back(problem);
        }
    }
}

bool isOnARoute(const PipelineReview& review, int link) {
    return std::ranges::any_of(review.routes, [&](const Route& route) { return route.uses(link); });
}

/// Says why a link that is on no route matters.
void markSideBranches(PipelineReview& review) {
    for (PipelineProblem& problem : review.problems) {
        if (problem.kind == "format-mismatch" && !isOnARoute(review, problem.link.value())) {
            problem.message += " The link is on a side branch, which the kernel checks too.";
        }
    }
}

/// Sets up each route that has a problem, on trial, and keeps the steps as commands.
void findCommands(PipelineReview& review, const GraphEditor& editor, const PipelineFocus& focus) {
    const std::unique_ptr<GraphEditor> trial = editor.trial();
    std::set<int> linksSet;
    for (const Route& route : review.routes) {
        const bool isDisturbed = !focus.node.empty() && !idleNodesOf(trial->graph(), route).empty();
        const bool isWanted = focus.wantsCommands && !linksSet.contains(route.hops.back().link);
        // Without a signal there is no size to set.
        const bool hasSignal = review.graph.entities[route.sensor()].signalTrouble.empty();
        if (!hasSignal || (!isWanted && !isDisturbed && problemsOf(*trial, route).empty())) {
            continue;
        }
        linksSet.merge(linksInPipeline(trial->graph(), route));
        const Status mended = planRoute(*trial, route, {}).and_then([&](RoutePlan plan) {
            plan.setsEverything = true;
            return setUpRoute(*trial, route, plan);
        });
        if (!mended) {
            review.notes.push_back("No commands were found that mend it. " + mended.error().message);
            return;
        }
    }
    const MediaGraph& graph = review.graph;
    // Every rkisp1 of a board gives the same bus.
    const bool isKnownByBus = !graph.bus.empty() && graph.bus != "platform:rkisp1";
    const std::string path = graph.path.empty() ? "/dev/media0" : graph.path;
    review.commands = commandsFor(*trial, isKnownByBus ? graph.bus : path);
    if (!isKnownByBus && !review.commands.empty()) {
        review.notes.push_back(fmt::format("The graph has no bus of its own to be named by, so the commands take it to "
                                           "be {}. That number can change from boot to boot.",
                                           printable(path)));
    }
}

Result<PipelineReview> reviewGraph(GraphEditor& editor, const PipelineFocus& focus) {
    PipelineReview review{.graph = editor.graph()};
    FS_CHECK(chooseRoutes(review, focus));
    // Several nodes that wait for one another are as they should be, unless the user is about to stream just one.
    const bool needsRouteAlone = !focus.node.empty();
    for (const Route& route : review.routes) {
        addProblems(review, problemsOf(editor, route));
        if (needsRouteAlone) {
            addProblems(review, idleNodesOf(review.graph, route));
        }
    }
    if (!needsRouteAlone && !review.routes.empty() && !idleNodesOf(review.graph, review.routes.front()).empty()) {
        review.notes.push_back(fmt::format("{} starts the sensor only once every node that is set up streams. To "
                                           "capture from one alone, check it with `--node NAME`.",
                                           printable(review.graph.driver)));
    }
    if (habitsOf(review.graph.driver).checksNoLinks) {
        review.notes.push_back(
            fmt::format("{} takes its formats from the sensor as it starts, so those of its pads were not compared.",
                        printable(review.graph.driver)));
    }
    markSideBranches(review);
    findCommands(review, editor, focus);
    return review;
}

void addLimitsOfText(PipelineReview& review, const MediaText& text) {
    review.notes.insert(review.notes.end(), text.warnings.begin(), text.warnings.end());
    if (!text.isWhole) {
        review.problems.push_back({.kind = "incomplete",
                                   .message = "A part of the graph is missing from the text, so it could not all be "
                                              "checked. Give the whole output of `media-ctl -p`."});
    }
    if (!review.routes.empty()) {
        review.notes.emplace_back(
            "The text lacks the formats of video nodes, so the last link of a route was not checked. The node "
            "must have the size of the pad before it, and a pixel format that suits its code.");
    }
    const auto hasUnknownCode = [&](const Hop& hop) {
        return std::ranges::any_of(std::array{hop.source, hop.sink}, [&](StreamId id) {
            return review.graph.format(id) != nullptr && review.graph.format(id)->code == 0;
        });
    };
    if (std::ranges::any_of(review.routes,
                            [&](const Route& route) { return std::ranges::any_of(route.hops, hasUnknownCode); })) {
        review.notes.emplace_back("A code that is printed as 'unknown' was not compared.");
    }
    if (!review.commands.empty()) {
        review.notes.emplace_back(
            "The commands assume that each driver grants what it is asked, and writes the usual pixel format.");
    }
}

} // namespace

std::vector<Hop> PipelineReview::badSideLinks() const {
    std::vector<Hop> hops;
    for (const PipelineProblem& problem : problems) {
        if (problem.link && !isOnARoute(*this, *problem.link)) {
            hops.push_back({.link = *problem.link,
                            .source = {graph.links[*problem.link].source, problem.stream},
                            .sink = graph.sinkOf(*problem.link, problem.stream)});
        }
    }
    return hops;
}

Result<PipelineReview> reviewPipeline(MediaDevice& media, PipelineFocus focus) {
    FS_TRY(reading, media.read());
    if (const std::optional<int> held = media.heldEntity(reading.graph)) {
        focus.node = reading.graph.entities[*held].node;
    }
    FS_TRY(review, reviewGraph(*trialEditor(media, reading.graph), focus));
    if (review.routes.empty() && !worksFromMemory(review.graph)) {
        constexpr std::size_t mostLines = 5;
        const auto lines = kernelLinesNaming(media.machine(), wordsOfFailedProbes(), mostLines);
        for (const std::string& line : lines.value_or(std::vector<std::string>())) {
            review.notes.push_back(fmt::format("The kernel log has {}.", inQuotes(line)));
        }
    }
    if (const std::string name = media.machine()->nameOf(review.graph.path);
        name != review.graph.path && !review.commands.empty()) {
        review.notes.push_back(fmt::format("The commands are to be run on the machine that has {}.", inQuotes(name)));
    }
    PipelineProblem unread{.kind = "incomplete"};
    std::vector<std::string> names;
    for (const auto& [entity, error] : reading.unread) {
        unread.entities.push_back(review.graph.entities[entity].name);
        names.push_back(review.graph.nameOf(entity));
    }
    if (!names.empty()) {
        unread.message =
            fmt::format("{} could not be checked. {}", joined(names, ", "), reading.unread.front().second.message);
        review.problems.push_back(unread);
    }
    return std::move(review);
}

namespace {

/// Some drivers, such as vivid, list their video nodes in a graph though no pipeline is behind them.
std::optional<DeviceInfo> plainDeviceOf(const MachinePtr& machine, const MediaGraph& graph) {
    if (!graph.links.empty() || graph.entities.empty() || !std::ranges::all_of(graph.entities, &Entity::isVideoNode)) {
        return std::nullopt;
    }
    const Result<Device> device = Device::open(graph.entities.front().node, DeviceUse::Query, machine);
    return device && !device->info().usesMediaController ? std::optional(device->info()) : std::nullopt;
}

PipelineReview reviewWithoutPipeline(const std::string& path, const DeviceInfo& info) {
    return {.graph = {.path = path, .driver = info.driver, .model = info.card, .bus = info.bus},
            .notes = {"It has no pipeline to set up: the video node controls the whole device."}};
}

} // namespace

Result<PipelineReview> reviewPipelineAt(const MachinePtr& machine, const std::string& path,
                                        const PipelineFocus& focus) {
    FS_TRY(media, MediaDevice::open(machine, path));
    if (const Result<MediaGraph> graph = media->topology()) {
        const std::optional<DeviceInfo> plain = focus.node.empty() ? plainDeviceOf(machine, *graph) : std::nullopt;
        return plain ? reviewWithoutPipeline(path, *plain) : reviewPipeline(*media, focus);
    }
    FS_TRY(device, Device::open(path, DeviceUse::Query, machine));
    if (!focus.node.empty()) {
        return fail(ErrorCode::BadArgument, "{} is a video node itself, so --node does not apply. Leave it out.",
                    inQuotes(path));
    }
    const DeviceInfo& info = device.info();
    FS_TRY(holder, MediaDevice::holding(device));
    if (!holder && info.usesMediaController) {
        return fail(ErrorCode::NotFound,
                    "{} is the end of a pipeline, but no /dev/media node has it. Its driver may still wait for a "
                    "sensor to probe; the kernel log says.",
                    inQuotes(path));
    }
    const bool hasLinks = holder && !holder->topology().value_or(MediaGraph{}).links.empty();
    if (hasLinks || info.usesMediaController) {
        return reviewPipeline(*holder, focus);
    }
    return reviewWithoutPipeline(path, info);
}

Result<std::vector<PipelineReview>> reviewPipelineText(std::string_view text, const PipelineFocus& focus) {
    FS_TRY(parsed, parseMediaText(text));
    std::vector<PipelineReview> reviews;
    std::optional<Error> refusal;
    for (const MediaGraph& graph : parsed.graphs) {
        // The search for routes takes the square of this. Real graphs have a few hundred at most.
        constexpr std::size_t mostLinks = 1024;
        if (graph.links.size() > mostLinks) {
            return fail(ErrorCode::Unsupported,
                        "A graph in the text has {} links, and the limit is {}. Give only the output of media-ctl -p.",
                        graph.links.size(), mostLinks);
        }
        Result<PipelineReview> review = reviewGraph(*predictingEditor(graph), focus);
        if (review) {
            reviews.push_back(std::move(*review));
        } else if (!refusal) {
            refusal = review.error();
        }
    }
    if (reviews.empty()) {
        return fail(refusal.value());
    }
    // A graph that works from memory is no fault beside one that has the camera.
    const bool hasCamera = !std::ranges::all_of(reviews, &worksFromMemory, &PipelineReview::graph);
    for (PipelineReview& review : reviews) {
        if (hasCamera && worksFromMemory(review.graph)) {
            review.notes.push_back(review.problems.front().message);
            review.problems.clear();
        }
        // The sensor may be in the part that is missing.
        if (!parsed.isWhole) {
            std::erase_if(review.problems, [](const PipelineProblem& problem) { return problem.kind == "no-sensor"; });
        }
    }
    addLimitsOfText(
        *std::ranges::max_element(reviews, {}, [](const PipelineReview& review) { return review.routes.size(); }),
        parsed);
    return reviews;
}

} // namespace framescope
