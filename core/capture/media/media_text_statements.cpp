#include "core/capture/media/media_text_statements.hpp"

#include <algorithm>

namespace framescope::mediactl {
namespace {

/// media-ctl cuts names at 31 bytes. The rest is room for wrapping, and for versions to come.
constexpr std::size_t maxNameLength = 128;
/// From "driver" to "driver version".
constexpr std::size_t maxInformationLength = 512;

/// Mail wraps a name at a space.
std::string unwrappedName(std::string_view name) {
    std::string result;
    for (const std::string_view part : split(name, "\n")) {
        if (!result.empty() && !part.empty()) {
            result += ' ';
        }
        result += part;
    }
    return result;
}

std::optional<int> takeNumberUpTo(Cursor& cursor, std::uint32_t most) {
    const std::optional<std::uint32_t> number = cursor.takeNumber();
    return number && *number <= most ? std::optional(static_cast<int>(*number)) : std::nullopt;
}

std::optional<int> takePadNumber(Cursor& cursor) {
    return takeNumberUpTo(cursor, maxPadCount - 1);
}

/// "1 pad" or "2 pads"
bool takeCount(Cursor& cursor, std::string_view noun, std::uint32_t& count) {
    const std::optional<std::uint32_t> number = cursor.takeNumber();
    if (!number || !cursor.take(noun)) {
        return false;
    }
    cursor.take("s");
    count = *number;
    return true;
}

/// In upper case.
std::vector<std::string> flagWords(std::string_view list) {
    std::vector<std::string> words;
    for (const std::string_view word : split(list, ", \n")) {
        if (!word.empty()) {
            words.push_back(upperCase(word));
        }
    }
    return words;
}

/// media-ctl prints in hex the flags that are newer than itself.
bool isNamelessFlag(std::string_view word) {
    return word.starts_with("0X");
}

std::optional<Banner> takeBanner(Cursor& cursor) {
    if (cursor.take("Media controller API version")) {
        cursor.takeWord();
        return Banner{.isFirst = true};
    }
    if (cursor.take("Media device information")) {
        while (cursor.take("--")) {
        }
        return Banner{};
    }
    return cursor.take("Device topology") ? std::optional(Banner{}) : std::nullopt;
}

std::optional<EntityCount> takeEntityCount(Cursor& cursor) {
    const std::optional<std::uint32_t> count = cursor.take("Found") ? cursor.takeNumber() : std::nullopt;
    if (!count || !cursor.take("entities Enumerating pads and links")) {
        return std::nullopt;
    }
    return EntityCount{*count};
}

/// The value ends with its line, or at the next label where the lines have been joined.
std::string takeInformation(Cursor& cursor, std::string_view label, std::string_view nextLabel) {
    if (!cursor.take(label)) {
        return {};
    }
    std::string_view value = cursor.rest().substr(0, maxInformationLength);
    value = value.substr(0, value.find('\n'));
    if (value.find(" driver version") != std::string_view::npos) {
        value = value.substr(0, value.find(nextLabel));
    }
    cursor.advance(value.size());
    return std::string(trimmed(value));
}

std::optional<DeviceInformation> takeDeviceInformation(Cursor& cursor) {
    DeviceInformation information;
    information.driver = takeInformation(cursor, "driver", " model ");
    // v4l2-ctl prints "Driver name : ..." and "Model : ...", often in the same report.
    const bool isOfMediaCtl = !information.driver.empty() && !information.driver.starts_with("name ");
    if (!isOfMediaCtl || !Cursor(cursor).take("model")) {
        return std::nullopt;
    }
    information.model = takeInformation(cursor, "model", " serial ");
    takeInformation(cursor, "serial", " bus info ");
    information.bus = takeInformation(cursor, "bus info", " hw revision ");
    for (const std::string_view label : {"hw revision", "driver version"}) {
        if (cursor.take(label)) {
            cursor.takeWord();
        }
    }
    return information;
}

/// (2 pads, 1 link, 0 routes)
bool takeHeadingCounts(Cursor& cursor, Heading& heading) {
    if (!cursor.take("(") || !takeCount(cursor, "pad", heading.pads)) {
        return false;
    }
    if (!cursor.take(",") || !takeCount(cursor, "link", heading.links)) {
        return false;
    }
    if (cursor.take(",") && !takeCount(cursor, "route", heading.routes)) {
        return false;
    }
    return cursor.take(")");
}

/// A name may hold any character, so it ends only where what follows a name can be taken.
template <class TakeEnd>
std::optional<std::string> takeName(Cursor& cursor, char endMark, TakeEnd takeEnd) {
    const std::string_view near = cursor.rest().substr(0, maxNameLength);
    for (std::size_t end = near.find(endMark); end != std::string_view::npos; end = near.find(endMark, end + 1)) {
        Cursor ahead = cursor;
        ahead.advance(end);
        if (takeEnd(ahead)) {
            cursor = ahead;
            return unwrappedName(near.substr(0, end));
        }
    }
    return std::nullopt;
}

std::optional<Heading> takeHeading(Cursor& cursor) {
    cursor.take("-");
    const std::optional<std::uint32_t> id = cursor.take("entity") ? cursor.takeNumber() : std::nullopt;
    if (!id || !cursor.take(":")) {
        return std::nullopt;
    }
    cursor.skipBlanks();
    Heading heading{.id = *id};
    std::optional<std::string> name =
        takeName(cursor, '(', [&](Cursor& ahead) { return takeHeadingCounts(ahead, heading); });
    // A heading without counts must not take those of the next.
    if (!name || name->find(" entity ") != std::string::npos) {
        return std::nullopt;
    }
    // Only one space is media-ctl's. A name that was cut short may end in another.
    if (name->ends_with(' ')) {
        name->pop_back();
    }
    heading.name = std::move(*name);
    return heading;
}

std::optional<PrintedType> takeType(Cursor& cursor) {
    PrintedType type;
    type.isNode = cursor.take("type Node subtype");
    type.isSubdevice = !type.isNode && cursor.take("type V4L2 subdev subtype");
    if (!type.isNode && !type.isSubdevice && !cursor.take("type Unknown subtype")) {
        return std::nullopt;
    }
    type.subtype = upperCase(cursor.takeWord());
    // Some versions add the kind of DVB node.
    if (Cursor ahead = cursor; type.subtype == "DVB" && ahead.takeWord() != "flags" && Cursor(ahead).take("flags")) {
        cursor = ahead;
    }
    if (cursor.take("flags")) {
        cursor.takeWord();
    }
    return type;
}

std::optional<NodeName> takeNodeName(Cursor& cursor) {
    if (!cursor.take("device node name")) {
        return std::nullopt;
    }
    const std::string_view path = cursor.takeWord();
    return path.starts_with('/') ? std::optional(NodeName{std::string(path)}) : std::nullopt;
}

std::optional<RoutesLabel> takeRoutesLabel(Cursor& cursor) {
    return cursor.take("routes:") ? std::optional(RoutesLabel{}) : std::nullopt;
}

/// 2/0
bool takeRouteEnd(Cursor& cursor, int& pad, int& stream) {
    const std::optional<int> padNumber = takePadNumber(cursor);
    if (!padNumber || !cursor.take("/")) {
        return false;
    }
    const std::optional<int> streamNumber = takeNumberUpTo(cursor, maxStreamNumber);
    pad = *padNumber;
    stream = streamNumber.value_or(0);
    return streamNumber.has_value();
}

std::optional<PrintedRoute> takeRoute(Cursor& cursor) {
    PrintedRoute printed;
    InnerRoute& route = printed.route;
    if (!takeRouteEnd(cursor, route.sinkPad, route.sinkStream) || !cursor.take("->")) {
        return std::nullopt;
    }
    if (!takeRouteEnd(cursor, route.sourcePad, route.sourceStream)) {
        return std::nullopt;
    }
    const std::optional<std::string_view> list = cursor.takeBrackets();
    if (!list) {
        return std::nullopt;
    }
    route.isActive = false;
    for (const std::string& flag : flagWords(*list)) {
        if (flag == "ACTIVE" || flag == "ENABLED") {
            route.isActive = true;
        } else if (flag == "SOURCE") {
            printed.hasSink = false;
        } else if (flag != "INACTIVE" && flag != "IMMUTABLE" && flag != "STATIC" && !isNamelessFlag(flag)) {
            return std::nullopt;
        }
    }
    return printed;
}

std::optional<PrintedPad> takePad(Cursor& cursor) {
    const std::optional<int> index = cursor.take("pad") ? takePadNumber(cursor) : std::nullopt;
    if (!index || !cursor.take(":")) {
        return std::nullopt;
    }
    PrintedPad printed{.index = *index};
    bool hasDirection = false;
    for (const std::string& flag : flagWords(cursor.takeWord("["))) {
        // The first versions said Input and Output.
        if (flag == "SINK" || flag == "INPUT") {
            hasDirection = true;
        } else if (flag == "SOURCE" || flag == "OUTPUT") {
            hasDirection = true;
            printed.pad.isSource = true;
        } else if (flag == "MUST_CONNECT") {
            printed.pad.mustConnect = true;
        } else if (flag != "INTERNAL" && !isNamelessFlag(flag)) {
            return std::nullopt;
        }
    }
    return hasDirection ? std::optional(printed) : std::nullopt;
}

bool setLinkFlags(Link& link, std::string_view list) {
    for (const std::string& flag : flagWords(list)) {
        if (flag == "ENABLED" || flag == "ACTIVE") {
            link.isEnabled = true;
        } else if (flag == "IMMUTABLE") {
            link.isImmutable = true;
        } else if (flag == "DYNAMIC") {
            link.isDynamic = true;
        } else if (!isNamelessFlag(flag)) {
            return false;
        }
    }
    return true;
}

/// -> "csi2":0 [ENABLED], or in the first versions -> 'csi2':pad0 [ACTIVE]
std::optional<PrintedLink> takeLink(Cursor& cursor) {
    // Intel's version has a label above a pad's links.
    cursor.take("link:");
    PrintedLink link;
    link.isOutgoing = cursor.take("->");
    if (!link.isOutgoing && !cursor.take("<-")) {
        return std::nullopt;
    }
    const std::string_view quote = Cursor(cursor).take("'") ? "'" : "\"";
    if (!cursor.take(quote)) {
        return std::nullopt;
    }
    const auto takePeerPad = [&](Cursor& ahead) {
        if (!ahead.take(quote) || !ahead.take(":")) {
            return false;
        }
        ahead.take("pad");
        const std::optional<int> pad = takePadNumber(ahead);
        link.peerPad = pad.value_or(0);
        return pad.has_value();
    };
    const std::optional<std::string> peer = takeName(cursor, quote.front(), takePeerPad);
    const std::optional<std::string_view> list = cursor.takeBrackets();
    if (!peer || !list || !setLinkFlags(link.flags, *list)) {
        return std::nullopt;
    }
    link.peer = *peer;
    return link;
}

/// The first of the statements that can be taken here.
template <class... Takes>
std::optional<Statement::Content> takeFirstOf(Cursor& cursor, Takes... takes) {
    std::optional<Statement::Content> content;
    const Cursor start = cursor;
    const auto tryTo = [&](auto take) {
        if (auto taken = take(cursor)) {
            content.emplace(std::move(*taken));
        } else {
            cursor = start;
        }
        return content.has_value();
    };
    (tryTo(takes) || ...);
    return content;
}

bool isEllipsis(std::string_view text) {
    const bool isDots =
        text.find("..") != std::string_view::npos && text.find_first_not_of(".[]()<> ") == std::string_view::npos;
    return isDots || text == "[snip]" || text == "<snip>";
}

bool startsAsStatement(std::string_view text, bool endsText) {
    for (const std::string_view label : {"entity", "pad"}) {
        if (Cursor cursor(text); cursor.take(label) && cursor.takeNumber() && cursor.take(":")) {
            return true;
        }
    }
    for (const std::string_view start : {"[fmt:", "[stream:", "[dv.", "-> \"", "<- \"", "device node name"}) {
        if (text.starts_with(start) || (endsText && start.starts_with(text))) {
            return true;
        }
    }
    const std::string_view beforeNumber = trimmed(text.substr(0, text.find_last_not_of("0123456789") + 1));
    const auto isCutFrom = [&](std::string_view start) { return start.starts_with(beforeNumber); };
    return endsText && !beforeNumber.empty() && (isCutFrom("entity") || isCutFrom("Media controller API version"));
}

} // namespace

std::optional<Statement> StatementReader::next() {
    Cursor ahead = m_cursor;
    ahead.skipBlanks();
    moveTo(ahead);
    if (m_cursor.rest().empty()) {
        return std::nullopt;
    }
    Statement statement{.line = m_line};
    std::optional<Statement::Content> content =
        takeFirstOf(ahead, takeLink, takePad, takeFormat, takeHeading, takeType, takeNodeName, takeTimings,
                    takeRoutesLabel, takeRoute, takeBanner, takeEntityCount, takeDeviceInformation);
    if (content) {
        statement.content = std::move(*content);
        moveTo(ahead);
    } else {
        statement.content = takeStray(m_line != m_lineOfLastEnd);
    }
    m_lineOfLastEnd = m_line;
    return statement;
}

void StatementReader::moveTo(Cursor place) {
    const std::string_view passed = m_cursor.rest().substr(0, m_cursor.rest().size() - place.rest().size());
    m_line += static_cast<int>(std::ranges::count(passed, '\n'));
    m_cursor = place;
}

/// Only an entity or a graph may start within prose. A command for media-ctl holds what looks like a format or a link.
Stray StatementReader::takeStray(bool startsLine) {
    const std::string_view rest = m_cursor.rest();
    const auto endsStray = [](std::string_view text) {
        return text.starts_with('\n') || text.starts_with("- entity ") || text.starts_with("Media controller API");
    };
    std::size_t length = 1;
    while (length < rest.size() && !endsStray(rest.substr(length))) {
        ++length;
    }
    m_cursor.advance(length);

    Stray stray{.text = trimmed(rest.substr(0, length))};
    if (startsAsStatement(stray.text, Cursor(m_cursor).takeWord().empty())) {
        stray.kind = Stray::Kind::Damaged;
    } else if (isEllipsis(stray.text)) {
        stray.kind = Stray::Kind::Ellipsis;
    } else if (!startsLine) {
        stray.kind = Stray::Kind::Remark;
    }
    return stray;
}

} // namespace framescope::mediactl
