#include "core/capture/media/change_text.hpp"

#include "core/base/text.hpp"
#include "core/capture/drivers.hpp"
#include "core/capture/media/bus_codes.hpp"
#include "core/capture/media/colour_words.hpp"
#include "core/store/commands/v4l2_ctl.hpp"

#include <algorithm>
#include <set>

namespace framescope {
namespace {

std::string rectangleText(const Rectangle& area) {
    return fmt::format("({},{})/{}", area.left, area.top, toText(area.size));
}

std::string routingText(const std::vector<InnerRoute>& routes) {
    std::vector<std::string> rows;
    rows.reserve(routes.size());
    for (const InnerRoute& row : routes) {
        rows.push_back(fmt::format("{}/{}->{}/{}[{:d}]", row.sinkPad, row.sinkStream, row.sourcePad, row.sourceStream,
                                   row.isActive));
    }
    return "[" + joined(rows, ",") + "]";
}

/// Each call gives the line for a change, or nothing.
class CommandWriter {
public:
    CommandWriter(const MediaGraph& graph, std::string mediaDevice)
        : m_graph(&graph), m_mediaDevice(std::move(mediaDevice)) {}

    std::string operator()(const LinkChange& change) const {
        const Link& link = m_graph->links[change.link];
        return mediaCtl("--links", fmt::format("{}:{} -> {}:{} [{:d}]", entityWord(link.source.entity), link.source.pad,
                                               entityWord(link.sink.entity), link.sink.pad, change.isEnabled));
    }

    std::string operator()(const RoutingChange& change) const {
        return mediaCtl("--set-routes", fmt::format("{} {}", entityWord(change.entity), routingText(change.routes)));
    }

    std::string operator()(const FormatChange& change) const {
        const PadFormat& format = change.format;
        if (m_graph->entityOf(change.stream.pad).isVideoNode()) {
            return v4l2Ctl(change.stream.pad.entity, "--set-fmt-video=" + nodeFormatWords(format));
        }
        const std::string code = nameOfBusCode(format.code);
        if (!busCodeNamed(code) || isMetadataCode(format.code)) {
            return {};
        }
        const std::string words = fmt::format("fmt:{}/{} field:{} {}", code, toText(format.size),
                                              wordOfField(format.settled().field), padColourWords(format.colour));
        return padCommand(change.stream, trimmed(words));
    }

    std::string operator()(const SelectionChange& change) const {
        return padCommand(change.stream, (change.isCompose ? "compose:" : "crop:") + rectangleText(change.rectangle));
    }

    std::string operator()(const TimingsChange& change) const {
        const Entity& entity = m_graph->entities[change.entity];
        const auto pad = std::ranges::find(entity.pads, true, &Pad::isSource) - entity.pads.begin();
        return mediaCtl("--set-dv", fmt::format("{}:{}", entityWord(change.entity), pad));
    }

private:
    /// media-ctl cannot escape a quote within a name, and a name that several entities have means the first.
    [[nodiscard]] bool hasUsableName(int entity) const {
        const std::string& name = m_graph->entities[entity].name;
        return name.find('"') == std::string::npos && printable(name) == name &&
               std::ranges::count(m_graph->entities, name, &Entity::name) == 1;
    }

    [[nodiscard]] std::string entityWord(int index) const {
        const Entity& entity = m_graph->entities[index];
        return hasUsableName(index) ? '"' + entity.name + '"' : std::to_string(entity.id);
    }

    [[nodiscard]] std::string mediaCtl(std::string_view option, std::string_view value) const {

        return fmt::format("media-ctl -d {} {} {}", shellWord(m_mediaDevice), option, shellWord(value));
    }

    [[nodiscard]] std::string v4l2Ctl(int index, std::string_view option) const {
        const Entity& entity = m_graph->entities[index];
        // v4l2-ctl can look a name up itself, but only where udev has made /dev/char.
        if (hasUsableName(index)) {
            return fmt::format("v4l2-ctl -d \"$({})\" {}", mediaCtl("--entity", entity.name), shellWord(option));
        }
        return entity.node.empty() ? "" : fmt::format("v4l2-ctl -d {} {}", shellWord(entity.node), shellWord(option));
    }

    /// A media-ctl that is older than streams refuses "/0".
    [[nodiscard]] std::string padCommand(StreamId id, std::string_view properties) const {
        const std::string stream = id.stream != 0 ? fmt::format("/{}", id.stream) : "";
        return mediaCtl("--set-v4l2",
                        fmt::format("{}:{}{} [{}]", entityWord(id.pad.entity), id.pad.pad, stream, properties));
    }

    [[nodiscard]] std::string nodeFormatWords(const PadFormat& format) const {
        std::string field(wordOfField(format.settled().field));
        std::ranges::replace(field, '-', '_');
        std::vector<std::string> words = {fmt::format("width={}", format.size.width),
                                          fmt::format("height={}", format.size.height),
                                          "pixelformat=" + v4l2CtlFourcc(format.code), "field=" + field};
        if (habitsOf(m_graph->driver).comparesColour && format.colour.colourSpace != 0) {
            std::ranges::move(nodeColourWords(format.colour), std::back_inserter(words));
        }
        return joined(words, ",");
    }

    const MediaGraph* m_graph;
    std::string m_mediaDevice;
};

/// What is said of a stream that changed. Empty if it did not.
std::string streamDifference(const MediaGraph& before, const MediaGraph& after, StreamId id) {
    const PadStream* old = before.stream(id);
    const PadStream* now = after.stream(id);
    if (old == nullptr || now == nullptr || *old == *now) {
        return {};
    }
    if (before.formatText(id) != after.formatText(id)) {
        return fmt::format("{} from {} to {}", after.nameOf(id), before.formatText(id), after.formatText(id));
    }
    if (now->crop && now->crop != old->crop) {
        return fmt::format("the crop of {} to {}", after.nameOf(id), rectangleText(*now->crop));
    }
    if (now->compose && now->compose != old->compose) {
        return fmt::format("the scaling of {} to {}", after.nameOf(id), toText(now->compose->size));
    }
    return fmt::format("the colorimetry of {}", after.nameOf(id));
}

} // namespace

std::vector<std::string> commandsFor(const GraphEditor& editor, const std::string& mediaDevice) {
    std::vector<std::string> commands;
    for (const GraphChange& change : editor.changes()) {
        if (std::string command = std::visit(CommandWriter(editor.graph(), mediaDevice), change); !command.empty()) {
            commands.push_back(std::move(command));
        }
    }
    return commands;
}

std::vector<std::string> differencesBetween(const MediaGraph& before, const MediaGraph& after) {
    if (!before.hasShapeOf(after)) {
        return {"the graph itself, which has other entities or links now"};
    }
    std::vector<std::string> phrases;
    for (std::size_t index = 0; index < after.links.size(); ++index) {
        const Link& link = after.links[index];
        if (link.isEnabled != before.links[index].isEnabled) {
            phrases.push_back(fmt::format("the link {} to {}", after.nameOf(link), link.isEnabled ? "on" : "off"));
        }
    }
    for (int index = 0; index < std::ssize(after.entities); ++index) {
        const Entity& entity = after.entities[index];
        if (entity.routing && entity.routing != before.entities[index].routing) {
            phrases.push_back(fmt::format("the routes of {} to {}", after.nameOf(index), routingText(*entity.routing)));
        }
        for (int pad = 0; pad < std::ssize(entity.pads); ++pad) {
            for (const auto& [stream, content] : entity.pads[pad].streams) {
                phrases.push_back(streamDifference(before, after, {{index, pad}, stream}));
            }
        }
    }
    std::erase(phrases, "");
    return phrases;
}

} // namespace framescope
