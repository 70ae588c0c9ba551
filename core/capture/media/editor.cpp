#include "core/capture/media/editor.hpp"

#include "core/capture/media/bus_codes.hpp"
#include "core/capture/media/routes.hpp"

#include <algorithm>

namespace framescope {
namespace {

struct ChangePrediction {
    MediaGraph* graph;

    void operator()(const LinkChange& change) const { graph->links[change.link].isEnabled = change.isEnabled; }

    /// A new table resets every format of the entity.
    void operator()(const RoutingChange& change) const {
        Entity& entity = graph->entities[change.entity];
        entity.routing = change.routes;
        for (Pad& pad : entity.pads) {
            pad.streams.clear();
        }
        for (const InnerRoute& route : change.routes) {
            entity.pads[route.sinkPad].streams[route.sinkStream] = {};
            entity.pads[route.sourcePad].streams[route.sourceStream] = {};
        }
    }

    /// The worst is assumed of the rectangles: that they are lost if the size is the same, and stay if it is not.
    void operator()(const FormatChange& change) const {
        PadStream& stream = graph->pad(change.stream.pad).streams[change.stream.stream];
        const bool resets = stream.format.size == change.format.size && !graph->pad(change.stream.pad).isSource;
        stream.format = change.format;
        for (std::optional<Rectangle>* rectangle : {&stream.crop, &stream.compose}) {
            if (*rectangle && resets) {
                *rectangle = Rectangle{.size = change.format.size};
            }
        }
    }

    void operator()(const SelectionChange& change) const {
        PadStream& stream = graph->pad(change.stream.pad).streams[change.stream.stream];
        (change.isCompose ? stream.compose : stream.crop) = change.rectangle;
    }

    void operator()(const TimingsChange& change) const {
        Entity& entity = graph->entities[change.entity];
        for (Pad& pad : entity.pads) {
            for (auto& [number, stream] : pad.streams) {
                stream.format.size = entity.detectedSignal.value_or(stream.format.size);
            }
        }
    }
};

class PredictingEditor final : public GraphEditor {
public:
    using GraphEditor::GraphEditor;

    [[nodiscard]] std::unique_ptr<GraphEditor> trial() const override { return predictingEditor(graph()); }

    [[nodiscard]] std::vector<std::uint32_t> codesOf(StreamId /*source*/) override { return {}; }
    [[nodiscard]] SizeOffer sizesOf(StreamId /*source*/, std::uint32_t /*code*/) override { return {}; }

    [[nodiscard]] std::vector<std::uint32_t> fourccsFor(int node, std::uint32_t code) override {
        const std::optional<std::uint32_t> fourcc = usualFourccFor(code, habitsOf(graph().driver));
        return fourcc && capturesPictures(graph(), node) ? std::vector{*fourcc} : std::vector<std::uint32_t>();
    }

private:
    Status perform(const GraphChange& change, MediaGraph& graph) override {
        const auto* format = std::get_if<FormatChange>(&change);
        if (format != nullptr && demosaics(format->stream) && !isBayerCode(format->format.code)) {
            return fail(ErrorCode::Unsupported, "{} takes Bayer data, and not {}.", graph.nameOf(format->stream),
                        nameOfBusCode(format->format.code));
        }
        predictChange(change, graph);
        return {};
    }

    [[nodiscard]] bool demosaics(StreamId sink) const {
        const PadFormat* input = graph().format(sink);
        if (input == nullptr || graph().pad(sink.pad).isSource || !isBayerCode(input->code)) {
            return false;
        }
        return std::ranges::any_of(outputsOf(graph(), sink), [&](StreamId source) {
            const PadFormat* output = graph().format(source);
            return output != nullptr && output->code != 0 && !isBayerCode(output->code) &&
                   !isMetadataCode(output->code);
        });
    }
};

} // namespace

Status GraphEditor::apply(GraphChange change) {
    FS_CHECK(perform(change, m_graph));
    if (auto* format = std::get_if<FormatChange>(&change)) {
        if (const PadFormat* granted = m_graph.format(format->stream)) {
            format->format = *granted;
        }
    }
    m_changes.push_back(std::move(change));
    return {};
}

void predictChange(const GraphChange& change, MediaGraph& graph) {
    std::visit(ChangePrediction{&graph}, change);
}

std::unique_ptr<GraphEditor> predictingEditor(MediaGraph graph) {
    return std::make_unique<PredictingEditor>(std::move(graph));
}

} // namespace framescope
