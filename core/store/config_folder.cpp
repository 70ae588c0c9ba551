#include "core/store/config_folder.hpp"

#include "core/store/sidecar.hpp"

#include <algorithm>
#include <cstdlib>

namespace framescope {

Result<Path> configFolder(std::string_view name) {
    const char* config = std::getenv("XDG_CONFIG_HOME"); // NOLINT(concurrency-mt-unsafe): nothing sets it meanwhile.
    const char* home = std::getenv("HOME");              // NOLINT(concurrency-mt-unsafe)
    if (config != nullptr && *config == '/') {
        return Path(config) / "framescope" / name;
    }
    if (home == nullptr || *home == '\0') {
        return fail(ErrorCode::NotFound,
                    "There is no folder for {}, since HOME is not set. Set it, or XDG_CONFIG_HOME.", name);
    }
    return Path(home) / ".config/framescope" / name;
}

std::vector<std::string> sidecarStemsIn(const Path& folder) {
    std::vector<std::string> names;
    std::error_code problem;
    using Entries = std::filesystem::directory_iterator;
    for (Entries entry(folder, problem); entry != Entries(); entry.increment(problem)) {
        if (entry->path().extension() == ".json") {
            names.push_back(entry->path().stem().string());
        }
    }
    std::ranges::sort(names);
    return names;
}

Status saveInConfigFolder(const Path& stem, const ReadOptions& options) {
    std::error_code problem;
    create_directories(stem.parent_path(), problem);
    if (problem) {
        return fail(fileError("create", stem.parent_path(), problem.value()));
    }
    return saveSidecar(stem, {.options = options});
}

Result<bool> removeFromConfigFolder(const Path& stem) {
    std::error_code problem;
    const bool existed = std::filesystem::remove(sidecarPathOf(stem), problem);
    if (problem) {
        return fail(fileError("delete", sidecarPathOf(stem), problem.value()));
    }
    return existed;
}

} // namespace framescope
