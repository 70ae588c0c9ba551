#include "core/capture/media/media_device.hpp"

#include "core/base/text.hpp"
#include "core/capture/media/entity_io.hpp"
#include "core/capture/media/routes.hpp"
#include "core/capture/media/topology.hpp"
#include "core/capture/signal.hpp"
#include "core/input/remote_address.hpp"

#include <linux/media.h>

#include <algorithm>

namespace framescope {
namespace {

void readSignal(const Node& node, Entity& entity) {
    const DetectedSignal signal = detectSignal(node);
    if (signal.trouble) {
        entity.signalTrouble = signal.troubleInShort;
    } else if (!signal.timings.empty()) {
        entity.detectedSignal = signal.size;
    }
}

} // namespace

Result<std::unique_ptr<MediaDevice>> MediaDevice::open(const MachinePtr& machine, const std::string& path) {
    FS_TRY(io, machine->open(path, DeviceUse::Query));
    return std::unique_ptr<MediaDevice>(new MediaDevice(machine, Node(std::move(io), path, NodeRole::Plain)));
}

Result<std::unique_ptr<MediaDevice>> MediaDevice::holding(const Device& device) {
    const MachinePtr& machine = device.machine();
    const std::vector<DeviceNode> nodes = machine ? machine->nodes() : std::vector<DeviceNode>();
    const std::optional<DeviceNumber> number =
        machine ? machine->numberOf(pathOnItsMachine(device.path())) : std::nullopt;
    FS_CHECK(device.io().checkConnection());
    if (!number) {
        return nullptr;
    }
    const std::string ownPath = pathOfNumber(*number, nodes);
    std::optional<Error> trouble;
    for (const DeviceNode& node : nodes) {
        if (!node.path.starts_with(mediaNodePrefix)) {
            continue;
        }
        Result<std::unique_ptr<MediaDevice>> media = open(machine, node.path);
        const Result<MediaGraph> graph = media.and_then([](const auto& opened) { return opened->topology(); });
        if (!graph) {
            trouble = graph.error();
        } else if (graph->entityWithNode(ownPath)) {
            (*media)->m_held = &device;
            (*media)->m_heldPath = ownPath;
            return media;
        }
    }
    if (trouble) {
        return fail(*trouble);
    }
    return nullptr;
}

Result<MediaGraph> MediaDevice::topology() const {
    return readTopology(m_media, m_machine->nodes());
}

Result<GraphReading> MediaDevice::read() {
    FS_TRY(graph, topology());
    GraphReading reading;
    for (int index = 0; index < std::ssize(graph.entities); ++index) {
        Entity& entity = graph.entities[index];
        const bool isFed = std::ranges::any_of(
            graph.links, [&](const Link& link) { return link.isEnabled && link.sink.entity == index; });
        const bool mattersAsNode =
            isFed || entity.node == m_heldPath || (m_held == nullptr && capturesPictures(graph, index));
        if (entity.node.empty() || entity.pads.empty() || (entity.isVideoNode() && !mattersAsNode)) {
            continue;
        }
        const Result<const Node*> node = nodeOf(entity);
        if (!node) {
            reading.unread.emplace_back(index, node.error());
            continue;
        }
        readEntity(**node, Which::Active, entity);
        if (isOrigin(graph, index)) {
            readSignal(**node, entity);
        }
    }
    reading.graph = std::move(graph);
    return reading;
}

Result<const Node*> MediaDevice::nodeOf(const Entity& entity) {
    if (entity.node.empty()) {
        return fail(ErrorCode::Unsupported, "{} has no device node, so it cannot be set.", inQuotes(entity.name));
    }
    if (entity.node == m_heldPath) {
        return m_held;
    }
    if (!m_nodes.contains(entity.node)) {
        FS_TRY(io, m_machine->open(entity.node, DeviceUse::Query));
        const Node& node =
            m_nodes.try_emplace(entity.node, std::move(io), entity.node, NodeRole::InPipeline).first->second;
        if (!entity.isVideoNode()) {
            optIntoStreams(node);
        }
    }
    return &m_nodes.at(entity.node);
}

void MediaDevice::closeNodesBut(const std::set<std::string>& paths) {
    std::erase_if(m_nodes, [&](const auto& entry) { return !paths.contains(entry.first); });
    m_scratchOwners.clear();
}

Status MediaDevice::setLink(const MediaGraph& graph, int link, bool isEnabled) const {
    const Link& chosen = graph.links[link];
    const auto endAt = [&](PadId pad) {
        return media_pad_desc{.entity = graph.entityOf(pad).id, .index = static_cast<std::uint16_t>(pad.pad)};
    };
    // The other flags must come back as they were read.
    const std::uint32_t flags = (isEnabled ? MEDIA_LNK_FL_ENABLED : 0) |
                                (chosen.isImmutable ? MEDIA_LNK_FL_IMMUTABLE : 0) |
                                (chosen.isDynamic ? MEDIA_LNK_FL_DYNAMIC : 0);
    media_link_desc request{.source = endAt(chosen.source), .sink = endAt(chosen.sink), .flags = flags};
    const int problem = m_media.ask(MEDIA_IOC_SETUP_LINK, request);
    if (problem == 0) {
        return {};
    }
    return fail(problem == EBUSY ? ErrorCode::Busy : ErrorCode::Io, "The driver refuses to switch the link {} {}: {}.",
                graph.nameOf(chosen), isEnabled ? "on" : "off", std::generic_category().message(problem));
}

} // namespace framescope
