#include "core/capture/media/media_text_links.hpp"

#include <algorithm>
#include <set>
#include <utility>

namespace framescope::mediactl {
namespace {

/// Pasting may change the spaces in a name, and not alike in each place.
std::string comparableName(std::string_view name) {
    std::string result(name);
    std::erase(result, ' ');
    return result;
}

/// What both ends print of a link.
struct LinkWords {
    std::string source;
    int sourcePad = 0;
    std::string sink;
    int sinkPad = 0;

    auto operator<=>(const LinkWords&) const = default;
};

struct LinkEnd {
    PadId pad;
    const ListedLink* listed = nullptr;
    int partner = -1; ///< The same link as its other end prints it, as a place among the ends. Negative if none.

    [[nodiscard]] const PrintedLink& printed() const { return listed->printed; }
};

/// In the order of the text.
std::vector<LinkEnd> linkEndsOf(const Listing& listing) {
    std::vector<LinkEnd> ends;
    for (int index = 0; index < std::ssize(listing.entities); ++index) {
        for (const ListedLink& link : listing.entities[index].links) {
            ends.push_back({{index, link.pad}, &link});
        }
    }
    return ends;
}

/// Ends that print the same words are paired in their order.
void pairLinkEnds(std::vector<LinkEnd>& ends, const MediaGraph& graph, Doubts& doubts) {
    struct Alike {
        std::vector<int> sources;
        std::vector<int> sinks;
    };
    std::map<LinkWords, Alike> groups;
    for (int index = 0; index < std::ssize(ends); ++index) {
        const LinkEnd& end = ends[index];
        const std::string name = comparableName(graph.entityOf(end.pad).name);
        const std::string peer = comparableName(end.printed().peer);
        if (end.printed().isOutgoing) {
            groups[{name, end.pad.pad, peer, end.printed().peerPad}].sources.push_back(index);
        } else {
            groups[{peer, end.printed().peerPad, name, end.pad.pad}].sinks.push_back(index);
        }
    }
    const auto areOnSeveralPads = [&](const std::vector<int>& places) {
        return !places.empty() && ends[places.front()].pad != ends[places.back()].pad;
    };
    for (const auto& [words, alike] : groups) {
        for (std::size_t place = 0; place < std::min(alike.sources.size(), alike.sinks.size()); ++place) {
            ends[alike.sources[place]].partner = alike.sinks[place];
            ends[alike.sinks[place]].partner = alike.sources[place];
        }
        if (areOnSeveralPads(alike.sources) && areOnSeveralPads(alike.sinks)) {
            const LinkEnd& first = ends[alike.sources.front()];
            doubts.warn(first.listed->line,
                        fmt::format("several entities are named {}, and several {}. They are taken to be linked in "
                                    "their order.",
                                    graph.nameOf(first.pad.entity), inQuotes(first.printed().peer)));
        }
    }
}

class LinkJoiner {
public:
    LinkJoiner(MediaGraph& graph, const Listing& listing, Doubts& doubts);

    void joinPair(const LinkEnd& source, const LinkEnd& sink);
    void joinLoneEnd(const LinkEnd& end);

private:
    [[nodiscard]] bool couldBePeer(int entity, const PrintedLink& link) const;
    [[nodiscard]] bool facesWrongPad(const PrintedLink& link) const;
    int peerOf(const ListedLink& link);
    int standInFor(const ListedLink& link);
    void add(PadId source, PadId sink, const ListedLink& listed);

    MediaGraph& m_graph;
    const Listing& m_listing;
    Doubts& m_doubts;
    bool m_printsBothEnds = false; ///< The first versions printed a link only at its source.
    std::map<std::string, std::vector<int>> m_entitiesByName;
    std::map<std::string, int> m_standIns;
    std::set<PadId> m_directedPads; ///< A pad that is not in the text has the direction of its first route or link.
    std::set<std::pair<PadId, PadId>> m_joined;
};

LinkJoiner::LinkJoiner(MediaGraph& graph, const Listing& listing, Doubts& doubts)
    : m_graph(graph), m_listing(listing), m_doubts(doubts) {
    const auto isIncoming = [](const ListedLink& link) { return !link.printed.isOutgoing; };
    for (int index = 0; index < std::ssize(listing.entities); ++index) {
        const ListedEntity& entity = listing.entities[index];
        m_entitiesByName[comparableName(entity.heading.name)].push_back(index);
        m_printsBothEnds = m_printsBothEnds || std::ranges::any_of(entity.links, isIncoming);
        for (const InnerRoute& route : graph.entities[index].routing.value_or(std::vector<InnerRoute>())) {
            m_directedPads.insert({{index, route.sinkPad}, {index, route.sourcePad}});
        }
    }
}

void LinkJoiner::joinPair(const LinkEnd& source, const LinkEnd& sink) {
    if (source.printed().flags != sink.printed().flags) {
        m_doubts.warn(sink.listed->line,
                      fmt::format("this link has other flags on line {}, and those are used.", source.listed->line));
    }
    add(source.pad, sink.pad, *source.listed);
}

void LinkJoiner::joinLoneEnd(const LinkEnd& end) {
    if (facesWrongPad(end.printed())) {
        m_doubts.miss(end.listed->line, "this link does not lead from a source pad to a sink pad, and is left out.");
        return;
    }
    const PadId peer{peerOf(*end.listed), end.printed().peerPad};
    const bool isPeerSource = !end.printed().isOutgoing;
    if (m_directedPads.contains(peer) && m_graph.pad(peer).isSource != isPeerSource) {
        m_doubts.miss(end.listed->line, fmt::format("{} cannot be both a source and a sink, so this link is left out.",
                                                    m_graph.nameOf(peer)));
        return;
    }
    m_graph.pad(peer).isSource = isPeerSource;
    if (isPeerSource) {
        add(peer, end.pad, *end.listed);
    } else {
        add(end.pad, peer, *end.listed);
    }
}

/// An entity that prints all its links, but not this one, only shares the name of the peer.
bool LinkJoiner::couldBePeer(int entity, const PrintedLink& link) const {
    const ListedEntity& listed = m_listing.entities[entity];
    if (std::cmp_greater_equal(link.peerPad, listed.heading.pads) || (m_printsBothEnds && !listed.lacksLinks())) {
        return false;
    }
    const auto pad = listed.pads.find(link.peerPad);
    return pad == listed.pads.end() || pad->second.isSource != link.isOutgoing;
}

bool LinkJoiner::facesWrongPad(const PrintedLink& link) const {
    const auto named = m_entitiesByName.find(comparableName(link.peer));
    if (named == m_entitiesByName.end() || named->second.size() != 1) {
        return false;
    }
    const std::map<int, Pad>& pads = m_listing.entities[named->second.front()].pads;
    const auto pad = pads.find(link.peerPad);
    return pad != pads.end() && pad->second.isSource == link.isOutgoing;
}

int LinkJoiner::peerOf(const ListedLink& link) {
    std::vector<int> candidates = m_entitiesByName[comparableName(link.printed.peer)];
    std::erase_if(candidates, [&](int entity) { return !couldBePeer(entity, link.printed); });
    if (candidates.empty()) {
        return standInFor(link);
    }
    if (candidates.size() > 1) {
        m_doubts.warn(link.line, fmt::format("several entities are named {}. This link is taken to join the first.",
                                             inQuotes(link.printed.peer)));
    }
    return candidates.front();
}

int LinkJoiner::standInFor(const ListedLink& link) {
    const std::string name = comparableName(link.printed.peer);
    const auto [standIn, isNew] = m_standIns.emplace(name, static_cast<int>(m_graph.entities.size()));
    if (isNew) {
        m_graph.entities.push_back({.name = link.printed.peer});
        const bool hasNamesake = !m_entitiesByName[name].empty();
        m_doubts.miss(link.line, fmt::format("this link names {}, {}.", inQuotes(link.printed.peer),
                                             hasNamesake ? "but no entity of that name in the text has the link"
                                                         : "which is not in the text"));
    }
    std::vector<Pad>& pads = m_graph.entities[standIn->second].pads;
    pads.resize(std::max<std::size_t>(pads.size(), link.printed.peerPad + 1));
    return standIn->second;
}

void LinkJoiner::add(PadId source, PadId sink, const ListedLink& listed) {
    if (!m_joined.emplace(source, sink).second) {
        m_doubts.warn(listed.line, "this link has been listed before, and is kept once.");
        return;
    }
    Link link = listed.printed.flags;
    link.source = source;
    link.sink = sink;
    m_graph.links.push_back(link);
    m_directedPads.insert({source, sink});
}

} // namespace

Status addLinks(MediaGraph& graph, const Listing& listing, std::size_t entityRoom, Doubts& doubts) {
    std::vector<LinkEnd> ends = linkEndsOf(listing);
    pairLinkEnds(ends, graph, doubts);
    LinkJoiner joiner(graph, listing, doubts);
    for (const LinkEnd& end : ends) {
        if (end.partner < 0) {
            joiner.joinLoneEnd(end);
        } else if (end.printed().isOutgoing) {
            joiner.joinPair(end, ends[end.partner]);
        }
        if (graph.entities.size() > entityRoom) {
            return fail(
                ErrorCode::Unsupported,
                "Line {}: the text names more than {} entities. Give the output for one media device at a time.",
                end.listed->line, maxEntityCount);
        }
    }
    return {};
}

} // namespace framescope::mediactl
