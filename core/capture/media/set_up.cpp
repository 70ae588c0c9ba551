#include "core/capture/media/set_up.hpp"

#include "core/capture/drivers.hpp"
#include "core/capture/media/bus_codes.hpp"
#include "core/capture/media/problems.hpp"
#include "core/format/table.hpp"

#include <algorithm>
#include <deque>

namespace framescope {
namespace {

/// Many pads are fixed and refuse any format. That is no failure by itself: what counts is whether the links then
/// agree.
Status offerChange(GraphEditor& editor, const GraphChange& change) {
    const Status status = editor.apply(change);
    return !status && status.error().code == ErrorCode::Unsupported ? Status() : status;
}

/// The enabled links beside the route that can be switched off, and that `isMeant` picks.
template <class IsMeant>
std::set<int> sideLinksWhere(const MediaGraph& graph, const Route& route, IsMeant isMeant) {
    std::set<int> links;
    for (int index = 0; index < std::ssize(graph.links); ++index) {
        const Link& link = graph.links[index];
        if (link.isEnabled && !link.isImmutable && !route.uses(index) && isMeant(link)) {
            links.insert(index);
        }
    }
    return links;
}

Status switchOff(GraphEditor& editor, const std::set<int>& links) {
    for (const int link : links) {
        FS_CHECK(editor.apply(LinkChange{link, false}));
    }
    return {};
}

/// Some drivers let an entity feed one sink at a time. One that is not known for it says so by refusing.
Status switchOn(GraphEditor& editor, const Route& route, const Hop& hop) {
    const MediaGraph& graph = editor.graph();
    const bool needsRoom = !graph.links[hop.link].isEnabled && habitsOf(graph.driver).feedsOneSink;
    if (!needsRoom && editor.apply(LinkChange{hop.link, true})) {
        return {};
    }
    FS_CHECK(switchOff(editor,
                       sideLinksWhere(graph, route, [&](const Link& link) { return link.source == hop.source.pad; })));
    return editor.apply(LinkChange{hop.link, true});
}

/// The active rows of an entity's table, with the route's own row in place of those that clash with it.
std::vector<InnerRoute> routingFor(const MediaGraph& graph, const Hop& in, const Hop& out) {
    const InnerRoute own{in.sink.pad.pad, in.sink.stream, out.source.pad.pad, out.source.stream};
    const bool isThere = isRouted(graph, in, out);
    std::vector<InnerRoute> routes = graph.entityOf(in.sink.pad).routing.value();
    std::erase_if(routes, [&](const InnerRoute& row) {
        const bool sharesSink = row.sinkPad == own.sinkPad && row.sinkStream == own.sinkStream;
        const bool sharesSource = row.sourcePad == own.sourcePad && row.sourceStream == own.sourceStream;
        const bool isDangling = row.sinkPad == own.sinkPad && isUnfed(graph, in.sink.pad.entity, row);
        const bool wouldBeWaitedFor =
            row != own && habitsOf(graph.driver).waitsForAllRoutes && graph.entityOf(out.sink.pad).isVideoNode();
        return !row.isActive || isDangling || wouldBeWaitedFor || (!isThere && (sharesSink || sharesSource));
    });
    if (!isThere) {
        routes.push_back(own);
    }
    return routes;
}

Status routeThrough(GraphEditor& editor, const Hop& in, const Hop& out, bool setsEverything) {
    const int index = in.sink.pad.entity;
    const Entity before = editor.graph().entities[index];
    if (!before.routing) {
        return {};
    }
    const std::vector<InnerRoute> routes = routingFor(editor.graph(), in, out);
    const bool isAsWanted = isRouted(editor.graph(), in, out) &&
                            std::ssize(routes) == std::ranges::count(*before.routing, true, &InnerRoute::isActive);
    if (isAsWanted && !setsEverything) {
        return {};
    }
    FS_CHECK(editor.apply(RoutingChange{index, routes}));
    // The new table has reset every format, also those of another camera that passes through.
    for (const InnerRoute& row : routes) {
        const StreamId sink{{index, row.sinkPad}, row.sinkStream};
        for (const StreamId stream : {sink, StreamId{{index, row.sourcePad}, row.sourceStream}}) {
            const std::map<int, PadStream>& streams = before.pads[stream.pad.pad].streams;
            if (sink != in.sink && streams.contains(stream.stream)) {
                FS_CHECK(offerChange(editor, FormatChange{stream, streams.at(stream.stream).format}));
            }
        }
    }
    return {};
}

/// Some drivers reset a pad's rectangles along with the sink's format, and others keep them. Where the size is the
/// same, the user wants them kept. Where it is new, an old crop would show a corner of the picture.
Status settleSelections(GraphEditor& editor, StreamId id, const PadStream& before, std::optional<Size> newSize) {
    for (const bool isCompose : {false, true}) {
        const PadStream* now = editor.graph().stream(id);
        const std::optional<Rectangle> old = isCompose ? before.compose : before.crop;
        if (!old || now == nullptr) {
            continue;
        }
        const Rectangle wanted = newSize ? Rectangle{.size = *newSize} : *old;
        if ((isCompose ? now->compose : now->crop) != wanted) {
            FS_CHECK(offerChange(editor, SelectionChange{id, isCompose, wanted}));
        }
    }
    return {};
}

/// False for an output of statistics, which has a code of its own that media-ctl may have no name for.
bool isPicture(const PadFormat& output, const PadFormat& input) {
    const bool isUnnamed = output.code == 0 || nameOfBusCode(output.code) == "FIXED";
    return output.code == input.code || (!isUnnamed && !isMetadataCode(output.code));
}

/// What a source pad's code and field should be once its sink has changed, for a driver that leaves that to us.
PadFormat followingFormat(const PadFormat& oldSink, const PadFormat& newSink, PadFormat source) {
    if (source.code == oldSink.code) {
        source.code = newSink.code;
        source.colour = newSink.colour;
    }
    if (source.field == oldSink.field) {
        source.field = newSink.field;
    }

    return source;
}

std::uint32_t fourccToWrite(const std::vector<std::uint32_t>& fourccs, std::optional<std::uint32_t> wanted,
                            const PadFormat* current) {
    for (const std::optional<std::uint32_t> choice :
         {wanted, current != nullptr ? std::optional(current->code) : std::nullopt}) {
        if (choice && std::ranges::count(fourccs, *choice) != 0) {
            return *choice;
        }
    }
    const auto readable =
        std::ranges::find_if(fourccs, [](std::uint32_t fourcc) { return formatWithFourcc(fourcc) != nullptr; });
    return readable != fourccs.end() ? *readable : fourccs.front();
}

Status checkTaken(GraphEditor& editor, const Hop& hop) {
    const MediaGraph& graph = editor.graph();
    if (disagreementsOf(editor, hop.source, hop.sink).empty()) {
        return {};
    }
    return fail(ErrorCode::Unsupported, "{} does not take {} from {}: it answers with {}.", graph.nameOf(hop.sink),
                graph.formatText(hop.source), graph.nameOf(hop.source), graph.formatText(hop.sink));
}

/// Carries the sensor's format along every enabled link of the pipeline.
class Propagation {
public:
    Propagation(GraphEditor& editor, const Route& route, const RoutePlan& plan)
        : m_editor(&editor), m_route(&route), m_plan(&plan), m_links(linksInPipeline(editor.graph(), route)) {}

    Status run() {
        FS_CHECK(setSensor());
        for (const int link : m_links) {
            const PadId source = graph().links[link].source;
            if (!isOrigin(graph(), source.entity)) {
                continue;
            }
            // The picture's stream is visited even where the sensor shows no format.
            visit({.source = {source, 0}});
            for (const auto& [stream, content] : graph().pad(source).streams) {
                visit({.source = {source, stream}});
            }
        }
        while (!m_open.empty()) {
            const Output output = m_open.front();
            m_open.pop_front();
            FS_CHECK(passOn(output));
        }
        return {};
    }

private:
    struct Output {
        StreamId source;
        /// The last link before it that is not on the route and can be switched off.
        std::optional<int> branchSwitch;
    };

    [[nodiscard]] const MediaGraph& graph() const { return m_editor->graph(); }

    void visit(const Output& output) {
        if (m_visited.insert(output.source).second) {
            m_open.push_back(output);
        }
    }

    /// media-ctl sets the linked sinks along with a source pad, which resets what lies behind them. So whatever follows
    /// a pad that was set is set again, and the commands then do what we do.
    [[nodiscard]] bool wasSet(StreamId source) const {
        return m_plan->setsEverything || std::ranges::any_of(m_editor->changes(), [&](const GraphChange& change) {
                   const auto* format = std::get_if<FormatChange>(&change);
                   return format != nullptr && format->stream == source;
               });
    }

    Status setSensor() {
        const StreamId source = m_route->hops.front().source;
        if (lagsBehindSignal(graph(), source)) {
            FS_CHECK(m_editor->apply(TimingsChange{source.pad.entity}));
        }
        const PadFormat* current = graph().format(source);
        if (current == nullptr) {
            return {};
        }
        PadFormat wanted = *current;
        wanted.code = m_plan->codes.empty() ? current->code : m_plan->codes.front();
        wanted.size = m_plan->sensorSize.value_or(current->size);
        wanted.field = m_plan->field.value_or(current->field);
        if (wanted == *current && !m_plan->setsEverything && !hasStaleCode(*m_editor, source)) {
            return {};
        }
        return offerChange(*m_editor, FormatChange{source, wanted});
    }

    /// Asks a source pad of the route for the plan's code, and the scaler for its size.
    Status steer(StreamId source) {
        const auto hop = std::ranges::find(m_route->hops, source, &Hop::source);
        if (hop == m_route->hops.end() || hop == m_route->hops.begin() || graph().format(source) == nullptr) {
            return {};
        }
        const auto step = static_cast<std::size_t>(hop - m_route->hops.begin());
        PadFormat wanted = *graph().format(source);
        if (!m_plan->codes.empty()) {
            wanted.code = m_plan->codes[step];
        }
        const StreamId sink = std::prev(hop)->sink;
        const PadStream* input = graph().stream(sink);
        const bool isScaler = step == scalerStepOf(graph(), *m_route) && input != nullptr;
        if (isScaler && isBayerCode(wanted.code) && habitsOf(graph().driver).scalesNoBayer) {
            wanted.size = input->crop ? input->crop->size : input->format.size;
        } else if (isScaler && m_plan->size) {
            wanted.size = *m_plan->size;
            // Some scalers take their size from the compose rectangle of the sink, and others from the source's format.
            if (input->compose && input->compose->size != wanted.size) {
                FS_CHECK(offerChange(*m_editor, SelectionChange{sink, /*isCompose=*/true, {.size = wanted.size}}));
            }
        }
        return wanted == *graph().format(source) ? Status() : offerChange(*m_editor, FormatChange{source, wanted});
    }

    Status feedNode(const Hop& hop) {
        const PadFormat* given = graph().format(hop.source);
        const PadFormat* current = graph().format(hop.sink);
        if (given == nullptr) {
            return {};
        }
        const std::vector<std::uint32_t> fourccs = m_editor->fourccsFor(hop.sink.pad.entity, given->code);
        if (fourccs.empty() && current != nullptr) {
            return fail(ErrorCode::Unsupported, "{} can write no pixel format from the {} of {}.",
                        graph().nameOf(hop.sink), nameOfBusCode(given->code), graph().nameOf(hop.source));
        }
        if (fourccs.empty()) {
            return {};
        }
        PadFormat wanted = given->settled();
        wanted.code = fourccToWrite(fourccs, m_route->uses(hop.link) ? m_plan->fourcc : std::nullopt, current);
        const bool hasField = current != nullptr && (!m_plan->field || current->field == wanted.field);
        const bool isRight =
            hasField && current->code == wanted.code && disagreementsOf(*m_editor, hop.source, hop.sink).empty();
        if (!isRight || m_plan->setsEverything) {
            FS_CHECK(m_editor->apply(FormatChange{hop.sink, wanted}));
        }
        return checkTaken(*m_editor, hop);
    }

    Status feed(const Hop& hop) {
        if (graph().entityOf(hop.sink.pad).isVideoNode()) {
            return feedNode(hop);
        }
        const bool agrees = disagreementsOf(*m_editor, hop.source, hop.sink).empty();
        return agrees && !wasSet(hop.source) ? Status() : feedSink(*m_editor, hop);
    }

    Status passOn(const Output& output) {
        FS_CHECK(steer(output.source));
        for (const int index : m_links) {
            const Link link = graph().links[index];
            if (link.source != output.source.pad || !link.isEnabled) {
                continue;
            }
            const bool isOnRoute = m_route->uses(index);
            const std::optional<int> branchSwitch = isOnRoute || link.isImmutable ? output.branchSwitch : index;
            const Hop hop{.link = index, .source = output.source, .sink = graph().sinkOf(index, output.source.stream)};
            const Status fed = feed(hop);
            if (fed) {
                for (const StreamId next : outputsOf(graph(), hop.sink)) {
                    visit({.source = next, .branchSwitch = branchSwitch});
                }
            } else if (branchSwitch && fed.error().code == ErrorCode::Unsupported) {
                FS_CHECK(m_editor->apply(LinkChange{*branchSwitch, false}));
            } else {
                return fail(fed.error());
            }
        }
        return {};
    }

    GraphEditor* m_editor;
    const Route* m_route;
    const RoutePlan* m_plan;
    std::set<int> m_links;
    std::deque<Output> m_open;
    std::set<StreamId> m_visited;
};

} // namespace

std::optional<std::size_t> scalerStepOf(const MediaGraph& graph, const Route& route) {
    for (std::size_t step = route.hops.size() - 1; step > 0; --step) {
        if (graph.entityOf(route.hops[step].source.pad).kind == Entity::Kind::Processor) {
            return step;
        }
    }
    return std::nullopt;
}

Status connectRoute(GraphEditor& editor, const Route& route, bool setsEverything) {
    FS_CHECK(switchOff(editor, rivalsOf(editor.graph(), route)));
    if (habitsOf(editor.graph().driver).waitsForAllNodes) {
        FS_CHECK(switchOff(editor, sideLinksWhere(editor.graph(), route, [](const Link& /*link*/) { return true; })));
    }
    for (const Hop& hop : route.hops) {
        const Link link = editor.graph().links[hop.link];
        if (!link.isEnabled || (setsEverything && !link.isImmutable)) {
            FS_CHECK(switchOn(editor, route, hop));
        }
    }
    for (std::size_t step = 0; step + 1 < route.hops.size(); ++step) {
        FS_CHECK(routeThrough(editor, route.hops[step], route.hops[step + 1], setsEverything));
    }
    return {};
}

Status feedSink(GraphEditor& editor, const Hop& hop) {
    const MediaGraph& graph = editor.graph();
    if (graph.format(hop.source) == nullptr || graph.format(hop.sink) == nullptr) {
        return {};
    }
    const PadStream oldSink = *graph.stream(hop.sink);
    std::map<StreamId, PadStream> oldOutputs;
    for (const StreamId output : outputsOf(graph, hop.sink)) {
        const PadStream* stream = graph.stream(output);
        if (stream != nullptr && isPicture(stream->format, oldSink.format)) {
            oldOutputs[output] = *stream;
        }
    }
    FS_CHECK(offerChange(editor, FormatChange{hop.sink, graph.format(hop.source)->settled()}));
    FS_CHECK(checkTaken(editor, hop));
    const PadFormat newSink = *graph.format(hop.sink);
    const std::optional<Size> newSize =
        newSink.size != oldSink.format.size ? std::optional(newSink.size) : std::nullopt;
    FS_CHECK(settleSelections(editor, hop.sink, oldSink, newSize));
    for (const auto& [output, old] : oldOutputs) {
        const bool hasFollowed = *graph.format(output) != old.format;
        FS_CHECK(settleSelections(editor, output, old, newSize));
        PadFormat wanted = hasFollowed ? *graph.format(output) : followingFormat(oldSink.format, newSink, old.format);
        wanted.code = withBayerOrderOf(wanted.code, newSink.code);
        wanted.size = newSize.value_or(old.format.size);
        // An output that scales is set even if it is as wanted, since a driver that is only predicted may reset it.
        if (wanted != *graph.format(output) || (!hasFollowed && wanted.size != newSink.size)) {
            FS_CHECK(offerChange(editor, FormatChange{output, wanted}));
        }
    }
    return {};
}

Status setUpRoute(GraphEditor& editor, const Route& route, const RoutePlan& plan) {
    FS_CHECK(connectRoute(editor, route, plan.setsEverything));
    return Propagation(editor, route, plan).run();
}

} // namespace framescope
