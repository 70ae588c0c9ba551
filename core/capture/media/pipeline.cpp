#include "core/capture/media/pipeline.hpp"

#include "core/base/text.hpp"
#include "core/capture/media/change_text.hpp"
#include "core/capture/media/entity_io.hpp"
#include "core/capture/media/live_editors.hpp"
#include "core/capture/signal.hpp"

#include <algorithm>

namespace framescope {
namespace {

std::set<int> enabledLinksOf(const MediaGraph& graph) {
    std::set<int> links;
    for (int index = 0; index < std::ssize(graph.links); ++index) {
        if (graph.links[index].isEnabled) {
            links.insert(index);
        }
    }
    return links;
}

bool hasSameState(const Entity& a, const Entity& b) {
    return a.pads == b.pads && a.routing == b.routing;
}

} // namespace

Result<std::unique_ptr<Pipeline>> Pipeline::behind(const Device& device, const CameraChoices& choices) {
    FS_TRY(media, MediaDevice::holding(device));
    if (!media) {
        return nullptr;
    }
    FS_TRY(topology, media->topology());
    if (!device.info().usesMediaController && !topology.hasSubDeviceNodes()) {
        return nullptr;
    }
    std::unique_ptr<Pipeline> pipeline(new Pipeline(device, std::move(media), choices));
    FS_CHECK(pipeline->refresh());
    return pipeline;
}

Status Pipeline::refresh() {
    FS_TRY(reading, m_media->read());
    const std::optional<int> node = m_media->heldEntity(reading.graph);
    if (!node) {
        return fail(m_device->absence());
    }
    FS_TRY(route, chooseRoute(reading.graph, *node, m_choices.sensor));
    if (reading.graph != m_graph) {
        m_modes.reset();
    }
    m_unread = std::move(reading.unread);
    m_graph = std::move(reading.graph);
    m_route = std::move(route);
    closeIdleNodes();
    return {};
}

std::vector<int> Pipeline::entitiesWithControls() const {
    if (!m_route) {
        return {};
    }
    std::vector<int> entities = m_graph.entities[m_route->sensor()].ancillaries;
    // Before Linux 5.19 nothing says whose a lens is. With one sensor there is no doubt.
    const bool hasOneSensor = std::ranges::count(m_graph.entities, Entity::Kind::Sensor, &Entity::kind) == 1;
    const bool takesAnyLens = entities.empty() && hasOneSensor;
    for (int index = 0; takesAnyLens && index < std::ssize(m_graph.entities); ++index) {
        if (m_graph.entities[index].kind == Entity::Kind::Lens) {
            entities.push_back(index);
        }
    }
    entities.insert(entities.begin(), m_route->sensor());
    for (const Hop& hop : std::span(m_route->hops).subspan(1)) {
        entities.push_back(hop.source.pad.entity);
    }
    return entities;
}

void Pipeline::closeIdleNodes() {
    std::set<std::string> kept;
    for (const int entity : entitiesWithControls()) {
        kept.insert(m_graph.entities[entity].node);
    }
    m_media->closeNodesBut(kept);
}

std::vector<ControlOwner> Pipeline::subDevices() const {
    std::vector<ControlOwner> owners;
    for (const int index : entitiesWithControls()) {
        const Entity& entity = m_graph.entities[index];
        if (!entity.node.empty()) {
            owners.push_back({.entity = printable(entity.name), .node = m_media->nodeOf(entity)});
        }
    }
    return owners;
}

const Node* Pipeline::sensor() const {
    return m_route ? m_media->nodeOf(m_graph.entities[m_route->sensor()]).value_or(nullptr) : nullptr;
}

std::optional<SensorRate> Pipeline::sensorRate() const {
    const Node* node = sensor();
    if (node == nullptr) {
        return std::nullopt;
    }
    const StreamId source = m_route->hops.front().source;
    const PadFormat* format = m_graph.format(source);
    return format != nullptr ? std::optional(SensorRate(*node, source.pad.pad, *format)) : std::nullopt;
}

Result<PipelineReview> Pipeline::review() const {
    return reviewPipeline(*m_media, {.sensor = m_choices.sensor});
}

bool Pipeline::maySetUp() const {
    return m_route && m_device->info().usesMediaController && !m_choices.keepsPipeline;
}

const std::vector<RouteMode>& Pipeline::modes() {
    if (m_modes) {
        return *m_modes;
    }
    const std::unique_ptr<GraphEditor> editor = trialEditor(*m_media, m_graph);
    m_modes = maySetUp() ? modesOf(*editor, *m_route) : std::vector<RouteMode>();
    const PadFormat* arriving = m_route ? m_graph.format(m_route->hops.back().source) : nullptr;
    if (m_modes->empty() && arriving != nullptr && m_device->info().usesMediaController) {
        m_modes->push_back(
            {.fourccs = editor->fourccsFor(m_route->node(), arriving->code), .sizes = {.sizes = {arriving->size}}});
    }
    closeIdleNodes();
    return *m_modes;
}

Status Pipeline::checkIdle(const std::set<int>& links) const {
    for (const int index : links) {
        const Link& link = m_graph.links[index];
        const Entity& end = m_graph.entityOf(m_graph.entityOf(link.sink).isVideoNode() ? link.sink : link.source);
        if (!end.isVideoNode() || end.node.empty()) {
            continue;
        }
        const Result<const Node*> node = m_media->nodeOf(end);
        if (!node) {
            return fail(
                node.error().code,
                "{} shares the pipeline, which is not changed while another program may be streaming from it. {}",
                inQuotes(end.name), node.error().message);
        }
        if (!isHeldByAnother(**node)) {
            continue;
        }
        if (*node == m_device) {
            return fail(m_device->error("VIDIOC_REQBUFS", EBUSY));
        }
        return fail(ErrorCode::Busy,
                    "The pipeline of {} is busy: another program is streaming from {} ({}), which shares it. "
                    "Close that program; `fuser -v {}` names it.",
                    inQuotes(m_device->path()), inQuotes(end.node), inQuotes(end.name), shellWord(end.node));
    }
    return {};
}

Status Pipeline::checkIdle() const {
    if (!m_route) {
        return {};
    }
    return checkIdle(habitsOf(m_graph.driver).waitsForAllNodes ? enabledLinksOf(m_graph)
                                                               : linksInPipeline(m_graph, *m_route));
}

/// Many drivers accept a new format while they stream, so their refusal cannot be relied on.
Status Pipeline::permit(const GraphChange& change) const {
    const auto* format = std::get_if<FormatChange>(&change);
    if (format != nullptr && format->stream.pad.entity == m_route->node()) {
        return {};
    }
    // A routing table belongs to every camera that passes through its entity.
    return std::holds_alternative<RoutingChange>(change) ? checkIdle(enabledLinksOf(m_graph)) : checkIdle();
}

Result<std::string> Pipeline::followSignal() {
    const Node* receiver = m_device->info().usesMediaController ? sensor() : nullptr;
    if (receiver == nullptr) {
        return "";
    }
    takeEvents(receiver->io());
    watchSource(*receiver);
    const DetectedSignal signal = detectSignal(*receiver);
    if (signal.trouble) {
        return fail(*signal.trouble);
    }
    const bool isAnalogue =
        m_graph.entities[m_route->sensor()].kind == Entity::Kind::Receiver && signal.timingsInForce.empty();
    if (!maySetUp() || (!signal.isNew() && !isAnalogue)) {
        return signal.timingsInForce;
    }
    FS_CHECK(checkIdle());
    FS_TRY(followed, isAnalogue ? followStandard(*receiver) : followDvTimings(*receiver));
    // The old timings are of a signal that is gone, so a failed start does not go back to them.
    FS_CHECK(refresh());
    if (m_route && m_graph.hasShapeOf(m_remembered)) {
        m_remembered.entities[m_route->sensor()] = m_graph.entities[m_route->sensor()];
    }
    return std::move(followed);
}

Error Pipeline::withOtherSensors(Error refusal, std::optional<std::uint32_t> fourcc) const {
    const auto hasFourcc = [&](const RouteMode& mode) { return std::ranges::count(mode.fourccs, fourcc) != 0; };
    for (const Route& other : routesTo(m_graph, m_route->node())) {
        if (fourcc && other != m_route &&
            std::ranges::any_of(modesOf(*trialEditor(*m_media, m_graph), other), hasFourcc)) {
            refusal.message += fmt::format(" {} can deliver it: add `--sensor {}`.", m_graph.nameOf(other.sensor()),
                                           shellWord(m_graph.entities[other.sensor()].name));
        }
    }
    return refusal;
}

Status Pipeline::checkReadable() const {
    for (const auto& [entity, error] : m_unread) {
        const auto leavesIt = [index = entity](const Hop& hop) { return hop.source.pad.entity == index; };
        if (m_route && std::ranges::any_of(m_route->hops, leavesIt)) {
            return fail(error.code, "{} can be neither checked nor set. {}", m_graph.nameOf(entity), error.message);
        }
    }
    return {};
}

/// Where the links are not ours to set, the frames are those of the sensor that is linked, whichever was asked for.
Status Pipeline::checkSensorIsLinked() const {
    if (!m_route || isConnected(m_graph, *m_route)) {
        return {};
    }
    for (const Route& other : routesTo(m_graph, m_route->node())) {
        if (isConnected(m_graph, other)) {
            return fail(ErrorCode::BadArgument,
                        "{} is linked to the sensor {}, and not to {}. `framescope pipeline {} --sensor {}` prints the "
                        "commands that change that.",
                        inQuotes(m_device->path()), m_graph.nameOf(other.sensor()), m_graph.nameOf(m_route->sensor()),
                        shellWord(m_device->path()), shellWord(m_graph.entities[m_route->sensor()].name));
        }
    }
    return {};
}

Status Pipeline::setUp(const RouteRequest& request) {
    // A control or a new signal may have changed the sensor's format.
    FS_CHECK(refresh());
    if (!maySetUp()) {
        return checkSensorIsLinked();
    }
    const bool isAskedFor = request.fourcc || request.size || request.field;
    if (isAskedFor) {
        FS_CHECK(checkReadable());
    }
    const std::unique_ptr<GraphEditor> editor =
        activeEditor(*m_media, m_graph, [this](const GraphChange& change) { return permit(change); });
    const Result<RoutePlan> plan = planRoute(*editor, *m_route, request);
    const Status status =
        plan ? setUpRoute(*editor, *m_route, *plan) : fail(withOtherSensors(plan.error(), request.fourcc));
    // A driver may allow more than the kernel's usual checks do, so a pipeline that cannot be mended is tried as it is.
    const bool isWorthATry = !status && status.error().code == ErrorCode::Unsupported && !isAskedFor;
    if (isWorthATry && restore().empty()) {
        return {};
    }
    FS_CHECK(status);
    return refresh();
}

void Pipeline::remember() {
    m_remembered = m_graph;
    m_rememberedNodes.clear();
    m_rememberedOwn.emplace(*m_device);
    const std::optional<SensorRate> rate = sensorRate();
    m_rememberedRate = rate ? rate->byInterval() : std::nullopt;
    for (int index = 0; index < std::ssize(m_graph.entities); ++index) {
        const Entity& entity = m_graph.entities[index];
        if (!entity.isVideoNode() || entity.pads.empty() || entity.pads.front().streams.empty()) {
            continue;
        }
        if (const Result<const Node*> node = m_media->nodeOf(entity)) {
            m_rememberedNodes.try_emplace(index, **node);
        }
    }
}

std::vector<std::string> Pipeline::changes() const {
    return differencesBetween(m_remembered, m_graph);
}

void Pipeline::restoreLinks(bool isEnabled) {
    for (int index = 0; index < std::ssize(m_graph.links); ++index) {
        if (m_remembered.links[index].isEnabled == isEnabled && m_graph.links[index].isEnabled != isEnabled) {
            static_cast<void>(m_media->setLink(m_graph, index, isEnabled));
        }
    }
}

std::vector<std::string> Pipeline::restore() {
    // A node that passes its format on to the sensor is first, and the pads then get what it does not cover.
    if (!m_device->info().usesMediaController && m_rememberedOwn && !m_rememberedOwn->isInForce(*m_device)) {
        m_rememberedOwn->writeTo(*m_device);
    }
    if (!refresh() || !m_graph.hasShapeOf(m_remembered)) {
        return {"the pipeline, which can no longer be read as it was"};
    }
    // A rival link must be off before the one that it replaced can be on.
    restoreLinks(false);
    restoreLinks(true);
    for (int index = 0; index < std::ssize(m_graph.entities); ++index) {
        const Entity& wanted = m_remembered.entities[index];
        if (hasSameState(wanted, m_graph.entities[index])) {
            continue;
        }
        const Result<const Node*> node = m_media->nodeOf(wanted);
        if (node && m_rememberedNodes.contains(index)) {
            m_rememberedNodes.at(index).writeTo(**node);
        } else if (node && !wanted.isVideoNode()) {
            writeEntity(**node, Which::Active, wanted);
        }
    }
    static_cast<void>(refresh());
    if (const std::optional<SensorRate> rate = sensorRate();
        rate && m_rememberedRate && rate->byInterval() != m_rememberedRate) {
        static_cast<void>(rate->set(*m_rememberedRate));
    }
    return changes();
}

} // namespace framescope
