// The text of media-ctl as a run of statements. Each was a line when it was printed, but need not be one now.
#pragma once

#include "core/capture/media/media_text_formats.hpp"

#include <variant>

namespace framescope::mediactl {

/// A fixed line above the entities, such as "Device topology".
struct Banner {
    bool isFirst = false; ///< No line of the same run of media-ctl comes before it.
};

/// "Found 16 entities", which older versions print above the rest.
struct EntityCount {
    std::uint32_t count = 0;
};

struct DeviceInformation {
    std::string driver;
    std::string model;
    std::string bus;
};

struct Heading {
    std::uint32_t id = 0;
    std::string name;
    std::uint32_t pads = 0;
    std::uint32_t links = 0;
    std::uint32_t routes = 0;
};

/// A connector is neither a node nor a sub-device.
struct PrintedType {
    bool isNode = false;
    bool isSubdevice = false;
    std::string subtype; ///< In upper case.
};

struct NodeName {
    std::string path;
};

struct RoutesLabel {};

struct PrintedRoute {
    InnerRoute route;
    bool hasSink = true; ///< Vendors' sensors have routes that start inside them.
};

struct PrintedPad {
    int index = 0;
    Pad pad;
};

/// A link as one of its ends prints it.
struct PrintedLink {
    bool isOutgoing = false;
    std::string peer;
    int peerPad = 0;
    Link flags; ///< Its ends are not set.
};

/// Anything else, to the end of its line.
struct Stray {
    enum class Kind : std::uint8_t {
        Prose,
        Remark,   ///< It follows a statement on the same line.
        Ellipsis, ///< Someone left lines out.
        Damaged,  ///< It starts as a statement does.
    };

    Kind kind = Kind::Prose;
    std::string_view text;
};

struct Statement {
    using Content = std::variant<Stray, Banner, EntityCount, DeviceInformation, Heading, PrintedType, NodeName,
                                 RoutesLabel, PrintedRoute, PrintedPad, PrintedFormat, PrintedTimings, PrintedLink>;

    int line = 0;
    Content content;
};

/// The kernel's own limit for an entity.
inline constexpr std::uint32_t maxPadCount = 512;

class StatementReader {
public:
    /// The text comes from `withoutPastingDamage`, and must outlive the statements.
    explicit StatementReader(std::string_view text) : m_cursor(text) {}

    /// Empty at the end of the text.
    std::optional<Statement> next();

private:
    void moveTo(Cursor place);
    Stray takeStray(bool startsLine);

    Cursor m_cursor;
    int m_line = 1;
    int m_lineOfLastEnd = 0;
};

} // namespace framescope::mediactl
