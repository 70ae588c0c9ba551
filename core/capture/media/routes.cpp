#include "core/capture/media/routes.hpp"

#include "core/base/cancellation.hpp"
#include "core/base/text.hpp"
#include "core/capture/drivers.hpp"
#include "core/capture/media/bus_codes.hpp"

#include <algorithm>

namespace framescope {
namespace {

// Each kind of cost outweighs any likely number of the kind before it.
constexpr int costOfHop = 1;
constexpr int costOfChange = 100;
/// A new routing table resets formats, and may take the input of another camera.
constexpr int costOfRerouting = 3 * costOfChange;
constexpr int costOfDoubt = 10'000;

constexpr int anyStream = -1;

std::vector<int> padsFacing(const Entity& entity, bool isSource) {
    std::vector<int> pads;
    for (int pad = 0; pad < std::ssize(entity.pads); ++pad) {
        if (entity.pads[pad].isSource == isSource) {
            pads.push_back(pad);
        }
    }
    return pads;
}

/// NXP's switch has a routing table, which a kernel without the streams interface does not show.
bool isCrossbar(const Entity& entity) {
    return entity.name == "crossbar";
}

/// For an entity with no routing table. One with as many inputs as outputs, such as a CSI-2 receiver with a channel for
/// each, is taken to pass them in order.
bool feedsByDefault(const Entity& entity, int sinkPad, int sourcePad) {
    const std::vector<int> sinks = padsFacing(entity, false);
    const std::vector<int> sources = padsFacing(entity, true);
    if (sinks.size() != sources.size() && !isCrossbar(entity)) {
        return true;
    }
    return std::ranges::find(sinks, sinkPad) - sinks.begin() == std::ranges::find(sources, sourcePad) - sources.begin();
}

/// Whether the kernel takes two pads of an entity to be in the same pipeline.
bool areInterdependent(const Entity& entity, int a, int b) {
    if (a == b) {
        return true;
    }
    if (entity.routing) {
        return std::ranges::any_of(*entity.routing, [&](const InnerRoute& route) {
            return route.isActive && std::minmax(route.sinkPad, route.sourcePad) == std::minmax(a, b);
        });
    }
    if (!isCrossbar(entity)) {
        return true;
    }
    return entity.pads[a].isSource != entity.pads[b].isSource &&
           (entity.pads[a].isSource ? feedsByDefault(entity, b, a) : feedsByDefault(entity, a, b));
}

bool carriesMetadata(const Pad& pad) {
    return !pad.streams.empty() && std::ranges::all_of(pad.streams, [](const auto& entry) {
        const PadFormat& format = entry.second.format;
        // An old media-ctl has no name for the code of embedded data, which is one line long.
        return isMetadataCode(format.code) || (format.code == 0 && format.size.height == 1);
    });
}

int costOfLink(const MediaGraph& graph, const Link& link) {
    const Entity& source = graph.entityOf(link.source);
    int cost = costOfHop + (link.isEnabled ? 0 : costOfChange);
    // A pad with no format beside others that have one is out of the routing, and no table is there to change that.
    const bool hasFormats = std::ranges::any_of(source.pads, [](const Pad& pad) { return !pad.streams.empty(); });
    const bool isUnrouted = hasFormats && !source.routing && graph.pad(link.source).streams.empty();
    if (isUnrouted || source.name == habitsOf(graph.driver).entityThatNeedsParameters) {
        cost += costOfDoubt;
    }
    return cost;
}

/// A route in the making, from the node backwards.
struct PartialRoute {
    int cost = 0;
    std::vector<int> links; ///< In the order of the data.
    int stream = anyStream; ///< What must arrive on the first of them.

    auto operator<=>(const PartialRoute&) const = default;
};

/// The ways to lengthen it by a link into the entity where it starts.
std::vector<PartialRoute> extensionsOf(const MediaGraph& graph, const PartialRoute& partial) {
    const PadId output = graph.links[partial.links.front()].source;
    const Entity& entity = graph.entityOf(output);
    std::vector<PartialRoute> extensions;
    for (int index = 0; index < std::ssize(graph.links); ++index) {
        const Link& link = graph.links[index];
        if (link.sink.entity != output.entity) {
            continue;
        }
        const auto extend = [&](int stream, int extraCost) {
            PartialRoute longer{partial.cost + costOfLink(graph, link) + extraCost, partial.links, stream};
            longer.links.insert(longer.links.begin(), index);
            extensions.push_back(std::move(longer));
        };
        if (!entity.routing) {
            if (feedsByDefault(entity, link.sink.pad, output.pad)) {
                extend(anyStream, 0);
            }
            continue;
        }
        extend(anyStream, costOfRerouting);
        for (const InnerRoute& route : *entity.routing) {
            const bool isWantedStream = partial.stream == anyStream || partial.stream == route.sourceStream;
            if (route.isActive && route.sinkPad == link.sink.pad && route.sourcePad == output.pad && isWantedStream) {
                extend(route.sinkStream, 0);
            }
        }
    }
    return extensions;
}

const InnerRoute* activeRouteFrom(const Entity& entity, StreamId sink, int sourcePad) {
    if (!entity.routing) {
        return nullptr;
    }
    const auto found = std::ranges::find_if(*entity.routing, [&](const InnerRoute& route) {
        return route.isActive && route.sinkPad == sink.pad.pad && route.sinkStream == sink.stream &&
               route.sourcePad == sourcePad;
    });
    return found != entity.routing->end() ? &*found : nullptr;
}

/// The picture leaves the sensor as stream 0, and each routing table may give it another number.
Route completedRoute(const MediaGraph& graph, const PartialRoute& partial) {
    Route route{.cost = partial.cost};
    for (const int index : partial.links) {
        const Link& link = graph.links[index];
        int stream = 0;
        if (!route.hops.empty()) {
            const InnerRoute* inner =
                activeRouteFrom(graph.entityOf(link.source), route.hops.back().sink, link.source.pad);
            stream = inner != nullptr ? inner->sourceStream : 0;
        }

        route.hops.push_back({.link = index, .source = {link.source, stream}, .sink = graph.sinkOf(index, stream)});
    }
    return route;
}

bool canCarryPictures(const MediaGraph& graph, const Link& link) {
    const bool isOffForGood = link.isImmutable && !link.isEnabled;
    return !isOffForGood && !graph.entityOf(link.source).isVideoNode() && !carriesMetadata(graph.pad(link.source));
}

bool hasLinkInto(const MediaGraph& graph, int entity) {
    return std::ranges::any_of(graph.links, [&](const Link& link) { return link.sink.entity == entity; });
}

} // namespace

bool Route::uses(int link) const {
    return std::ranges::count(hops, link, &Hop::link) != 0;
}

bool isOrigin(const MediaGraph& graph, int entity) {
    const Entity& candidate = graph.entities[entity];
    if (candidate.isVideoNode() || padsFacing(candidate, true).empty() || hasLinkInto(graph, entity)) {
        return false;
    }
    return candidate.kind == Entity::Kind::Sensor || candidate.kind == Entity::Kind::Receiver ||
           padsFacing(candidate, false).empty();
}

bool capturesPictures(const MediaGraph& graph, int entity) {
    const Entity& candidate = graph.entities[entity];
    if (!candidate.isVideoNode() || padsFacing(candidate, false).empty()) {
        return false;
    }
    // A webcam's node has the name of the product, which may be a docking station.
    if (graph.driver == "uvcvideo") {
        return true;
    }
    const std::string name = upperCase(candidate.name);
    const auto isInName = [&](std::string_view word) { return name.find(word) != std::string::npos; };
    return std::ranges::none_of(std::array{"STAT", "EMBEDDED", "META", "HISTO", "LUMA", "VBI"}, isInName);
}

bool worksFromMemory(const MediaGraph& graph) {
    for (int entity = 0; entity < std::ssize(graph.entities); ++entity) {
        const Entity& candidate = graph.entities[entity];
        const bool takesInput = !candidate.isVideoNode() && !padsFacing(candidate, false).empty();
        if (isOrigin(graph, entity) || (takesInput && !hasLinkInto(graph, entity))) {
            return false;
        }
    }
    return !graph.links.empty();
}

std::vector<Route> routesTo(const MediaGraph& graph, int node) {
    // Dijkstra's search, so the first route that reaches a sensor is its best.
    std::set<PartialRoute> open;
    for (int index = 0; index < std::ssize(graph.links); ++index) {
        if (graph.links[index].sink.entity == node) {
            open.insert({.cost = costOfLink(graph, graph.links[index]), .links = {index}});
        }
    }
    std::set<std::pair<int, int>> visited;
    std::set<int> reached;
    std::vector<Route> routes;
    while (!open.empty()) {
        throwIfCancelled();
        const PartialRoute partial = open.extract(open.begin()).value();
        const Link& link = graph.links[partial.links.front()];
        if (!canCarryPictures(graph, link) || !visited.emplace(partial.links.front(), partial.stream).second) {
            continue;
        }
        if (!isOrigin(graph, link.source.entity)) {
            const std::vector<PartialRoute> extensions = extensionsOf(graph, partial);
            open.insert(extensions.begin(), extensions.end());
        } else if (reached.insert(link.source.entity).second) {
            routes.push_back(completedRoute(graph, partial));
        }
    }
    // A shorter way says nothing about which sensor is wanted, so among those that need as many changes the first is.
    std::ranges::sort(routes, {},
                      [](const Route& route) { return std::pair(route.cost / costOfChange, route.sensor()); });
    return routes;
}

std::vector<Route> allRoutes(const MediaGraph& graph) {
    std::vector<Route> routes;
    for (int entity = 0; entity < std::ssize(graph.entities); ++entity) {
        if (capturesPictures(graph, entity)) {
            std::ranges::move(routesTo(graph, entity), std::back_inserter(routes));
        }
    }
    std::ranges::stable_sort(routes, {}, &Route::cost);
    return routes;
}

Result<int> entityMeant(const MediaGraph& graph, const std::vector<int>& choices, std::string_view name) {
    std::vector<int> started;
    std::vector<std::string> names;
    for (const int choice : choices) {
        const Entity& entity = graph.entities[choice];
        if (entity.name == name || entity.node == name) {
            return choice;
        }
        if (upperCase(entity.name).starts_with(upperCase(name))) {
            started.push_back(choice);
        }
        names.push_back(graph.nameOf(choice));
    }
    if (started.size() == 1) {
        return started.front();
    }
    if (choices.empty()) {
        return fail(ErrorCode::BadArgument, "Nothing is named {}, and there is none to choose from.", inQuotes(name));
    }
    if (started.empty()) {
        return fail(ErrorCode::BadArgument, "{} is none of those that can be chosen here: {}.", inQuotes(name),
                    joined(names, ", "));
    }
    return fail(ErrorCode::BadArgument, "{} fits several. Choose one of: {}.", inQuotes(name), joined(names, ", "));
}

Result<std::optional<Route>> chooseRoute(const MediaGraph& graph, int node, std::string_view sensor) {
    const std::vector<Route> routes = routesTo(graph, node);
    if (sensor.empty()) {
        return routes.empty() ? std::nullopt : std::optional(routes.front());
    }
    std::vector<int> sensors(routes.size());
    std::ranges::transform(routes, sensors.begin(), &Route::sensor);
    FS_TRY(meant, entityMeant(graph, sensors, sensor));
    return *std::ranges::find(routes, meant, &Route::sensor);
}

bool isRouted(const MediaGraph& graph, const Hop& in, const Hop& out) {
    const Entity& entity = graph.entityOf(in.sink.pad);
    return !entity.routing || activeRouteFrom(entity, in.sink, out.source.pad.pad) != nullptr;
}

bool isConnected(const MediaGraph& graph, const Route& route) {
    const auto isBroken = [&](const Hop& in, const Hop& out) { return !isRouted(graph, in, out); };
    return std::ranges::all_of(route.hops, [&](const Hop& hop) { return graph.links[hop.link].isEnabled; }) &&
           std::ranges::adjacent_find(route.hops, isBroken) == route.hops.end();
}

std::vector<StreamId> outputsOf(const MediaGraph& graph, StreamId sink) {
    const Entity& entity = graph.entityOf(sink.pad);
    std::vector<StreamId> outputs;
    for (const int pad : padsFacing(entity, true)) {
        if (const InnerRoute* route = activeRouteFrom(entity, sink, pad)) {
            outputs.push_back({{sink.pad.entity, pad}, route->sourceStream});
        } else if (!entity.routing && feedsByDefault(entity, sink.pad.pad, pad)) {
            outputs.push_back({{sink.pad.entity, pad}, 0});
        }
    }
    return outputs;
}

std::set<int> rivalsOf(const MediaGraph& graph, const Route& route) {
    std::set<int> rivals;
    if (habitsOf(graph.driver).checksNoLinks) {
        return rivals;
    }
    for (int index = 0; index < std::ssize(graph.links); ++index) {
        const Link& link = graph.links[index];
        if (!link.isEnabled || link.isImmutable || route.uses(index)) {
            continue;
        }
        for (const Hop& hop : route.hops) {
            // A multiplexer has a pad for each input and one output. An input from a video node brings parameters.
            const Entity& entity = graph.entityOf(hop.sink.pad);
            const bool isMultiplexer = !entity.routing && padsFacing(entity, true).size() == 1;
            const bool isOtherInput =
                link.sink.entity == hop.sink.pad.entity && !graph.entityOf(link.source).isVideoNode();
            if (link.sink == hop.sink.pad || (isMultiplexer && isOtherInput)) {
                rivals.insert(index);
            }
        }
    }
    return rivals;
}

std::set<int> linksInPipeline(const MediaGraph& graph, const Route& route, const std::set<int>& without) {
    std::set<int> links;
    std::vector<PadId> open;
    const auto add = [&](int index) {
        if (links.insert(index).second) {
            open.push_back(graph.links[index].source);
            open.push_back(graph.links[index].sink);
        }
    };
    for (const Hop& hop : route.hops) {
        add(hop.link);
    }
    while (!open.empty()) {
        const PadId pad = open.back();
        open.pop_back();
        const auto touches = [&](PadId end) {
            return end.entity == pad.entity && areInterdependent(graph.entityOf(pad), pad.pad, end.pad);
        };
        for (int index = 0; index < std::ssize(graph.links); ++index) {
            const Link& link = graph.links[index];
            if (link.isEnabled && !without.contains(index) && (touches(link.source) || touches(link.sink))) {
                add(index);
            }
        }
    }
    return links;
}

} // namespace framescope
