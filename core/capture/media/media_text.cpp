#include "core/capture/media/media_text.hpp"

#include "core/capture/media/media_text_links.hpp"
#include "core/capture/media/media_text_pasting.hpp"

#include <algorithm>

namespace framescope {
namespace mediactl {
namespace {

bool isListedLens(const ListedEntity& entity) {
    return entity.type && (entity.type->subtype == "LENS" || entity.type->subtype == "FLASH");
}

/// The printed type is not enough: Qualcomm's and NXP's kernels give sub-devices the type of a video node.
bool isListedVideoNode(const ListedEntity& entity) {
    if (entity.node.starts_with("/dev/video")) {
        return true;
    }
    const bool hasNodeType = entity.type && entity.type->isNode && entity.type->subtype == "V4L";
    return hasNodeType && entity.heading.pads <= 1 && entity.node.find("subdev") == std::string::npos;
}

Entity::Kind kindOfListed(const ListedEntity& entity) {
    const std::string subtype = entity.type ? entity.type->subtype : "";
    if (subtype == "SENSOR") {
        return Entity::Kind::Sensor;
    }
    if (isListedLens(entity)) {
        return Entity::Kind::Lens;
    }
    const auto isOutgoing = [](const ListedLink& link) { return link.printed.isOutgoing; };
    if (subtype == "DECODER" || (entity.timings && std::ranges::all_of(entity.links, isOutgoing))) {
        return Entity::Kind::Receiver;
    }
    if (isListedVideoNode(entity)) {
        return Entity::Kind::VideoNode;
    }
    // Many sensors' drivers state no function. A pattern generator also has only source pads, and serves as one.
    const auto isSource = [](const auto& pad) { return pad.second.isSource; };
    const bool hasOnlySources =
        !entity.pads.empty() && !entity.lacksPads() && std::ranges::all_of(entity.pads, isSource);
    const bool isSubdevice =
        (entity.type && entity.type->isSubdevice) || entity.node.find("subdev") != std::string::npos;
    return hasOnlySources && isSubdevice && subtype != "TUNER" ? Entity::Kind::Sensor : Entity::Kind::Other;
}

/// A pad that the text lacks is a sink, until a route or a link shows otherwise.
Entity entityFromListed(const ListedEntity& listed) {
    Entity entity{
        .id = listed.heading.id, .name = listed.heading.name, .kind = kindOfListed(listed), .node = listed.node};
    entity.pads.resize(listed.heading.pads);
    for (const auto& [index, pad] : listed.pads) {
        entity.pads[index] = pad;
    }
    if (listed.timings) {
        entity.detectedSignal = listed.timings->detected;
        entity.signalTrouble = listed.timings->trouble;
    }
    return entity;
}

/// "0 routes" is also printed for a sub-device that has no table, so only a table with rows is known to be one.
void addListedRoutes(Entity& entity, const ListedEntity& listed, Doubts& doubts) {
    // A pad that the text lacks has the direction of its first route.
    std::map<int, Pad> directed = listed.pads;
    const auto couldBe = [&](int index, bool isSource) {
        const Pad& pad = directed.emplace(index, Pad{.isSource = isSource}).first->second;
        return index < std::ssize(entity.pads) && pad.isSource == isSource;
    };
    std::vector<InnerRoute> routes;
    for (const auto& [line, printed] : listed.routes) {
        if (!printed.hasSink) {
            continue;
        }
        const InnerRoute& route = printed.route;
        if (couldBe(route.sinkPad, false) && couldBe(route.sourcePad, true)) {
            entity.pads[route.sourcePad].isSource = true;
            routes.push_back(route);
        } else {
            doubts.miss(line, fmt::format("this route does not lead from a sink pad of {} to a source pad, and is left "
                                          "out.",
                                          inQuotes(entity.name)));
        }
    }
    if (!routes.empty()) {
        entity.routing = std::move(routes);
    }
}

/// A link between a sensor and its lens is never printed, though a heading may count it.
bool lacksOnlyAncillaryLinks(const MediaGraph& graph, int index, const ListedEntity& listed) {
    const Entity::Kind kind = graph.entities[index].kind;
    if (kind != Entity::Kind::Sensor) {
        return kind == Entity::Kind::Lens;
    }
    const auto touches = [&](const Link& link) { return link.source.entity == index || link.sink.entity == index; };
    const bool printsAllKnown = std::ranges::count_if(graph.links, touches) == std::ssize(listed.links);
    const std::int64_t lenses = std::ranges::count(graph.entities, Entity::Kind::Lens, &Entity::kind);
    return printsAllKnown && !listed.links.empty() && std::ssize(listed.links) + lenses >= listed.heading.links;
}

void checkListedCounts(const MediaGraph& graph, int index, const ListedEntity& listed, Doubts& doubts) {
    std::vector<std::string> lacks;
    const auto check = [&](std::size_t found, std::uint32_t count, std::string_view noun) {
        if (found < count) {
            lacks.push_back(fmt::format("{} of its {}", count - found, counted(count, noun)));
        }
    };
    if (!listed.type) {
        lacks.emplace_back("its type");
    }
    check(listed.routes.size(), listed.heading.routes, "route");
    check(listed.pads.size(), listed.heading.pads, "pad");
    if (listed.lacksLinks() && !lacksOnlyAncillaryLinks(graph, index, listed)) {
        check(listed.links.size(), listed.heading.links, "link");
    }
    if (!lacks.empty()) {
        doubts.miss(listed.line, fmt::format("{} lacks {}.", graph.nameOf(index), joined(lacks, " and ")));
    }
}

/// Old versions print no field at all. That must not be taken for a field of "any" on every pad.
void assumeProgressiveIfNoFieldIsPrinted(MediaGraph& graph) {
    std::vector<PadFormat*> formats;
    for (Entity& entity : graph.entities) {
        for (Pad& pad : entity.pads) {
            for (auto& [number, stream] : pad.streams) {
                formats.push_back(&stream.format);
            }
        }
    }
    if (std::ranges::all_of(formats, [](const PadFormat* format) { return format->field == Field::Any; })) {
        std::ranges::for_each(formats, [](PadFormat* format) { format->field = Field::None; });
    }
}

Result<MediaGraph> graphFromListing(const Listing& listing, std::size_t entityRoom, Doubts& doubts) {
    const DeviceInformation information = listing.information.value_or(DeviceInformation{});
    MediaGraph graph{.driver = information.driver, .model = information.model, .bus = information.bus};
    for (const ListedEntity& listed : listing.entities) {
        graph.entities.push_back(entityFromListed(listed));
        addListedRoutes(graph.entities.back(), listed, doubts);
    }
    assumeProgressiveIfNoFieldIsPrinted(graph);
    FS_CHECK(addLinks(graph, listing, entityRoom, doubts));
    for (int index = 0; index < std::ssize(listing.entities); ++index) {
        checkListedCounts(graph, index, listing.entities[index], doubts);
    }
    // The first versions print a link only at its source, so nothing else shows that a sensor has been cut off.
    if (listing.entities.size() < listing.announcedEntities) {
        doubts.miss(listing.line, fmt::format("media-ctl found {} entities, but the text has {}.",
                                              listing.announcedEntities, listing.entities.size()));
    }
    return graph;
}

/// A device whose drivers have not all bound has no entities. At the end of the text, that looks the same as a cut.
void warnOfEmptyListing(const Listing& listing, bool endsText, Doubts& doubts) {
    const std::string device = listing.information ? inQuotes(listing.information->driver) : "this media device";
    std::string message = fmt::format("no entity follows the header of {}, so it is left out.", device);
    if (endsText) {
        doubts.miss(listing.line, std::move(message));
    } else if (listing.information) {
        doubts.warn(listing.line, std::move(message));
    }
}

Error noEntityError(std::string_view text, bool hasHeader) {
    if (text.find("digraph board") != std::string_view::npos) {
        return {ErrorCode::Unsupported,
                "This is the output of media-ctl --print-dot, which has no formats. Give that of media-ctl -p."};
    }
    if (hasHeader) {
        return {ErrorCode::NotFound, "The text has the header of media-ctl -p, but no entity. Paste all of the output. "
                                     "If that is all, no sensor's driver has bound: dmesg may say why."};
    }
    return {ErrorCode::Unsupported, "The text has no line such as '- entity 1: imx219 10-0010 (1 pad, 1 link)'. Give "
                                    "the output of media-ctl -p -d /dev/mediaN."};
}

} // namespace
} // namespace mediactl

bool looksLikeMediaText(std::string_view text) {
    const std::string plain = mediactl::withoutPastingDamage(text.substr(0, maxMediaTextBytes));
    if (plain.find("entity") == std::string::npos) {
        return false;
    }
    mediactl::StatementReader statements(plain);
    while (const std::optional<mediactl::Statement> statement = statements.next()) {
        if (std::holds_alternative<mediactl::Heading>(statement->content)) {
            return true;
        }
    }
    return false;
}

Result<MediaText> parseMediaText(std::string_view text) {
    if (text.size() > maxMediaTextBytes) {
        return fail(ErrorCode::Unsupported,
                    "The text is longer than {} MiB, which no output of media-ctl is. Give only that of media-ctl -p.",
                    maxMediaTextBytes >> 20);
    }
    const std::string plain = mediactl::withoutPastingDamage(text);
    mediactl::Doubts doubts;
    FS_TRY(listings, mediactl::readListings(plain, doubts));
    MediaText result;
    std::size_t entityRoom = mediactl::maxEntityCount;
    for (const mediactl::Listing& listing : listings) {
        if (listing.entities.empty()) {
            mediactl::warnOfEmptyListing(listing, &listing == &listings.back(), doubts);
            continue;
        }
        FS_TRY(graph, mediactl::graphFromListing(listing, entityRoom, doubts));
        entityRoom -= std::min(entityRoom, graph.entities.size());
        result.graphs.push_back(std::move(graph));
    }
    if (result.graphs.empty()) {
        return fail(mediactl::noEntityError(plain, !listings.empty()));
    }
    doubts.writeTo(result);
    return result;
}

} // namespace framescope
