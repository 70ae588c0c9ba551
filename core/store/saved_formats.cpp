#include "core/store/saved_formats.hpp"

#include "core/format/names.hpp"
#include "core/format/typed_formats.hpp"
#include "core/store/config_folder.hpp"
#include "core/store/sidecar.hpp"

namespace framescope {
namespace {

/// Names are the same in any letter case, so the file's is in upper case.
Result<Path> stemOfSavedFormat(const std::string& name) {
    constexpr std::size_t longestName = 32;
    const std::string upper = upperCase(name);
    if (name.empty() || name.size() > longestName || name.starts_with('-') ||
        upper.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-") != std::string::npos) {
        return fail(ErrorCode::BadArgument, "{} cannot name a format. Use up to {} letters, digits, _ and -.",
                    inQuotes(name), longestName);
    }
    return configFolder("formats").map([&](const Path& folder) { return folder / upper; });
}

Status offerSavedFormat(const std::string& name) {
    FS_TRY(stem, stemOfSavedFormat(name));
    FS_TRY(sidecar, loadSidecar(stem));
    const Format* format = sidecar ? sidecar->options.format : nullptr;
    if (format == nullptr || !isTyped(*format) || !equalIgnoringCase(format->name, name)) {
        return fail(ErrorCode::Corrupt, "{} does not define a format of that name.",
                    inQuotes(sidecarPathOf(stem).string()));
    }
    offerByName(*format);
    return {};
}

} // namespace

std::vector<std::string> loadSavedFormats() {
    std::vector<std::string> problems;
    for (const std::string& name : sidecarStemsIn(configFolder("formats").value_or(Path()))) {
        if (const Status offered = offerSavedFormat(name); !offered) {
            problems.push_back(
                fmt::format("The saved format {} is left out. {}", inQuotes(name), offered.error().message));
        }
    }
    return problems;
}

Result<const Format*> saveFormat(const std::string& name, std::string_view notation) {
    FS_TRY(stem, stemOfSavedFormat(name));
    if (const Result<const Format*> taken = findFormat(name); taken && !isTyped(**taken)) {
        return fail(ErrorCode::BadArgument, "{} already means {}. Choose another name.", inQuotes(name),
                    (*taken)->name);
    }
    FS_TRY(format, typedFormat(notation, name));
    FS_CHECK(saveInConfigFolder(stem, {.format = format}));
    offerByName(*format);
    return format;
}

Status deleteSavedFormat(const std::string& name) {
    FS_TRY(stem, stemOfSavedFormat(name));
    FS_TRY(existed, removeFromConfigFolder(stem));
    if (!existed) {
        return fail(ErrorCode::NotFound, "There is no saved format {}. `framescope formats` lists them last.",
                    inQuotes(name));
    }
    withdrawName(name);
    return {};
}

} // namespace framescope
