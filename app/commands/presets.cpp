#include "core/store/presets.hpp"
#include "app/command.hpp"
#include "app/output.hpp"
#include "app/source_options.hpp"
#include "core/open/option_checks.hpp"
#include "core/store/arguments.hpp"

namespace framescope::app {
namespace {

struct PresetArguments {
    std::optional<std::string> toSave;
    std::optional<std::string> toDelete;
    SourceArguments reading;
    bool json = false;
    bool namesOnly = false;
};

Result<Reading> checkedPreset(const ReadOptions& options) {
    FS_TRY(reading, options.reading());
    FS_CHECK(measure(reading.layout));
    return reading;
}

void listPresets(const PresetArguments& arguments) {
    Json list = Json::array();
    for (const std::string& name : presetNames()) {
        const Result<Reading> reading = loadPreset(name).and_then(&checkedPreset);
        if (!reading) {
            printWarning(fmt::format("Preset {}: {}", inQuotes(name), reading.error().message));
        } else if (arguments.json) {
            list.push_back({{"name", name}, {"options", argumentsFor(*reading)}});
        } else {
            printLine(arguments.namesOnly ? name : fmt::format("{:<20} {}", name, shellLine(argumentsFor(*reading))));
        }
    }
    if (arguments.json) {
        printJson({{"presets", list}});
    }
}

/// A preset holds a reading, and these options are no part of one.
Status checkOptionsAreSaved(const PresetArguments& arguments) {
    const SourceRequest& request = arguments.reading.request;
    if (arguments.reading.frame || request.forceRaw || request.isSingle || request.radix != 0) {
        return fail(ErrorCode::BadArgument,
                    "A preset cannot hold --frame, --raw, --single or --radix. Give them with the source.");
    }
    if (!arguments.toSave && request.options != ReadOptions{}) {
        return fail(ErrorCode::BadArgument,
                    "Reading options describe a preset to save. Add --save NAME, or leave them out.");
    }
    if (arguments.json && arguments.namesOnly) {
        return fail(ErrorCode::BadArgument, "--names and --json are two forms of the list. Choose one.");
    }
    return {};
}

Result<int> runPresets(const PresetArguments& arguments) {
    FS_CHECK(checkOptionsAreSaved(arguments));
    if (arguments.toSave) {
        FS_TRY(reading, checkedPreset(arguments.reading.request.options));
        FS_CHECK(checkOptions(arguments.reading.request, {}, reading));
        FS_CHECK(savePreset(*arguments.toSave, arguments.reading.request.options));
    }
    if (arguments.toDelete) {
        FS_CHECK(deletePreset(*arguments.toDelete));
    }
    if ((!arguments.toSave && !arguments.toDelete) || arguments.json || arguments.namesOnly) {
        listPresets(arguments);
    }
    return exitSuccess;
}

} // namespace

Action presetsCommand(CLI::App& parser) {
    const auto arguments = std::make_shared<PresetArguments>();
    Options options(parser, "Options");
    const auto asItIs = [](const std::string& name) { return Result<std::string>(name); };
    options.parsed("save", "NAME", "Save the reading that the other options give", arguments->toSave, asItIs);
    options.parsed("delete", "NAME", "Delete one", arguments->toDelete, asItIs);
    options.flag("names", "List only their names", arguments->namesOnly);
    options.flag("json", "Print JSON", arguments->json);
    addSourceOptions(Options(parser, "The reading to save"), arguments->reading);
    return [arguments] { return runPresets(*arguments); };
}

} // namespace framescope::app
