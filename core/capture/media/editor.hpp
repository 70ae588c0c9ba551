// Setting up a pipeline is written once, against an editor. One editor changes the kernel's graph, one tries changes on
// the drivers' scratch formats, and one has only the text of media-ctl and predicts what the drivers would do.
#pragma once

#include "core/capture/media/graph.hpp"
#include "core/capture/offers.hpp"

#include <variant>

namespace framescope {

struct LinkChange {
    int link = 0;
    bool isEnabled = false;
};

struct RoutingChange {
    int entity = 0;
    std::vector<InnerRoute> routes;
};

/// Of a sub-device's pad, or of a video node.
struct FormatChange {
    StreamId stream;
    PadFormat format;
};

struct SelectionChange {
    StreamId stream;
    bool isCompose = false; ///< Otherwise it is the crop.
    Rectangle rectangle;
};

/// A receiver takes on the timings that it detects.
struct TimingsChange {
    int entity = 0;
};

using GraphChange = std::variant<LinkChange, RoutingChange, FormatChange, SelectionChange, TimingsChange>;

class GraphEditor {
public:
    explicit GraphEditor(MediaGraph graph) : m_graph(std::move(graph)) {}
    GraphEditor(const GraphEditor&) = delete;
    GraphEditor& operator=(const GraphEditor&) = delete;
    virtual ~GraphEditor() = default;

    /// As it stands after the changes. A driver may have granted something else than was asked, and changed other pads.
    [[nodiscard]] const MediaGraph& graph() const { return m_graph; }
    /// Those that succeeded, in order, each format as it was granted.
    [[nodiscard]] const std::vector<GraphChange>& changes() const { return m_changes; }
    Status apply(GraphChange change);

    /// An editor that starts from this graph, and changes nothing real.
    [[nodiscard]] virtual std::unique_ptr<GraphEditor> trial() const = 0;
    /// The bus codes that a source pad may give.
    [[nodiscard]] virtual std::vector<std::uint32_t> codesOf(StreamId source) = 0;
    [[nodiscard]] virtual SizeOffer sizesOf(StreamId source, std::uint32_t code) = 0;
    /// What a video node can write from a bus code.
    [[nodiscard]] virtual std::vector<std::uint32_t> fourccsFor(int node, std::uint32_t code) = 0;

protected:
    virtual Status perform(const GraphChange& change, MediaGraph& graph) = 0;

private:
    MediaGraph m_graph;
    std::vector<GraphChange> m_changes;
};

/// Does to the graph what a driver that grants everything would.
void predictChange(const GraphChange& change, MediaGraph& graph);

/// For a graph that came from text.
std::unique_ptr<GraphEditor> predictingEditor(MediaGraph graph);

} // namespace framescope
