#include "core/store/presets.hpp"

#include "core/input/text/v4l2_format.hpp"
#include "core/store/sidecar.hpp"

#include <cstdlib>

namespace framescope {
namespace {

Result<Path> presetFolder() {
    const char* config = std::getenv("XDG_CONFIG_HOME"); // NOLINT(concurrency-mt-unsafe): nothing sets it meanwhile.
    const char* home = std::getenv("HOME");              // NOLINT(concurrency-mt-unsafe)
    if (config != nullptr && *config == '/') {
        return Path(config) / "framescope/presets";
    }
    if (home == nullptr || *home == '\0') {
        return fail(ErrorCode::NotFound, "Presets have no folder, since HOME is not set. Set it, or XDG_CONFIG_HOME.");
    }
    return Path(home) / ".config/framescope/presets";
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
    std::vector<std::string> names;
    std::error_code problem;
    using Entries = std::filesystem::directory_iterator;
    for (Entries entry(presetFolder().value_or(Path()), problem); entry != Entries(); entry.increment(problem)) {
        if (entry->path().extension() == ".json" && presetStem(entry->path().stem().string())) {
            names.push_back(entry->path().stem().string());
        }
    }
    std::ranges::sort(names);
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
    std::error_code problem;
    create_directories(stem.parent_path(), problem);
    if (problem) {
        return fail(fileError("create", stem.parent_path(), problem.value()));
    }
    return saveSidecar(stem, {.options = options});
}

Status deletePreset(const std::string& name) {
    FS_TRY(stem, presetStem(name));
    std::error_code problem;
    const bool existed = std::filesystem::remove(sidecarPathOf(stem), problem);
    if (problem) {
        return fail(fileError("delete", sidecarPathOf(stem), problem.value()));
    }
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
