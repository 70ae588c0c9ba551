// The statements of one run of media-ctl, gathered by entity. Links still name their far ends.
#pragma once

#include "core/capture/media/media_text.hpp"
#include "core/capture/media/media_text_statements.hpp"

namespace framescope::mediactl {

/// For the whole text. The largest graphs seen, of Intel's IPUs, have under 100 entities and 500 links.
inline constexpr std::size_t maxEntityCount = 2048;
inline constexpr std::size_t maxLinkLines = 32'768;

struct ListedLink {
    int line = 0;
    int pad = 0;
    PrintedLink printed;
};

struct ListedRoute {
    int line = 0;
    PrintedRoute printed;
};

struct ListedEntity {
    int line = 0;
    Heading heading;
    std::optional<PrintedType> type;
    std::string node;
    std::vector<ListedRoute> routes;
    std::map<int, Pad> pads;
    std::vector<ListedLink> links;
    std::optional<PrintedTimings> timings;

    [[nodiscard]] bool lacksPads() const { return pads.size() < heading.pads; }
    [[nodiscard]] bool lacksLinks() const { return links.size() < heading.links; }
};

struct Listing {
    int line = 0;
    std::uint32_t announcedEntities = 0; ///< Zero unless the text says how many there are.
    std::optional<DeviceInformation> information;
    std::vector<ListedEntity> entities;
};

/// What the user must be told about the text.
class Doubts {
public:
    void warn(int line, std::string message);
    /// A warning that something of the graph is missing.
    void miss(int line, std::string message);
    /// Sets the warnings, in the order of their lines, and `isWhole`.
    void writeTo(MediaText& text) const;

private:
    std::multimap<int, std::string> m_warnings;
    std::int64_t m_untold = 0;
    bool m_isWhole = true;
};

/// A listing has no entities where the text has only its header.
Result<std::vector<Listing>> readListings(std::string_view text, Doubts& doubts);

} // namespace framescope::mediactl
