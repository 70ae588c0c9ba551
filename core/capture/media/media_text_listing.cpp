#include "core/capture/media/media_text_listing.hpp"

#include <algorithm>
#include <utility>

namespace framescope::mediactl {
namespace {

constexpr std::size_t maxWarningCount = 50;
constexpr std::size_t maxExcerptLength = 60;

std::string strayExcerpt(std::string_view text) {
    return inQuotes(text.substr(0, maxExcerptLength)) + (text.size() > maxExcerptLength ? "..." : "");
}

/// Nothing marks the end of an entity, and prose may follow that quotes more of media-ctl. So an entity takes only
/// what can come next in it, and nothing after a line of prose once it has all that its heading counts.
class ListingReader {
public:
    explicit ListingReader(Doubts& doubts) : m_doubts(doubts) {}

    Status read(const Statement& statement);
    std::vector<Listing> finish();

private:
    enum class Place : std::uint8_t { Prose, Header, Entity, Fragment };

    void add(const Stray& stray);
    void add(const Banner& banner);
    void add(const EntityCount& announced);
    void add(const DeviceInformation& information);
    void add(const Heading& heading);
    template <class Part>
    void add(const Part& part);

    /// These are false if the part cannot come next in the entity.
    bool addToEntity(const PrintedType& type);
    bool addToEntity(const NodeName& name);
    bool addToEntity(const RoutesLabel& label);
    bool addToEntity(const PrintedRoute& route);
    bool addToEntity(const PrintedPad& pad);
    bool addToEntity(const PrintedFormat& format);
    bool addToEntity(const PrintedTimings& timings);
    bool addToEntity(const PrintedLink& link);

    void leaveOut(bool isOfLostEntity);
    void startListing();
    void warnOfStrays();
    [[nodiscard]] bool hasEntities() const { return !m_listings.empty() && !m_listings.back().entities.empty(); }
    ListedEntity& entity() { return m_listings.back().entities.back(); }

    Doubts& m_doubts;
    std::vector<Listing> m_listings;
    Place m_place = Place::Prose;
    int m_line = 0;
    /// Prose is inside an entity only if more of the entity follows.
    std::vector<std::pair<int, std::string_view>> m_strays;
    std::optional<int> m_lineOfEllipsis;
    std::uint32_t m_announcedEntities = 0; ///< Other commands of media-ctl print it too, so prose voids it.
    std::size_t m_entityCount = 0;
    std::size_t m_linkLines = 0;
};

Status ListingReader::read(const Statement& statement) {
    m_line = statement.line;
    const auto* heading = std::get_if<Heading>(&statement.content);
    if (heading != nullptr && heading->pads > maxPadCount) {
        return fail(ErrorCode::Corrupt,
                    "Line {}: {} counts {} pads, but an entity has at most {}. Paste the text as media-ctl printed it.",
                    m_line, inQuotes(heading->name), heading->pads, maxPadCount);
    }
    std::visit([this](const auto& content) { add(content); }, statement.content);
    if (m_entityCount > maxEntityCount || m_listings.size() > maxEntityCount || m_linkLines > maxLinkLines) {
        return fail(ErrorCode::Unsupported,
                    "Line {}: the text has more than {} entities or {} lines of links. Give the output for one media "
                    "device at a time.",
                    m_line, maxEntityCount, maxLinkLines);
    }
    return {};
}

std::vector<Listing> ListingReader::finish() {
    return std::move(m_listings);
}

void ListingReader::add(const Stray& stray) {
    const bool followsStatement = m_place != Place::Prose && m_strays.empty();
    m_lineOfEllipsis.reset();
    m_announcedEntities = 0;
    if (stray.kind == Stray::Kind::Ellipsis) {
        if (followsStatement) {
            m_doubts.miss(m_line, "lines have been left out here.");
        } else {
            m_lineOfEllipsis = m_line;
        }
        return;
    }
    if (stray.kind == Stray::Kind::Damaged) {
        m_doubts.miss(m_line, fmt::format("{} is damaged or cut off, and is left out.", strayExcerpt(stray.text)));
        // What follows a lost pad or heading must not be given to the one before it.
        const bool startsPart = stray.text.starts_with("pad") || stray.text.starts_with("entity");
        if (startsPart && m_place == Place::Entity) {
            m_place = Place::Fragment;
        }
        return;
    }
    if (m_place != Place::Entity) {
        m_place = Place::Prose;
        return;
    }
    const bool isComplete = entity().type && !entity().lacksPads() && !entity().lacksLinks();
    if (isComplete && stray.kind == Stray::Kind::Prose) {
        m_place = Place::Prose;
        m_strays.clear();
        return;
    }
    m_strays.emplace_back(m_line, stray.text);
    if (stray.kind == Stray::Kind::Remark) {
        warnOfStrays();
    }
}

void ListingReader::add(const Banner& banner) {
    if (banner.isFirst || m_listings.empty() || hasEntities()) {
        startListing();
    }
    m_place = Place::Header;
}

void ListingReader::add(const EntityCount& announced) {
    m_announcedEntities = announced.count;
    m_place = Place::Prose;
}

void ListingReader::add(const DeviceInformation& information) {
    if (m_listings.empty() || hasEntities() || m_listings.back().information) {
        startListing();
    }
    m_listings.back().information = information;
    m_place = Place::Header;
}

void ListingReader::add(const Heading& heading) {
    if (m_lineOfEllipsis) {
        m_doubts.miss(*m_lineOfEllipsis, "lines have been left out here.");
        m_lineOfEllipsis.reset();
    }
    if (m_listings.empty() && m_place == Place::Fragment) {
        m_doubts.miss(m_line, "the text starts inside an entity above this one.");
    }
    // Where headers have been removed, only an id that comes again shows that another graph starts.
    const auto hasSameId = [&](const ListedEntity& other) { return other.heading.id == heading.id; };
    if (m_listings.empty() || std::ranges::any_of(m_listings.back().entities, hasSameId)) {
        startListing();
    }
    m_listings.back().entities.push_back({.line = m_line, .heading = heading});
    ++m_entityCount;
    m_strays.clear();
    m_place = Place::Entity;
}

template <class Part>
void ListingReader::add(const Part& part) {
    if (m_place == Place::Entity && addToEntity(part)) {
        warnOfStrays();
    } else {
        leaveOut(std::is_same_v<Part, PrintedType> || std::is_same_v<Part, PrintedPad>);
    }
}

bool ListingReader::addToEntity(const PrintedType& type) {
    if (entity().type || !entity().pads.empty()) {
        return false;
    }
    entity().type = type;
    return true;
}

bool ListingReader::addToEntity(const NodeName& name) {
    if (!entity().node.empty() || !entity().pads.empty()) {
        return false;
    }
    entity().node = name.path;
    return true;
}

bool ListingReader::addToEntity(const RoutesLabel& /*label*/) {
    return entity().pads.empty();
}

bool ListingReader::addToEntity(const PrintedRoute& route) {
    if (!entity().pads.empty()) {
        return false;
    }
    entity().routes.push_back({m_line, route});
    return true;
}

bool ListingReader::addToEntity(const PrintedPad& pad) {
    std::map<int, Pad>& pads = entity().pads;
    const bool isInOrder = pads.empty() || pad.index > pads.rbegin()->first;
    if (!isInOrder || std::cmp_greater_equal(pad.index, entity().heading.pads)) {
        return false;
    }
    pads[pad.index] = pad.pad;
    return true;
}

bool ListingReader::addToEntity(const PrintedFormat& format) {
    if (entity().pads.empty()) {
        return false;
    }
    auto& [index, pad] = *entity().pads.rbegin();
    // A pad's formats come before its links.
    const bool followsLink = !entity().links.empty() && entity().links.back().pad == index;
    if (followsLink) {
        return false;
    }
    // Some versions print a stream again for each of its routes.
    const PadStream& kept = pad.streams.emplace(format.stream, format.values).first->second;
    if (kept != format.values) {
        return false;
    }
    for (const std::string& word : format.unknownWords) {
        m_doubts.warn(m_line, fmt::format("{} is not known, and is left out of the format.", strayExcerpt(word)));
    }
    return true;
}

bool ListingReader::addToEntity(const PrintedTimings& timings) {
    if (entity().pads.empty()) {
        return false;
    }
    if (!entity().timings || timings.detected || !timings.trouble.empty()) {
        entity().timings = timings;
    }
    return true;
}

bool ListingReader::addToEntity(const PrintedLink& link) {
    if (entity().pads.empty() || !entity().lacksLinks()) {
        return false;
    }
    const auto& [index, pad] = *entity().pads.rbegin();
    if (pad.isSource != link.isOutgoing) {
        // Drivers that are being written do make such links.
        m_doubts.miss(m_line, pad.isSource ? "this link ends at a source pad, and is left out."
                                           : "this link starts at a sink pad, and is left out.");
        return true;
    }
    entity().links.push_back({m_line, index, link});
    ++m_linkLines;
    return true;
}

void ListingReader::leaveOut(bool isOfLostEntity) {
    if (m_place == Place::Fragment) {
        return;
    }
    std::string message = "this does not fit any entity above it, and is left out with what follows it.";
    const bool isQuotedInProse = m_place == Place::Prose && !isOfLostEntity;
    if (isQuotedInProse) {
        m_doubts.warn(m_line, std::move(message));
    } else {
        m_doubts.miss(m_line, std::move(message));
    }
    m_strays.clear();
    m_place = Place::Fragment;
}

void ListingReader::startListing() {
    m_listings.push_back({.line = m_line, .announcedEntities = std::exchange(m_announcedEntities, 0)});
    m_strays.clear();
    m_lineOfEllipsis.reset();
}

void ListingReader::warnOfStrays() {
    for (const auto& [line, text] : m_strays) {
        m_doubts.warn(line, fmt::format("{} inside {} cannot be read, and is left out.", strayExcerpt(text),
                                        inQuotes(entity().heading.name)));
    }
    m_strays.clear();
}

} // namespace

void Doubts::warn(int line, std::string message) {
    m_warnings.emplace(line, std::move(message));
    if (m_warnings.size() > maxWarningCount) {
        m_warnings.erase(std::prev(m_warnings.end()));
        ++m_untold;
    }
}

void Doubts::miss(int line, std::string message) {
    warn(line, std::move(message));
    m_isWhole = false;
}

void Doubts::writeTo(MediaText& text) const {
    for (const auto& [line, message] : m_warnings) {
        text.warnings.push_back(fmt::format("Line {}: {}", line, message));
    }
    if (m_untold > 0) {
        text.warnings.push_back(fmt::format("Later lines give {}.", counted(m_untold, "more warning")));
    }
    text.isWhole = m_isWhole;
}

Result<std::vector<Listing>> readListings(std::string_view text, Doubts& doubts) {
    StatementReader statements(text);
    ListingReader reader(doubts);
    while (const std::optional<Statement> statement = statements.next()) {
        FS_CHECK(reader.read(*statement));
    }
    return reader.finish();
}

} // namespace framescope::mediactl
