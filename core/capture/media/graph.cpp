#include "core/capture/media/graph.hpp"

#include "core/base/text.hpp"
#include "core/capture/machine.hpp"
#include "core/capture/media/bus_codes.hpp"
#include "core/capture/offers.hpp"

#include <algorithm>

namespace framescope {
namespace {

std::optional<int> entityWhere(const std::vector<Entity>& entities, std::string Entity::* member,
                               std::string_view value) {
    const auto found = std::ranges::find(entities, value, member);
    if (value.empty() || found == entities.end()) {
        return std::nullopt;
    }
    return static_cast<int>(found - entities.begin());
}

} // namespace

const PadStream* MediaGraph::stream(StreamId id) const {
    const std::map<int, PadStream>& streams = pad(id.pad).streams;
    const auto found = streams.find(id.stream);
    return found != streams.end() ? &found->second : nullptr;
}

const PadFormat* MediaGraph::format(StreamId id) const {
    const PadStream* found = stream(id);
    return found != nullptr ? &found->format : nullptr;
}

StreamId MediaGraph::sinkOf(int link, int stream) const {
    const PadId sink = links[link].sink;
    return {sink, entityOf(sink).isVideoNode() ? 0 : stream};
}

std::optional<int> MediaGraph::entityNamed(std::string_view name) const {
    return entityWhere(entities, &Entity::name, name);
}

std::optional<int> MediaGraph::entityWithNode(std::string_view node) const {
    return entityWhere(entities, &Entity::node, node);
}

bool MediaGraph::hasSubDeviceNodes() const {
    return std::ranges::any_of(entities, [](const Entity& entity) { return entity.node.starts_with(subDevicePrefix); });
}

bool MediaGraph::hasShapeOf(const MediaGraph& other) const {
    const auto entityShape = [](const Entity& entity) { return std::pair(entity.id, entity.pads.size()); };
    const auto linkShape = [](const Link& link) { return std::pair(link.source, link.sink); };
    return std::ranges::equal(entities, other.entities, {}, entityShape, entityShape) &&
           std::ranges::equal(links, other.links, {}, linkShape, linkShape);
}

std::string MediaGraph::nameOf(int entity) const {
    return inQuotes(entities[entity].name);
}

std::string MediaGraph::nameOf(PadId id) const {
    return fmt::format("{}:{}", nameOf(id.entity), id.pad);
}

std::string MediaGraph::nameOf(StreamId id) const {
    if (entityOf(id.pad).isVideoNode()) {
        return nameOf(id.pad.entity);
    }
    return id.stream == 0 ? nameOf(id.pad) : fmt::format("{}/{}", nameOf(id.pad), id.stream);
}

std::string MediaGraph::nameOf(const Link& link) const {
    return fmt::format("{} -> {}", nameOf(link.source), nameOf(link.sink));
}

std::string MediaGraph::codeName(StreamId id) const {
    const std::uint32_t code = pad(id.pad).streams.at(id.stream).format.code;
    return entityOf(id.pad).isVideoNode() ? nameOfFourcc(code) : nameOfBusCode(code);
}

std::string MediaGraph::formatText(StreamId id) const {
    const PadFormat* found = format(id);
    if (found == nullptr) {
        return {};
    }
    std::string text = fmt::format("{} {}", codeName(id), toText(found->size));
    if (found->field != Field::None) {
        text += fmt::format(" field:{}", wordOfField(found->field));
    }
    return text;
}

} // namespace framescope
