#include "core/store/presets.hpp"

#include "core/input/text/v4l2_format.hpp"
#include "core/store/config_folder.hpp"
#include "core/store/sidecar.hpp"

namespace framescope {
namespace {

Result<Path> presetFolder() {
    return configFolder("presets");
}

/// The file that a preset would be the sidecar of.
Result<Path> presetStem(const std::string& name) {
    constexpr std::size_t longestName = 100;
    if (name.empty() || name.size() > longestName || name.find('/') != std::string::npos || name[0] == '.' ||
        printable(name) != name) {
        return fail(ErrorCode::BadArgument,
                    "{} cannot name a preset. Use up to {} characters, with no slash, and do not start with a dot.",
                    inQuotes(name), longestName);
    }
    return presetFolder().map([&](const Path& folder) { return folder / name; });
}

tl::unexpected<Error> noSuchPreset(const std::string& name) {
    const std::vector<std::string> names = presetNames();
    return fail(ErrorCode::NotFound, "There is no preset {}. {}", inQuotes(name),
                names.empty() ? "Save one with `framescope presets --save`."
                              : "There are: " + printable(joined(names, ", ")) + ".");
}

} // namespace

std::vector<std::string> presetNames() {
    std::vector<std::string> names = sidecarStemsIn(presetFolder().value_or(Path()));
    std::erase_if(names, [](const std::string& name) { return !presetStem(name); });
    return names;
}

Result<ReadOptions> loadPreset(const std::string& name) {
    FS_TRY(stem, presetStem(name));
    FS_TRY(sidecar, loadSidecar(stem));
    if (!sidecar) {
        return noSuchPreset(name);
    }
    return sidecar->options;
}

Status savePreset(const std::string& name, const ReadOptions& options) {
    FS_TRY(stem, presetStem(name));
    return saveInConfigFolder(stem, options);
}

Status deletePreset(const std::string& name) {
    FS_TRY(stem, presetStem(name));
    FS_TRY(existed, removeFromConfigFolder(stem));
    if (!existed) {
        return noSuchPreset(name);
    }
    return {};
}

Result<std::optional<ReadOptions>> parseLayoutText(const std::string& text) {
    const Result<std::optional<Sidecar>> sidecar = parseSidecar(text);
    if (!sidecar) {
        return fail(sidecar.error().code, "The sidecar cannot be used: {}", sidecar.error().message);
    }
    if (*sidecar) {
        return (*sidecar)->options;
    }
    return parseV4l2Format(text);
}

} // namespace framescope
