#include "core/capture/media/problems.hpp"

#include "core/base/text.hpp"
#include "core/capture/drivers.hpp"
#include "core/capture/media/bus_codes.hpp"
#include "core/capture/media/colour_words.hpp"

#include <algorithm>

namespace framescope {
namespace {

/// A default at either end agrees with anything.
bool coloursClash(const ColourCodes& a, const ColourCodes& b) {
    const auto clash = [](std::uint32_t x, std::uint32_t y) { return x != 0 && y != 0 && x != y; };
    if (a.colourSpace == 0 || b.colourSpace == 0) {
        return false;
    }
    return a.colourSpace != b.colourSpace || clash(a.encoding, b.encoding) || clash(a.quantization, b.quantization) ||
           clash(a.transfer, b.transfer);
}

/// Some video nodes put alternating fields together into frames of twice the height.
bool weavesFields(const PadFormat& given, const PadFormat& taken) {
    const bool holdsBoth = taken.field != Field::None && taken.field != Field::Top && taken.field != Field::Bottom &&
                           taken.field != Field::Alternate;
    return given.field == Field::Alternate && holdsBoth && taken.size == Size{given.size.width, 2 * given.size.height};
}

PipelineProblem linkProblem(const MediaGraph& graph, int index, std::string_view kind, std::string message) {
    const Link& link = graph.links[index];
    return {.kind = kind,
            .entities = {graph.entityOf(link.source).name, graph.entityOf(link.sink).name},
            .message = std::move(message),
            .link = index};
}

std::string whatNodeWrites(GraphEditor& editor, int node, std::uint32_t code) {
    std::vector<std::string> names;
    std::ranges::transform(editor.fourccsFor(node, code), std::back_inserter(names), &nameOfFourcc);
    return fmt::format(" From {} it can write {}.", nameOfBusCode(code),
                       names.empty() ? "nothing" : joined(names, " or "));
}

void addSignalProblems(const MediaGraph& graph, const Route& route, std::vector<PipelineProblem>& problems) {
    const Entity& origin = graph.entities[route.sensor()];
    const StreamId source = route.hops.front().source;
    if (!origin.signalTrouble.empty()) {
        problems.push_back(
            {.kind = "no-signal",
             .entities = {origin.name},
             .message = fmt::format("{} has {}. Check the cable, the source, and that an EDID is loaded.",
                                    graph.nameOf(route.sensor()), origin.signalTrouble)});
    } else if (lagsBehindSignal(graph, source)) {
        problems.push_back(
            {.kind = "stale-timings",
             .entities = {origin.name},
             .message = fmt::format("{} detects a signal of {}, but is set to {}.", graph.nameOf(route.sensor()),
                                    toText(origin.detectedSignal.value()), toText(graph.format(source)->size))});
    }
}

void addRoutingProblems(const MediaGraph& graph, const Hop& in, const Hop& out,
                        std::vector<PipelineProblem>& problems) {
    const int index = in.sink.pad.entity;
    const Entity& entity = graph.entities[index];
    if (!isRouted(graph, in, out)) {
        problems.push_back({.kind = "route-inactive",
                            .entities = {entity.name},
                            .message = fmt::format("{} has no active route from pad {} to pad {}.", graph.nameOf(index),
                                                   in.sink.pad.pad, out.source.pad.pad)});
    }
    for (const InnerRoute& inner : entity.routing.value_or(std::vector<InnerRoute>())) {
        if (inner.sinkPad == in.sink.pad.pad && isUnfed(graph, index, inner)) {
            problems.push_back(
                linkProblem(graph, in.link, "stream-unfed",
                            fmt::format("{} routes stream {} of pad {}, which {} does not send.", graph.nameOf(index),
                                        inner.sinkStream, inner.sinkPad, graph.nameOf(in.source.pad))));
        }
    }
}

} // namespace

std::vector<std::string> disagreementsOf(GraphEditor& editor, StreamId source, StreamId sink) {
    const MediaGraph& graph = editor.graph();
    const PadFormat* given = graph.format(source);
    const PadFormat* taken = graph.format(sink);
    const DriverHabits habits = habitsOf(graph.driver);
    if (given == nullptr || taken == nullptr || habits.checksNoLinks) {
        return {};
    }
    const bool isNode = graph.entityOf(sink.pad).isVideoNode();
    std::vector<std::string> fields;
    const bool weaves = isNode && weavesFields(*given, *taken);
    if (given->size != taken->size && !weaves) {
        fields.emplace_back("size");
    }
    const bool isShifted = habits.shiftsLanes && isBayerCode(given->code) && isBayerCode(taken->code);
    // A code that media-ctl has no name for could be any.
    const bool areCodesKnown = given->code != 0 && taken->code != 0;
    if (!isNode && areCodesKnown && given->code != taken->code && !isShifted) {
        fields.emplace_back("code");
    }
    if (isNode && std::ranges::count(editor.fourccsFor(sink.pad.entity, given->code), taken->code) == 0) {
        fields.emplace_back("pixel format");
    }
    // A progressive sink takes any field order.
    if (given->field != taken->field && taken->field != Field::None && !weaves) {
        fields.emplace_back("field");
    }
    if (isNode && habits.comparesColour && coloursClash(given->colour, taken->colour)) {
        fields.emplace_back("colorimetry");
    }
    return fields;
}

std::optional<PipelineProblem> mismatchOf(GraphEditor& editor, int link, int stream) {
    const MediaGraph& graph = editor.graph();
    const StreamId source{graph.links[link].source, stream};
    const StreamId sink = graph.sinkOf(link, stream);
    // What a program feeds in from memory is that program's to set.
    if (graph.entityOf(source.pad).isVideoNode()) {
        return std::nullopt;
    }
    const std::vector<std::string> fields = disagreementsOf(editor, source, sink);
    if (fields.empty()) {
        return std::nullopt;
    }
    std::string message =
        fmt::format("The ends of a link disagree in {}: {} gives {}, but {} is set to {}.", joined(fields, " and "),
                    graph.nameOf(source), graph.formatText(source), graph.nameOf(sink), graph.formatText(sink));
    if (std::ranges::count(fields, "pixel format") != 0) {
        message += whatNodeWrites(editor, sink.pad.entity, graph.format(source)->code);
    }
    if (std::ranges::count(fields, "colorimetry") != 0) {
        message +=
            fmt::format(" The first has '{}', and the second '{}'.", padColourWords(graph.format(source)->colour),
                        padColourWords(graph.format(sink)->colour));
    }
    PipelineProblem problem = linkProblem(graph, link, "format-mismatch", message);
    problem.stream = stream;
    problem.fields = fields;
    return problem;
}

bool lagsBehindSignal(const MediaGraph& graph, StreamId source) {
    const std::optional<Size>& signal = graph.entityOf(source.pad).detectedSignal;
    const PadFormat* format = graph.format(source);
    if (!signal || format == nullptr) {
        return false;
    }
    const int fieldsApart = format->field == Field::Alternate ? 2 : 1;
    return *signal != Size{format->size.width, format->size.height * fieldsApart};
}

bool hasStaleCode(GraphEditor& editor, StreamId source) {
    const PadFormat* format = editor.graph().format(source);
    if (format == nullptr || !isBayerCode(format->code) ||
        std::ranges::count(editor.codesOf(source), format->code) != 0) {
        return false;
    }
    const std::unique_ptr<GraphEditor> trial = editor.trial();
    return trial->apply(FormatChange{source, *format}) && trial->graph().format(source)->code != format->code;
}

bool isUnfed(const MediaGraph& graph, int entity, const InnerRoute& route) {
    return route.isActive && std::ranges::any_of(graph.links, [&](const Link& link) {
               const std::map<int, PadStream>& sent = graph.pad(link.source).streams;
               return link.isEnabled && link.sink == PadId{entity, route.sinkPad} && !sent.empty() &&
                      !sent.contains(route.sinkStream);
           });
}

std::vector<PipelineProblem> problemsOf(GraphEditor& editor, const Route& route) {
    const MediaGraph& graph = editor.graph();
    std::vector<PipelineProblem> problems;
    addSignalProblems(graph, route, problems);
    if (const StreamId source = route.hops.front().source; hasStaleCode(editor, source)) {
        problems.push_back(
            {.kind = "stale-code",
             .entities = {graph.entities[route.sensor()].name},
             .message = fmt::format("{} states {}, which it no longer offers. A flip has changed its Bayer order.",
                                    graph.nameOf(source), graph.formatText(source))});
    }
    const auto addMismatches = [&](int link) {
        for (const auto& [stream, content] : graph.pad(graph.links[link].source).streams) {
            if (std::optional<PipelineProblem> problem = mismatchOf(editor, link, stream)) {

                problems.push_back(*problem);
            }
        }
    };
    for (std::size_t step = 0; step < route.hops.size(); ++step) {
        const Hop& hop = route.hops[step];
        if (!graph.links[hop.link].isEnabled) {
            problems.push_back(
                linkProblem(graph, hop.link, "link-disabled",
                            fmt::format("The link {} is off (disabled).", graph.nameOf(graph.links[hop.link]))));
        }
        addMismatches(hop.link);
        if (step + 1 < route.hops.size()) {
            addRoutingProblems(graph, hop, route.hops[step + 1], problems);
        }
    }
    const std::set<int> rivals = rivalsOf(graph, route);
    for (const int rival : rivals) {
        problems.push_back(
            linkProblem(graph, rival, "rival-link",
                        fmt::format("The link {} is on, and takes the input that the route from {} needs.",
                                    graph.nameOf(graph.links[rival]), graph.nameOf(route.sensor()))));
    }
    for (const int link : linksInPipeline(graph, route, rivals)) {
        if (!route.uses(link)) {
            addMismatches(link);
        }
    }
    return problems;
}

std::vector<PipelineProblem> idleNodesOf(const MediaGraph& graph, const Route& route) {
    std::vector<PipelineProblem> problems;
    const DriverHabits habits = habitsOf(graph.driver);
    const int receiver = route.hops.back().source.pad.entity;
    const std::vector<InnerRoute> rows = graph.entities[receiver].routing.value_or(std::vector<InnerRoute>());
    const auto activeRows = std::ranges::count(rows, true, &InnerRoute::isActive);
    if (habits.waitsForAllRoutes && activeRows > 1) {
        problems.push_back({.kind = "idle-node",
                            .entities = {graph.entities[receiver].name},
                            .message = fmt::format(
                                "{} has {} active routes, so {} does not start the sensor until as many nodes stream.",
                                graph.nameOf(receiver), activeRows, printable(graph.driver))});
    }
    if (!habits.waitsForAllNodes) {
        return problems;
    }
    for (int index = 0; index < std::ssize(graph.links); ++index) {
        const Link& link = graph.links[index];
        const int node = graph.entityOf(link.sink).isVideoNode() ? link.sink.entity : link.source.entity;
        if (link.isEnabled && !route.uses(index) && graph.entities[node].isVideoNode()) {
            problems.push_back(
                linkProblem(graph, index, "idle-node",
                            fmt::format("The link {} is on, so {} does not start the sensor until {} streams too.",
                                        graph.nameOf(link), printable(graph.driver), graph.nameOf(node))));
        }
    }
    return problems;
}

std::vector<std::string> unconnectedPadsOf(const MediaGraph& graph, const Route& route) {
    std::vector<std::string> sentences;
    for (const Hop& hop : route.hops) {
        const Entity& entity = graph.entityOf(hop.source.pad);
        for (int pad = 0; pad < std::ssize(entity.pads); ++pad) {
            const PadId id{hop.source.pad.entity, pad};
            const auto connectsIt = [&](const Link& link) {
                return link.isEnabled && (link.source == id || link.sink == id);
            };
            if (entity.pads[pad].mustConnect && !entity.routing && std::ranges::none_of(graph.links, connectsIt)) {
                sentences.push_back(fmt::format("{} has no enabled link, and its driver says that it must have one.",
                                                graph.nameOf(id)));
            }
        }
    }
    return sentences;
}

PipelineProblem missingSensorProblem(const MediaGraph& graph, std::optional<int> node) {
    PipelineProblem problem{.kind = "no-sensor"};
    std::vector<std::string> unlinked;
    bool hasOrigin = false;
    for (int entity = 0; entity < std::ssize(graph.entities); ++entity) {
        const auto leavesIt = [&](const Link& link) { return link.source.entity == entity; };
        hasOrigin = hasOrigin || isOrigin(graph, entity);
        if (isOrigin(graph, entity) && std::ranges::none_of(graph.links, leavesIt)) {
            problem.entities.push_back(graph.entities[entity].name);
            unlinked.push_back(graph.nameOf(entity));
        }
    }
    if (!unlinked.empty()) {
        problem.message =
            fmt::format("No sensor is linked, though the graph has {}. Drivers make their links only once every "
                        "device that the device tree names has probed, so look in the kernel log for another sensor or "
                        "a lens that failed.",
                        joined(unlinked, ", "));
    } else if (hasOrigin) {
        problem.message = fmt::format(
            "No sensor of this graph has a way to {}. Check the endpoints in the device tree, or use another node.",
            node ? graph.nameOf(*node) : "a video node");
    } else if (!worksFromMemory(graph)) {
        problem.message =
            "The graph has no sensor. Its driver is not loaded or failed to probe: look in the kernel log for I2C "
            "errors, and check the cable, the power and the device tree or overlay.";
    } else {
        problem.message = "The graph has no sensor. It processes frames that a program feeds it from memory, so the "
                          "camera is on another media device.";
    }
    if (node) {
        problem.entities.push_back(graph.entities[*node].name);
    }
    return problem;
}

} // namespace framescope
