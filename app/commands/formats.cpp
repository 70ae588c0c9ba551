#include "app/command.hpp"
#include "app/format_json.hpp"
#include "core/format/bit_map.hpp"
#include "core/format/table.hpp"

namespace framescope::app {
namespace {

void printFormatTable() {
    std::optional<Family> family;
    for (const std::span<const Format> table : {allFormats(), compressedFormats()}) {
        for (const Format& format : table) {
            if (family != format.family) {
                printLine(fmt::format("{}{}", family ? "\n" : "", choiceFor(familyChoices, format.family).label));
                family = format.family;
            }
            const std::string size =
                format.isCompressed() ? "" : fmt::format("{:.4g} bits a pixel", format.bitsPerPixel());
            printLine(fmt::format("  {:<14}{:<9}{:>18}   {}", format.name, fourccLabel(format.fourcc), size,
                                  summaryOf(format)));
        }
    }
}

Json jsonOfAll(std::span<const Format> formats) {
    Json list = Json::array();
    for (const Format& format : formats) {
        list.push_back(formatJson(format));
    }
    return list;
}

} // namespace

Action formatsCommand(CLI::App& parser) {
    const auto json = std::make_shared<bool>(false);
    parser.add_flag("--json", *json, "Print JSON");
    const auto namesOnly = std::make_shared<bool>(false);
    parser.add_flag("--names", *namesOnly, "List only their names");
    return [json, namesOnly]() -> Result<int> {
        if (*namesOnly && *json) {
            return fail(ErrorCode::BadArgument, "--names and --json are two forms of the list. Choose one.");
        }
        if (*namesOnly) {
            for (const std::span<const Format> table : {allFormats(), compressedFormats()}) {
                std::ranges::for_each(table, &printLine, &Format::name);
            }
        } else if (*json) {
            printJson({{"formats", jsonOfAll(allFormats())}, {"compressed", jsonOfAll(compressedFormats())}});
        } else {
            printFormatTable();
        }
        return exitSuccess;
    };
}

} // namespace framescope::app
