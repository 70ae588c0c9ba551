#include "core/capture/media/topology.hpp"

#include "core/base/text.hpp"

#include <linux/media.h>

#include <algorithm>

namespace framescope {
namespace {

/// The kernel's four lists.
struct Topology {
    std::vector<media_v2_entity> entities;
    std::vector<media_v2_interface> interfaces;
    std::vector<media_v2_pad> pads;
    std::vector<media_v2_link> links;
};

/// One call gives the counts and a second the lists. A driver that probes in between makes it start again.
Result<Topology> fetchTopology(const Node& media) {
    constexpr int attempts = 8;
    constexpr std::uint32_t mostObjects = 16384;
    for (int attempt = 0; attempt < attempts; ++attempt) {
        media_v2_topology request{};
        FS_CHECK(media.require(MEDIA_IOC_G_TOPOLOGY, "MEDIA_IOC_G_TOPOLOGY", request));
        if (std::max({request.num_entities, request.num_interfaces, request.num_pads, request.num_links}) >
            mostObjects) {
            return fail(ErrorCode::Unsupported, "The graph of {} is over the limit of {} entities, pads or links.",
                        inQuotes(media.path()), mostObjects);
        }
        const std::uint64_t version = request.topology_version;
        Topology topology;
        const auto addressOf = [](auto& list, std::uint32_t count) {
            list.resize(count);
            return reinterpret_cast<std::uintptr_t>(list.data());
        };
        request.ptr_entities = addressOf(topology.entities, request.num_entities);
        request.ptr_interfaces = addressOf(topology.interfaces, request.num_interfaces);
        request.ptr_pads = addressOf(topology.pads, request.num_pads);
        request.ptr_links = addressOf(topology.links, request.num_links);
        const int problem = media.ask(MEDIA_IOC_G_TOPOLOGY, request);
        if (problem == 0 && request.topology_version == version) {
            return topology;
        }
        if (problem != 0 && problem != ENOSPC) {
            return fail(media.error("MEDIA_IOC_G_TOPOLOGY", problem));
        }
    }
    return fail(ErrorCode::Busy, "The graph of {} keeps changing, as while drivers probe. Try again.",
                inQuotes(media.path()));
}

Entity::Kind kindOfFunction(std::uint32_t function) {
    switch (function) {
    case MEDIA_ENT_F_IO_V4L:
    case MEDIA_ENT_F_IO_VBI:
    case MEDIA_ENT_F_IO_SWRADIO:
    case MEDIA_ENT_F_IO_DTV: return Entity::Kind::VideoNode;
    case MEDIA_ENT_F_CAM_SENSOR: return Entity::Kind::Sensor;
    case MEDIA_ENT_F_ATV_DECODER:
    case MEDIA_ENT_F_DV_DECODER: return Entity::Kind::Receiver;
    case MEDIA_ENT_F_LENS:
    case MEDIA_ENT_F_FLASH: return Entity::Kind::Lens;
    case MEDIA_ENT_F_PROC_VIDEO_SCALER:
    case MEDIA_ENT_F_PROC_VIDEO_ISP:
    case MEDIA_ENT_F_PROC_VIDEO_PIXEL_FORMATTER: return Entity::Kind::Processor;
    default: return Entity::Kind::Other;
    }
}

/// Turns the kernel's ids into places in the graph.
class GraphBuilder {
public:
    explicit GraphBuilder(MediaGraph& graph) : m_graph(&graph) {}

    void addEntity(const media_v2_entity& entity) {
        const std::uint32_t id = entity.id;
        m_entities[id] = static_cast<int>(m_graph->entities.size());
        m_graph->entities.push_back(
            {.id = id, .name = rawDriverText(entity.name), .kind = kindOfFunction(entity.function)});
    }

    /// An entity's pads come in the order of their indices.
    void addPad(const media_v2_pad& pad) {
        const auto entity = m_entities.find(std::uint32_t{pad.entity_id});
        if (entity == m_entities.end()) {
            return;
        }
        std::vector<Pad>& pads = m_graph->entities[entity->second].pads;
        m_pads[std::uint32_t{pad.id}] = {entity->second, static_cast<int>(pads.size())};
        pads.push_back({.isSource = (pad.flags & MEDIA_PAD_FL_SOURCE) != 0,
                        .mustConnect = (pad.flags & MEDIA_PAD_FL_MUST_CONNECT) != 0});
    }

    void addLink(const media_v2_link& link, const std::map<std::uint32_t, std::string>& interfacePaths) {
        const std::uint32_t source = link.source_id;
        const std::uint32_t sink = link.sink_id;
        if (m_pads.contains(source) && m_pads.contains(sink)) {
            m_graph->links.push_back({.source = m_pads[source],
                                      .sink = m_pads[sink],
                                      .isEnabled = (link.flags & MEDIA_LNK_FL_ENABLED) != 0,
                                      .isImmutable = (link.flags & MEDIA_LNK_FL_IMMUTABLE) != 0,
                                      .isDynamic = (link.flags & MEDIA_LNK_FL_DYNAMIC) != 0});
        } else if (interfacePaths.contains(source) && m_entities.contains(sink)) {
            m_graph->entities[m_entities[sink]].node = interfacePaths.at(source);
        } else if (m_entities.contains(source) && m_entities.contains(sink)) {
            m_graph->entities[m_entities[source]].ancillaries.push_back(m_entities[sink]);
        }
    }

private:
    MediaGraph* m_graph;
    std::map<std::uint32_t, int> m_entities;
    std::map<std::uint32_t, PadId> m_pads;
};

} // namespace

std::string pathOfNumber(DeviceNumber number, const std::vector<DeviceNode>& nodes) {
    const auto found = std::ranges::find(nodes, number, &DeviceNode::number);
    // A node that has another name, or that a container lacks, is still told apart from none at all.
    return found != nodes.end() ? found->path : fmt::format("/dev/char/{}:{}", number.major, number.minor);
}

Result<MediaGraph> readTopology(const Node& media, const std::vector<DeviceNode>& nodes) {
    media_device_info info{};
    if (media.ask(MEDIA_IOC_DEVICE_INFO, info) != 0) {
        FS_CHECK(media.io().checkConnection());
        return fail(ErrorCode::Unsupported, "{} is not a media device.", inQuotes(media.path()));
    }
    FS_TRY(topology, fetchTopology(media));
    MediaGraph graph{.path = media.path(),
                     .driver = rawDriverText(info.driver),
                     .model = rawDriverText(info.model),
                     .bus = rawDriverText(info.bus_info)};
    GraphBuilder builder(graph);
    for (const media_v2_entity& entity : topology.entities) {
        builder.addEntity(entity);
    }
    for (const media_v2_pad& pad : topology.pads) {
        builder.addPad(pad);
    }
    std::map<std::uint32_t, std::string> interfacePaths;
    for (const media_v2_interface& interface : topology.interfaces) {
        interfacePaths[std::uint32_t{interface.id}] =
            pathOfNumber({interface.devnode.major, interface.devnode.minor}, nodes);
    }
    for (const media_v2_link& link : topology.links) {
        builder.addLink(link, interfacePaths);
    }
    return graph;
}

} // namespace framescope
