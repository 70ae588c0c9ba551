// What keeps a route from streaming. The errno of a refused start does not say, so this repeats the kernel's checks.
#pragma once

#include "core/capture/media/editor.hpp"
#include "core/capture/media/routes.hpp"

namespace framescope {

struct PipelineProblem {
    std::string_view kind; ///< docs/pipelines.md lists them.
    std::vector<std::string> entities;
    std::string message;
    std::optional<int> link; ///< The one to mark in a drawing.
    int stream = 0;
    std::vector<std::string> fields; ///< Where a link's ends disagree: "size", "code" and the like.

    bool operator==(const PipelineProblem&) const = default;
};

/// In what the ends of a link disagree, as far as the kernel minds. Empty too if either has no format.
std::vector<std::string> disagreementsOf(GraphEditor& editor, StreamId source, StreamId sink);
/// The problem of a link whose ends disagree, if they do.
std::optional<PipelineProblem> mismatchOf(GraphEditor& editor, int link, int stream);

/// Whether a receiver is set to other timings than it detects.
bool lagsBehindSignal(const MediaGraph& graph, StreamId source);
/// Whether a sensor that was flipped still states its old Bayer order, as some do until their format is set again.
bool hasStaleCode(GraphEditor& editor, StreamId source);
/// Whether a row of a routing table waits for a stream that its link does not bring.
bool isUnfed(const MediaGraph& graph, int entity, const InnerRoute& route);

/// Those of the route, and of the side branches that the kernel checks with it.
std::vector<PipelineProblem> problemsOf(GraphEditor& editor, const Route& route);
/// Other nodes that would have to stream too before this driver starts the sensor.
std::vector<PipelineProblem> idleNodesOf(const MediaGraph& graph, const Route& route);

/// A sentence for each pad of the route's entities that must be connected, and is not. The kernel minds only those that
/// its driver counts to the pipeline, which it does not tell, so these explain a refusal and are no problems by
/// themselves.
std::vector<std::string> unconnectedPadsOf(const MediaGraph& graph, const Route& route);

/// For a node that no route reaches, or without one for a graph that has no route at all.
PipelineProblem missingSensorProblem(const MediaGraph& graph, std::optional<int> node);

} // namespace framescope
