// The ioctls of /dev/mediaN.
#include "tests/support/boards/kernel.hpp"

namespace framescope::test::boards {
namespace {

// The top byte of an id tells the kind of object.
constexpr unsigned padKind = 1U << 24;
constexpr unsigned linkKind = 2U << 24;
constexpr unsigned interfaceKind = 3U << 24;

struct Topology {
    std::vector<media_v2_entity> entities;
    std::vector<media_v2_interface> interfaces;
    std::vector<media_v2_pad> pads;
    std::vector<media_v2_link> links;
};

unsigned idOf(Pad pad) {
    return padKind | (pad.entity->id + 1 + pad.index);
}

void addEntity(Topology& topology, Entity& entity) {
    media_v2_entity entry{.id = entity.id, .function = entity.function};
    copyText(entity.name, entry.name, sizeof(entry.name));
    topology.entities.push_back(entry);
    const auto padCount = static_cast<unsigned>(entity.pads.size());
    for (unsigned index = 0; index < padCount; ++index) {
        topology.pads.push_back({idOf({&entity, index}), entity.id, entity.pads[index], index});
    }
    if (entity.path.empty()) {
        return;
    }
    const DeviceNumber number = std::ranges::find(entity.kernel->nodes, entity.path, &DeviceNode::path)->number;
    media_v2_interface node{.id = interfaceKind | (entity.id + padCount + 1)};
    node.intf_type = entity.function == MEDIA_ENT_F_IO_V4L ? MEDIA_INTF_T_V4L_VIDEO : MEDIA_INTF_T_V4L_SUBDEV;
    node.devnode = {number.major, number.minor};
    topology.interfaces.push_back(node);
    const unsigned linkId = linkKind | (entity.id + padCount + 2);
    topology.links.push_back({linkId, node.id, entity.id, linkFixed | MEDIA_LNK_FL_INTERFACE_LINK});
}

Topology topologyOf(const Kernel& kernel, const Graph& graph) {
    Topology topology;
    for (const auto& entity : kernel.entities) {
        if (entity->graph == &graph) {
            addEntity(topology, *entity);
        }
    }
    unsigned nextId = graph.nextId;
    for (const Link& link : kernel.links) {
        if (link.source.entity->graph == &graph) {
            const unsigned source = link.isData() ? idOf(link.source) : link.source.entity->id;
            const unsigned sink = link.isData() ? idOf(link.sink) : link.sink.entity->id;
            topology.links.push_back({linkKind | nextId++, source, sink, link.flags});
        }
    }
    return topology;
}

/// Returns the count, which the caller gets even if its array is too small.
template <class T>
unsigned handOver(const std::vector<T>& items, std::uint64_t address, unsigned capacity, int& problem) {
    if (address != 0 && capacity < items.size()) {
        problem = ENOSPC;
    } else if (address != 0) {
        std::copy(items.begin(), items.end(), arrayAt<T>(address));
    }
    return static_cast<unsigned>(items.size());
}

int getTopology(const Kernel& kernel, const Graph& graph, media_v2_topology& reply) {
    const Topology topology = topologyOf(kernel, graph);
    int problem = 0;
    reply.topology_version = graph.nextId;
    reply.num_entities = handOver(topology.entities, reply.ptr_entities, reply.num_entities, problem);
    reply.num_interfaces = handOver(topology.interfaces, reply.ptr_interfaces, reply.num_interfaces, problem);
    reply.num_pads = handOver(topology.pads, reply.ptr_pads, reply.num_pads, problem);
    reply.num_links = handOver(topology.links, reply.ptr_links, reply.num_links, problem);
    return problem;
}

Pad padOf(const Kernel& kernel, const Graph& graph, const media_pad_desc& pad) {
    for (const auto& entity : kernel.entities) {
        if (entity->graph == &graph && entity->id == pad.entity) {
            return {entity.get(), pad.index};
        }
    }
    return {};
}

} // namespace

int mediaIoctl(Kernel& kernel, const Graph& graph, unsigned long request, void* argument) {
    switch (request) {
    case MEDIA_IOC_DEVICE_INFO: {
        auto& info = as<media_device_info>(argument);
        info = {.media_version = uapi::version, .driver_version = uapi::version};
        copyText(graph.driver, info.driver, sizeof(info.driver));
        copyText(graph.model, info.model, sizeof(info.model));
        copyText(graph.bus, info.bus_info, sizeof(info.bus_info));
        return 0;
    }
    case MEDIA_IOC_G_TOPOLOGY: return getTopology(kernel, graph, as<media_v2_topology>(argument));
    case MEDIA_IOC_SETUP_LINK: {
        const auto& asked = as<media_link_desc>(argument);
        Link* link = kernel.findLink(padOf(kernel, graph, asked.source), padOf(kernel, graph, asked.sink));
        return link != nullptr ? kernel.setUpLink(*link, asked.flags) : EINVAL;
    }
    default: return ENOTTY;
    }
}

} // namespace framescope::test::boards
