#pragma once

#include "core/capture/device.hpp"
#include "core/capture/media/graph.hpp"

#include <set>

namespace framescope {

struct GraphReading {
    MediaGraph graph;
    std::vector<std::pair<int, Error>> unread; ///< Entities whose node could not be opened.
};

/// An open media device, and the nodes of its entities, each opened when it is first needed. One thread uses it at a
/// time.
class MediaDevice {
public:
    static Result<std::unique_ptr<MediaDevice>> open(const MachinePtr& machine, const std::string& path);
    /// The one whose graph has this video node, or null. The device must outlive it.
    static Result<std::unique_ptr<MediaDevice>> holding(const Device& device);

    [[nodiscard]] const MachinePtr& machine() const { return m_machine; }
    [[nodiscard]] Result<MediaGraph> topology() const;
    /// With the formats of the sub-devices, and of the video nodes that matter: those with an enabled link and the held
    /// one, or all if none is held.
    Result<GraphReading> read();
    /// The place of the video node that it was opened for.
    [[nodiscard]] std::optional<int> heldEntity(const MediaGraph& graph) const {
        return graph.entityWithNode(m_heldPath);
    }

    Result<const Node*> nodeOf(const Entity& entity);
    /// An open node can keep its device powered.
    void closeNodesBut(const std::set<std::string>& paths);
    [[nodiscard]] Status setLink(const MediaGraph& graph, int link, bool isEnabled) const;

    /// A sub-device has one scratch state for each descriptor, which trials take turns at. Each trial draws a number.
    /// A claim is true if the scratch state was another's, so that it must be written first.
    int newTrial() { return ++m_trials; }
    bool claimScratch(const Entity& entity, int trial) {
        return std::exchange(m_scratchOwners[entity.node], trial) != trial;
    }

private:
    MediaDevice(MachinePtr machine, Node media) : m_machine(std::move(machine)), m_media(std::move(media)) {}

    MachinePtr m_machine;
    Node m_media;
    const Device* m_held = nullptr;
    std::string m_heldPath; ///< As the graph names it, which a symbolic link does not.
    std::map<std::string, Node> m_nodes;
    int m_trials = 0;
    std::map<std::string, int> m_scratchOwners;
};

} // namespace framescope
