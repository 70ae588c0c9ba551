#include "core/capture/camera_list.hpp"

#include "core/base/text.hpp"
#include "core/capture/media/media_device.hpp"
#include "core/capture/media/routes.hpp"
#include "core/capture/offers.hpp"
#include "core/capture/remote/connections.hpp"
#include "core/input/remote_address.hpp"

#include <algorithm>

namespace framescope {
namespace {

CameraEntry entryIn(const MediaGraph& graph, std::string_view name) {
    return {.name = printable(name), .driver = printable(graph.driver), .bus = printable(graph.bus)};
}

void addNodeTo(CameraEntry& entry, const Entity& node) {
    if (node.node.starts_with(videoNodePrefix)) {
        entry.nodes.push_back({node.node, printable(node.name)});
    }
}

/// Empty where the graph does not tell, as that of a webcam, whose units have no nodes of their own.
std::optional<std::vector<CameraEntry>> camerasIn(const MediaGraph& graph) {
    const std::vector<Route> routes = allRoutes(graph);
    if (!graph.hasSubDeviceNodes() && (!routes.empty() || graph.links.empty())) {
        return std::nullopt;
    }
    std::vector<CameraEntry> cameras;
    for (const Route& route : routes) {
        const std::string& sensor = graph.entities[route.sensor()].name;
        auto entry = std::ranges::find(cameras, sensor, &CameraEntry::sensor);
        if (entry == cameras.end()) {
            entry = cameras.insert(entry, entryIn(graph, sensor));
            entry->sensor = sensor;
        }
        addNodeTo(*entry, graph.entities[route.node()]);
    }
    // A board whose sensor is missing is listed all the same, since opening it says what is wrong.
    if (routes.empty() && !worksFromMemory(graph)) {
        CameraEntry& entry = cameras.emplace_back(entryIn(graph, fmt::format("{} (no sensor)", graph.model)));
        for (int index = 0; index < std::ssize(graph.entities) && entry.nodes.empty(); ++index) {
            if (capturesPictures(graph, index)) {
                addNodeTo(entry, graph.entities[index]);
            }
        }
    }
    std::erase_if(cameras, [](const CameraEntry& entry) { return entry.nodes.empty(); });
    return cameras;
}

bool awaitsSensor(const MediaGraph& graph) {
    const auto isUnit = [](const Entity& entity) { return !entity.isVideoNode() && !entity.pads.empty(); };
    return std::ranges::any_of(graph.entities, isUnit) && !worksFromMemory(graph) && allRoutes(graph).empty();
}

void addPlainNode(std::vector<CameraEntry>& cameras, const std::string& path, const DeviceInfo& info) {
    auto entry = std::ranges::find_if(cameras, [&](const CameraEntry& known) {
        return !info.bus.empty() && known.sensor.empty() && known.bus == info.bus && known.driver == info.driver &&
               known.name == info.card;
    });
    if (entry == cameras.end()) {
        entry = cameras.insert(entry, {.name = info.card, .driver = info.driver, .bus = info.bus});
    }
    entry->nodes.push_back({path, info.card});
}

/// What tells a camera's node from another's, whatever its number and its port.
struct CameraIdentity {
    std::string driver;
    std::string card;
    std::string entity;            ///< Nodes of one pipeline may have the same card.
    std::uint32_t firstFourcc = 0; ///< So may a webcam's colour and infrared nodes.

    bool operator==(const CameraIdentity&) const = default;
};

CameraIdentity identityOf(const Device& device) {
    const std::vector<FormatOffer> formats =
        device.habits().isLoopback ? std::vector<FormatOffer>() : offeredFormats(device);
    CameraIdentity identity{.driver = device.info().driver,
                            .card = device.info().card,
                            .firstFourcc = formats.empty() ? 0 : formats.front().fourcc};
    const auto media = device.info().usesMediaController ? MediaDevice::holding(device) : nullptr;
    if (media && *media) {
        const MediaGraph graph = (*media)->topology().value_or(MediaGraph{});
        const std::optional<int> held = (*media)->heldEntity(graph);
        identity.entity = held ? graph.entities[*held].name : "";
    }
    return identity;
}

/// A URL may name a machine and nothing on it. The error then says what it could have named.
Result<Device> openNamedDevice(const MachinePtr& machine, const std::string& path, DeviceUse use) {
    if (!path.empty()) {
        return Device::open(path, use, machine);
    }
    std::vector<std::string> names;
    for (const CameraEntry& camera : CameraFinder(machine).find().cameras) {
        names.push_back(fmt::format("{} ({})", machine->nameOf(camera.nodes.front().path), camera.name));
    }
    FS_CHECK(machine->checkConnection());
    return fail(ErrorCode::BadArgument, "{} names no device. {}", inQuotes(machine->nameOf(path)),
                names.empty() ? "That machine has no camera." : "Its cameras are " + joined(names, ", ") + ".");
}

class CameraOpener {
public:
    /// It is called for each opening, since a link that was lost is made anew.
    using MachineSource = std::function<Result<MachinePtr>()>;

    CameraOpener(MachineSource machineSource, std::string path)
        : m_machineSource(std::move(machineSource)), m_path(std::move(path)) {}

    Result<Device> operator()() {
        FS_TRY(machine, m_machineSource());
        m_machine = machine;
        FS_TRY(device, m_identity ? reopen() : openNamedDevice(m_machine, m_path, DeviceUse::Capture));
        CameraIdentity identity = identityOf(device);
        const std::optional<DeviceNumber> number = m_machine->numberOf(pathOnItsMachine(device.path()));
        std::vector<DeviceNode> nodes = m_machine->nodes();
        FS_CHECK(m_machine->checkConnection());
        m_identity = std::move(identity);
        m_path = pathOnItsMachine(device.path());
        m_bus = device.info().bus;
        m_otherNodes = std::move(nodes);
        std::erase_if(m_otherNodes, [&](const DeviceNode& node) { return node.number == number; });
        return std::move(device);
    }

private:
    /// A node that was there beside it is another camera, even of the same model. One on the same port is preferred.
    [[nodiscard]] Result<Device> reopen() const {
        std::vector<std::string> paths = {m_path};
        for (const DeviceNode& node : m_machine->nodes()) {
            if (node.path.starts_with(videoNodePrefix) && node.path != m_path &&
                std::ranges::count(m_otherNodes, node) == 0) {
                paths.push_back(node.path);
            }
        }
        Result<Device> found = fail(disconnection(m_machine->nameOf(m_path)));
        for (const std::string& path : paths) {
            Result<Device> device = Device::open(path, DeviceUse::Capture, m_machine);
            const bool isIt = device && identityOf(*device) == m_identity;
            if (isIt && device->info().bus == m_bus) {
                return device;
            }
            if (isIt && !found) {
                found = std::move(device);
            }
        }
        FS_CHECK(m_machine->checkConnection());
        return found;
    }

    MachineSource m_machineSource;
    MachinePtr m_machine;
    std::string m_path;
    std::optional<CameraIdentity> m_identity;
    std::string m_bus;
    std::vector<DeviceNode> m_otherNodes;
};

} // namespace

std::string CameraEntry::labelOf(const CameraNode& node) const {
    const bool namesNode = !sensor.empty() && node != nodes.front();
    return fmt::format("{}{} ({})", name, namesNode ? " through " + node.name : "", node.path);
}

Result<DeviceInfo> CameraFinder::infoOf(const DeviceNode& node) {
    if (const auto seen = m_seen.find(node.path); seen != m_seen.end() && seen->second.node == node) {
        return seen->second.info;
    }
    Result<DeviceInfo> info =
        Device::open(node.path, DeviceUse::Query, m_machine).map([](const Device& device) { return device.info(); });
    // Any other failure may pass, and a loopback node is a camera only while it has a writer.
    const bool lasts = info ? !habitsOf(info->driver).isLoopback : info.error().code == ErrorCode::Unsupported;
    if (lasts) {
        m_seen.insert_or_assign(node.path, Seen{node, info});
    }
    return info;
}

CameraEntries CameraFinder::find() {
    const std::vector<DeviceNode> nodes = m_machine->nodes();
    CameraEntries list;
    std::set<std::string> settled;
    for (const DeviceNode& node : nodes) {
        if (!node.path.starts_with(mediaNodePrefix)) {
            continue;
        }
        // If it cannot be read, its video nodes are opened one by one, and say what is wrong.
        const MediaGraph graph = MediaDevice::open(m_machine, node.path)
                                     .and_then([](const auto& media) { return media->topology(); })
                                     .value_or(MediaGraph{});
        const std::optional<std::vector<CameraEntry>> cameras = camerasIn(graph);
        if (cameras) {
            list.cameras.insert(list.cameras.end(), cameras->begin(), cameras->end());
        }
        // Many drivers make their video nodes only once a sensor has probed.
        if (awaitsSensor(graph) && (!cameras || cameras->empty())) {
            list.problems.push_back(
                {ErrorCode::NotFound, fmt::format("{} has no sensor. `framescope pipeline {}` says more.",
                                                  inQuotes(graph.model), shellWord(m_machine->nameOf(node.path)))});
        }
        for (const Entity& entity : graph.entities) {
            // A webcam's metadata node has no pad.
            if (cameras || (entity.pads.empty() && !graph.links.empty())) {
                settled.insert(entity.node);
            }
        }
    }
    for (const DeviceNode& node : nodes) {
        if (!node.path.starts_with(videoNodePrefix) || settled.contains(node.path)) {
            continue;
        }
        const Result<DeviceInfo> info = infoOf(node);
        if (info) {
            addPlainNode(list.cameras, node.path, *info);
        } else if (info.error().code != ErrorCode::Unsupported && info.error().code != ErrorCode::Disconnected) {
            list.problems.push_back(info.error());
        }
    }
    std::ranges::stable_sort(list.cameras, {}, [&](const CameraEntry& camera) {
        return std::ranges::find(nodes, camera.nodes.front().path, &DeviceNode::path) - nodes.begin();
    });
    return list;
}

std::function<Result<Device>()> cameraOpener(const MachinePtr& machine, const std::string& path) {
    return CameraOpener([machine] { return Result<MachinePtr>(machine); }, path);
}

std::function<Result<Device>()> cameraOpener(const std::string& source) {
    return CameraOpener([source] { return machineOf(source); }, pathOnItsMachine(source));
}

Result<Device> openDevice(const std::string& source, DeviceUse use) {
    FS_TRY(machine, machineOf(source));
    return openNamedDevice(machine, pathOnItsMachine(source), use);
}

} // namespace framescope
