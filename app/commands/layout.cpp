#include "app/command.hpp"
#include "app/format_json.hpp"
#include "app/options.hpp"
#include "core/format/diagram.hpp"
#include "core/format/names.hpp"
#include "core/format/relation.hpp"

namespace framescope::app {
namespace {

struct LayoutArguments {
    std::vector<std::string> names;
    Size size{1920, 1080};
    bool wordOrder = false;
    bool json = false;
};

std::vector<std::string> bitLabelsOf(const DiagramByte& byte) {
    std::vector<std::string> labels;
    for (int bit = 7; bit >= 0; --bit) {
        labels.push_back(byte.roles[bit].label());
    }
    return labels;
}

/// One format's diagram as lines of equal width. Bytes that differ from the reference's are starred.
std::vector<std::string> diagramColumn(const Format& format, std::span<const DiagramByte> bytes,
                                       std::span<const DiagramByte> reference) {
    std::vector<std::pair<std::string, std::vector<std::string>>> rows = {
        {"byte", {"7", "6", "5", "4", "3", "2", "1", "0"}}};
    std::size_t cellWidth = 0;
    for (const DiagramByte& byte : bytes) {
        const bool differs = std::ranges::any_of(std::array{0, 1, 2, 3, 4, 5, 6, 7},
                                                 [&](int bit) { return differsFrom(reference, byte, bit); });
        const std::string plane = format.planeCount > 1 ? fmt::format("p{}+", byte.plane + 1) : "";
        rows.emplace_back(fmt::format("{}{}{}", plane, byte.offset, differs ? "*" : ""), bitLabelsOf(byte));
        cellWidth = std::max(cellWidth, std::ranges::max(rows.back().second, {}, &std::string::size).size());
    }
    std::vector<std::string> lines = {std::string(format.name)};
    for (const auto& [heading, cells] : rows) {
        std::string& line = lines.emplace_back(fmt::format("{:<7}", heading));
        for (const std::string& cell : cells) {
            line += fmt::format("{:<{}} ", cell, cellWidth);
        }
    }
    lines.front().resize(lines.back().size(), ' ');
    return lines;
}

void printDiagrams(std::span<const Format* const> formats, const Format& reference, ByteOrder order) {
    const int pixels = commonPixels(formats);
    std::vector<std::vector<std::string>> columns;
    for (const Format* format : formats) {
        columns.push_back(
            diagramColumn(*format, diagramOf(*format, pixels, order), diagramOf(reference, pixels, order)));
    }
    printLine();
    const std::size_t rows = std::ranges::max(columns, {}, &std::vector<std::string>::size).size();
    for (std::size_t row = 0; row < rows; ++row) {
        std::string line;
        for (const std::vector<std::string>& column : columns) {
            line += (row < column.size() ? column[row] : std::string(column.front().size(), ' ')) + "   ";
        }
        printLine(line);
    }
}

void printFacts(const Format& format, const std::string& typedName, Size size) {
    printLine(
        fmt::format("{}: {}, {:.4g} bits a pixel", nameWithFourcc(format), summaryOf(format), format.bitsPerPixel()));
    for (const std::string& fact :
         {format.name != format.notation ? fmt::format("Written as {}", format.notation) : "", groupSummaryOf(format),
          fmt::format("At {}: {}", toText(size), sizeSummaryOf(format, size)), joined(aliasListOf(format), ", "),
          caveatOf(format), otherMeaningsOf(typedName).value_or("")}) {
        if (!fact.empty()) {
            printLine("  " + fact);
        }
    }
}

Json relationsJson(std::span<const Format* const> formats) {
    Json relations = Json::array();
    for (const Format* format : formats.subspan(1)) {
        const Relation relation = relationOf(*formats.front(), *format);
        Json kinds;
        for (const Relation::Kind kind : relation.kinds) {
            kinds.push_back(choiceFor(relationChoices, kind).word);
        }
        relations.push_back({{"first", formats.front()->name},
                             {"second", format->name},
                             {"kinds", kinds},
                             {"sentence", relation.sentence}});
    }
    return relations;
}

Json layoutJson(const Format& format, const LayoutArguments& arguments) {
    Json json = formatJson(format);
    const Geometry geometry = measure(tightLayout(format, arguments.size)).value();
    json["frame_bytes"] = geometry.frameBytes;
    for (int index = 0; index < format.planeCount; ++index) {
        const Plane& plane = format.planeSlots[index];
        Json bytes = Json::array();
        for (const DiagramByte& byte : diagramOf(format, plane.groupPixels, ByteOrder::Memory)) {
            if (byte.plane == index) {
                bytes.push_back(joined(bitLabelsOf(byte), " "));
            }
        }
        json["planes"].push_back({{"pixels", plane.groupPixels},
                                  {"rows", plane.rowsServed},
                                  {"bytes", bytes},
                                  {"row_bytes", geometry.planes[index].rowBytes}});
        if (const TileGrid& tiles = geometry.planes[index].tiles; tiles.tiling.exists()) {
            json["planes"].back()["tile"] = {{"bytes", tiles.tiling.bytes}, {"rows", tiles.tiling.rows}};
        }
        if (arguments.wordOrder) {
            json["planes"].back()["word_order"] = bytesInWordOrder(plane);
        }
    }
    return json;
}

Result<int> runLayout(const LayoutArguments& arguments) {
    std::vector<const Format*> formats;
    for (const std::string& name : arguments.names) {
        FS_TRY(format, findFormat(name));
        if (format->isCompressed()) {
            return fail(ErrorCode::BadArgument,
                        "{} is compressed, so it has no bit layout. Name an uncompressed format.", format->name);
        }
        formats.push_back(format);
    }
    if (arguments.json) {
        Json json;
        for (std::size_t index = 0; index < formats.size(); ++index) {
            json["layouts"].push_back(layoutJson(*formats[index], arguments));
            if (const std::optional<std::string> others = otherMeaningsOf(arguments.names[index])) {
                printNote(*others);
            }
        }
        json["relations"] = relationsJson(formats);
        printJson(json);
        return exitSuccess;
    }
    for (std::size_t index = 0; index < formats.size(); ++index) {
        printFacts(*formats[index], arguments.names[index], arguments.size);
    }
    if (formats.size() > 1) {
        printLine();
    }
    for (const Format* other : std::span(formats).subspan(1)) {
        printLine(relationOf(*formats.front(), *other).sentence);
    }
    constexpr std::size_t mostSideBySide = 4;
    for (std::size_t first = 0; first < formats.size(); first += mostSideBySide) {
        printDiagrams(std::span(formats).subspan(first, std::min(mostSideBySide, formats.size() - first)),
                      *formats.front(), arguments.wordOrder ? ByteOrder::Word : ByteOrder::Memory);
    }
    printLine("\nY1.9 is bit 9 of pixel 1's Y. Padding is 0 where it must be zero, x where it may hold anything.");
    if (formats.size() > 1) {
        printLine(fmt::format("* marks a byte that differs from {}'s.", formats.front()->name));
    }
    return exitSuccess;
}

} // namespace

Action layoutCommand(CLI::App& parser) {
    const auto arguments = std::make_shared<LayoutArguments>();
    parser.add_option("NAME", arguments->names, "Formats to draw")->type_name("")->required();
    Options(parser, "Options")
        .parsed("size", "WxH", "The size to give row and frame bytes for; 1920x1080 otherwise", arguments->size,
                &parseSize, "-s");
    parser.add_flag("--word-order", arguments->wordOrder,
                    "Draw each word from its highest byte down, not as in memory");
    parser.add_flag("--json", arguments->json, "Print JSON");
    return [arguments] { return runLayout(*arguments); };
}

} // namespace framescope::app
