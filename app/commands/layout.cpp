#include "app/command.hpp"
#include "app/format_json.hpp"
#include "app/options.hpp"
#include "core/format/diagram.hpp"
#include "core/format/names.hpp"

namespace framescope::app {
namespace {

struct LayoutArguments {
    std::vector<std::string> names;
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

/// One format's diagram as lines of equal width.
std::vector<std::string> diagramColumn(const Format& format, int pixels, ByteOrder order) {
    std::vector<std::pair<std::string, std::vector<std::string>>> rows = {
        {"byte", {"7", "6", "5", "4", "3", "2", "1", "0"}}};
    std::size_t cellWidth = 0;
    for (const DiagramByte& byte : diagramOf(format, pixels, order)) {
        rows.emplace_back(format.planeCount > 1 ? fmt::format("p{}+{}", byte.plane + 1, byte.offset)
                                                : std::to_string(byte.offset),
                          bitLabelsOf(byte));
        cellWidth = std::max(cellWidth, std::ranges::max(rows.back().second, {}, &std::string::size).size());
    }
    std::vector<std::string> lines = {std::string(format.name)};
    for (const auto& [heading, cells] : rows) {
        std::string& line = lines.emplace_back(fmt::format("{:<6}", heading));
        for (const std::string& cell : cells) {
            line += fmt::format("{:<{}} ", cell, cellWidth);
        }
    }
    lines.front().resize(lines.back().size(), ' ');
    return lines;
}

void printDiagrams(std::span<const Format* const> formats, ByteOrder order) {
    const int pixels = commonPixels(formats);
    std::vector<std::vector<std::string>> columns;
    for (const Format* format : formats) {
        columns.push_back(diagramColumn(*format, pixels, order));
    }
    printLine();
    for (std::size_t row = 0; row < std::ranges::max(columns, {}, &std::vector<std::string>::size).size(); ++row) {
        std::string line;
        for (const std::vector<std::string>& column : columns) {
            line += (row < column.size() ? column[row] : std::string(column.front().size(), ' ')) + "   ";
        }
        printLine(line);
    }
}

void printFacts(const Format& format) {
    printLine(fmt::format("{} ({}): {}, {:.4g} bits a pixel", format.name, fourccLabel(format.fourcc),
                          summaryOf(format), format.bitsPerPixel()));
    printLine("  " + groupSummaryOf(format));
    if (const std::string caveat = caveatOf(format); !caveat.empty()) {
        printLine("  " + caveat);
    }
}

Json layoutJson(const Format& format) {
    Json json = formatJson(format);
    for (int index = 0; index < format.planeCount; ++index) {
        const Plane& plane = format.planeSlots[index];
        Json bytes = Json::array();
        for (const DiagramByte& byte : diagramOf(format, plane.groupPixels, ByteOrder::Memory)) {
            if (byte.plane == index) {
                bytes.push_back(joined(bitLabelsOf(byte), " "));
            }
        }
        json["planes"].push_back({{"pixels", plane.groupPixels}, {"rows", plane.rowsServed}, {"bytes", bytes}});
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
        for (const Format* format : formats) {
            json["layouts"].push_back(layoutJson(*format));
        }
        printJson(json);
        return exitSuccess;
    }
    for (const Format* format : formats) {
        printFacts(*format);
    }
    constexpr std::size_t mostSideBySide = 4;
    for (std::size_t first = 0; first < formats.size(); first += mostSideBySide) {
        printDiagrams(std::span(formats).subspan(first, std::min(mostSideBySide, formats.size() - first)),
                      arguments.wordOrder ? ByteOrder::Word : ByteOrder::Memory);
    }
    printLine("\nY1.9 is bit 9 of pixel 1's Y. Padding is 0 where it must be zero, x where it may hold anything.");
    return exitSuccess;
}

} // namespace

Action layoutCommand(CLI::App& parser) {
    const auto arguments = std::make_shared<LayoutArguments>();
    parser.add_option("NAME", arguments->names, "Formats to draw")->type_name("")->required();
    parser.add_flag("--word-order", arguments->wordOrder,
                    "Draw each word from its highest byte down, not as in memory");
    parser.add_flag("--json", arguments->json, "Print JSON");
    return [arguments] { return runLayout(*arguments); };
}

} // namespace framescope::app
