#include "app/command.hpp"
#include "app/format_json.hpp"
#include "core/format/bit_map.hpp"
#include "core/format/table.hpp"
#include "core/format/typed_formats.hpp"
#include "core/store/saved_formats.hpp"

namespace framescope::app {
namespace {

struct FormatsArguments {
    bool json = false;
    bool namesOnly = false;
    std::vector<std::string> toSave; ///< A name and a notation.
    std::string toDelete;
};

void printFormatLine(const Format& format) {
    const std::string size = format.isCompressed() ? "" : fmt::format("{:.4g} bits a pixel", format.bitsPerPixel());
    printLine(
        fmt::format("  {:<18}{:<9}{:>18}   {}", format.name, fourccLabel(format.fourcc), size, summaryOf(format)));
}

std::vector<const Format*> tableByFamily() {
    std::vector<const Format*> formats = formatsByFamily();
    for (const Format& format : compressedFormats()) {
        formats.push_back(&format);
    }
    return formats;
}

void printFormatTable() {
    std::optional<Family> family;
    for (const Format* format : tableByFamily()) {
        if (family != format->family) {
            printLine(fmt::format("{}{}", family ? "\n" : "", choiceFor(familyChoices, format->family).label));
            family = format->family;
        }
        printFormatLine(*format);
    }
    const std::vector<const Format*> saved = usersFormats();
    if (!saved.empty()) {
        printLine("\nSaved by you");
    }
    for (const Format* format : saved) {
        printFormatLine(*format);
    }
}

Json jsonOfAll(std::span<const Format> formats) {
    Json list = Json::array();
    for (const Format& format : formats) {
        list.push_back(formatJson(format));
    }
    return list;
}

void printFormatsJson() {
    Json saved = Json::array();
    for (const Format* format : usersFormats()) {
        saved.push_back(formatJson(*format));
    }
    printJson({{"formats", jsonOfAll(allFormats())}, {"compressed", jsonOfAll(compressedFormats())}, {"saved", saved}});
}

Result<int> runFormats(const FormatsArguments& arguments) {
    const std::array tasks = {arguments.json, arguments.namesOnly, !arguments.toSave.empty(),
                              !arguments.toDelete.empty()};
    if (std::ranges::count(tasks, true) > 1) {
        return fail(ErrorCode::BadArgument, "--names, --json, --save and --delete do not go together. Choose one.");
    }
    if (!arguments.toSave.empty()) {
        FS_CHECK(saveFormat(arguments.toSave[0], arguments.toSave[1]));
    } else if (!arguments.toDelete.empty()) {
        FS_CHECK(deleteSavedFormat(arguments.toDelete));
    } else if (arguments.namesOnly) {
        std::ranges::for_each(tableByFamily(), &printLine, &Format::name);
        std::ranges::for_each(usersFormats(), &printLine, &Format::name);
    } else if (arguments.json) {
        printFormatsJson();
    } else {
        printFormatTable();
    }
    return exitSuccess;
}

} // namespace

Action formatsCommand(CLI::App& parser) {
    const auto arguments = std::make_shared<FormatsArguments>();
    parser.add_flag("--json", arguments->json, "Print JSON");
    parser.add_flag("--names", arguments->namesOnly, "List only their names");
    parser.add_option("--save", arguments->toSave, "Give a name to a format that you type")
        ->type_name("NAME NOTATION")
        ->expected(2);
    parser.add_option("--delete", arguments->toDelete, "Forget such a name")->type_name("NAME");
    return [arguments] { return runFormats(*arguments); };
}

} // namespace framescope::app
