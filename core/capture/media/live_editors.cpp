#include "core/capture/media/live_editors.hpp"

#include "core/capture/media/entity_io.hpp"
#include "core/capture/media/routes.hpp"
#include "core/capture/signal.hpp"

#include <algorithm>

namespace framescope {
namespace {

/// What the two editors have in common: what the drivers list.
class LiveEditor : public GraphEditor {
public:
    LiveEditor(MediaDevice& media, MediaGraph graph)
        : GraphEditor(std::move(graph)), m_media(&media), m_trial(media.newTrial()) {}

    [[nodiscard]] std::unique_ptr<GraphEditor> trial() const override { return trialEditor(*m_media, graph()); }

    /// A source pad's codes may depend on its sink, so they are asked of the scratch state.
    [[nodiscard]] std::vector<std::uint32_t> codesOf(StreamId source) override {
        const Result<const Node*> node = scratchOf(graph().entityOf(source.pad));
        return node ? listBusCodes(**node, source) : std::vector<std::uint32_t>();
    }

    [[nodiscard]] SizeOffer sizesOf(StreamId source, std::uint32_t code) override {
        const Result<const Node*> node = m_media->nodeOf(graph().entityOf(source.pad));
        return node ? listPadSizes(**node, source, code) : SizeOffer();
    }

    [[nodiscard]] std::vector<std::uint32_t> fourccsFor(int node, std::uint32_t code) override {
        const Entity& entity = graph().entities[node];
        if (entity.pads.empty() || entity.pads.front().streams.empty()) {
            return {};
        }
        const Result<const Node*> opened = m_media->nodeOf(entity);
        return opened ? listFourccs(**opened, code) : std::vector<std::uint32_t>();
    }

protected:
    [[nodiscard]] MediaDevice& media() const { return *m_media; }

    /// The entity's node, with its scratch state as this graph has it.
    Result<const Node*> scratchOf(const Entity& entity) {
        FS_TRY(node, m_media->nodeOf(entity));
        if (!entity.isVideoNode() && m_media->claimScratch(entity, m_trial)) {
            writeEntity(*node, Which::Scratch, entity);
        }
        return node;
    }

private:
    MediaDevice* m_media;
    int m_trial;
};

/// For a change of routing, of a format or of a selection.
int entityChangedBy(const GraphChange& change) {
    if (const auto* routing = std::get_if<RoutingChange>(&change)) {
        return routing->entity;
    }
    const auto* format = std::get_if<FormatChange>(&change);
    return (format != nullptr ? format->stream : std::get<SelectionChange>(change).stream).pad.entity;
}

/// Makes such a change. The entity is read again, since a driver changes other pads along with the one that is set.
Status changeEntity(const Node& node, Which which, const GraphChange& change, Entity& entity) {
    const auto* format = std::get_if<FormatChange>(&change);
    if (format != nullptr && entity.isVideoNode()) {
        FS_TRY(granted, writeNodeFormat(node, which, format->format));
        entity.pads[format->stream.pad.pad].streams[0] = {.format = granted};
        return {};
    }
    std::optional<PadFormat> reply;
    if (format != nullptr) {
        FS_TRY(granted, writePadFormat(node, which, *format));
        reply = granted;
    } else if (const auto* routing = std::get_if<RoutingChange>(&change)) {
        FS_CHECK(writeRouting(node, which, routing->routes));
    } else {
        FS_CHECK(writeSelection(node, which, std::get<SelectionChange>(change)));
    }
    Entity read = entity;
    readEntity(node, which, read);
    // A pad that stops answering keeps what was known of it. Only a new routing table takes streams away.
    for (std::size_t pad = 0; pad < read.pads.size() && read.routing == entity.routing; ++pad) {
        read.pads[pad].streams.merge(entity.pads[pad].streams);
    }
    // Older sensors and receivers keep no scratch format, and only their reply tells what they would grant.
    if (reply && which == Which::Scratch && std::ranges::all_of(read.pads, &Pad::isSource)) {
        read.pads[format->stream.pad.pad].streams[format->stream.stream].format = *reply;
    }
    entity = std::move(read);
    return {};
}

class TrialEditor final : public LiveEditor {
public:
    using LiveEditor::LiveEditor;

private:
    Status perform(const GraphChange& change, MediaGraph& graph) override {
        if (std::holds_alternative<LinkChange>(change) || std::holds_alternative<TimingsChange>(change)) {
            predictChange(change, graph);
            return {};
        }
        const int index = entityChangedBy(change);
        Entity& entity = graph.entities[index];
        FS_TRY(node, scratchOf(entity));
        const Entity before = entity;
        const Status tried = changeEntity(*node, Which::Scratch, change, entity);
        // Some drivers refuse even a scratch format while they stream.
        if (!tried && tried.error().code == ErrorCode::Busy) {
            predictChange(change, graph);
            return {};
        }
        FS_CHECK(tried);
        // A receiver's size is that of its timings, which have no scratch copy.
        for (std::size_t pad = 0; pad < entity.pads.size() && entity.detectedSignal; ++pad) {
            for (const auto& [number, stream] : before.pads[pad].streams) {
                entity.pads[pad].streams[number].format.size = stream.format.size;
            }
        }
        return {};
    }
};

class ActiveEditor final : public LiveEditor {
public:
    ActiveEditor(MediaDevice& media, MediaGraph graph, std::function<Status(const GraphChange&)> permit)
        : LiveEditor(media, std::move(graph)), m_permit(std::move(permit)) {}

private:
    Status perform(const GraphChange& change, MediaGraph& graph) override {
        FS_CHECK(m_permit(change));
        if (const auto* link = std::get_if<LinkChange>(&change)) {
            FS_CHECK(media().setLink(graph, link->link, link->isEnabled));
            predictChange(change, graph);
            return {};
        }
        const auto* timings = std::get_if<TimingsChange>(&change);
        Entity& entity = graph.entities[timings != nullptr ? timings->entity : entityChangedBy(change)];
        FS_TRY(node, media().nodeOf(entity));
        if (timings == nullptr) {
            return changeEntity(*node, Which::Active, change, entity);
        }
        FS_CHECK(followDvTimings(*node));
        readEntity(*node, Which::Active, entity);
        return {};
    }

    std::function<Status(const GraphChange&)> m_permit;
};

} // namespace

std::unique_ptr<GraphEditor> trialEditor(MediaDevice& media, MediaGraph graph) {
    return std::make_unique<TrialEditor>(media, std::move(graph));
}

std::unique_ptr<GraphEditor> activeEditor(MediaDevice& media, MediaGraph graph,
                                          std::function<Status(const GraphChange&)> permit) {
    return std::make_unique<ActiveEditor>(media, std::move(graph), std::move(permit));
}

} // namespace framescope
