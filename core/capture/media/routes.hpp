// The ways through a graph from a sensor to a video node.
#pragma once

#include "core/capture/media/graph.hpp"

#include <set>

namespace framescope {

/// A link of a route, and the stream that the picture takes on it.
struct Hop {
    int link = 0; ///< Its place in the graph's links.
    StreamId source;
    StreamId sink;

    bool operator==(const Hop&) const = default;
};

/// Its links may be off. It has at least one hop.
struct Route {
    std::vector<Hop> hops;
    /// Lower for a route that needs fewer changes, and then for a shorter one.
    int cost = 0;

    [[nodiscard]] int sensor() const { return hops.front().source.pad.entity; }
    [[nodiscard]] int node() const { return hops.back().sink.pad.entity; }
    [[nodiscard]] bool uses(int link) const;
    bool operator==(const Route&) const = default;
};

/// Whether pictures start here: a sensor, an HDMI receiver or a pattern generator.
bool isOrigin(const MediaGraph& graph, int entity);
/// Whether it is a video node that captures pictures, and not statistics or embedded data. It is judged by its name
/// and by what feeds it, since it is not opened.
bool capturesPictures(const MediaGraph& graph, int entity);
/// Whether the graph has no sensor and misses none, since a program feeds it, as it does a codec or an ISP's back end.
bool worksFromMemory(const MediaGraph& graph);

/// The best route from each sensor that can reach the node, the best of them first.
std::vector<Route> routesTo(const MediaGraph& graph, int node);
/// Those of every node that captures pictures, the best first.
std::vector<Route> allRoutes(const MediaGraph& graph);

/// The entity that the user means: by its name or its node, or else by the start of its name.
Result<int> entityMeant(const MediaGraph& graph, const std::vector<int>& choices, std::string_view name);
/// The route to the node from the named sensor, or without a name the best. Empty if no sensor reaches the node.
Result<std::optional<Route>> chooseRoute(const MediaGraph& graph, int node, std::string_view sensor);

/// Whether the entity between a hop and the next passes the picture on. Only one with a routing table may not.
bool isRouted(const MediaGraph& graph, const Hop& in, const Hop& out);
/// Whether all its links are on and all its routing tables pass it.
bool isConnected(const MediaGraph& graph, const Route& route);

/// The source streams that a sub-device makes of a sink stream.
std::vector<StreamId> outputsOf(const MediaGraph& graph, StreamId sink);
/// The enabled links that compete with the route for an input.
std::set<int> rivalsOf(const MediaGraph& graph, const Route& route);
/// The route's links, and every enabled link that hangs together with them, since the kernel checks all of those when
/// streaming starts. Those in `without` are taken to be off.
std::set<int> linksInPipeline(const MediaGraph& graph, const Route& route, const std::set<int>& without = {});

} // namespace framescope
