#include "core/capture/remote/helper_files.hpp"

#include "core/base/text.hpp"

namespace framescope::remote {
namespace {

/// Empty for one that has no helper.
std::string_view architectureOf(std::string_view machineType) {
    if (machineType == "x86_64" || machineType == "amd64") {
        return "x86_64";
    }
    if (machineType == "aarch64" || machineType == "arm64") {
        return "aarch64";
    }
    // "armv7l" is little-endian, and "armv7b" is not.
    return machineType.starts_with("arm") && !machineType.ends_with('b') ? "arm" : "";
}

Result<Bytes> wholeFile(const Path& path) {
    FS_TRY(file, File::open(path));
    return file.read(0, file.size());
}

} // namespace

Path installationRoot() {
    std::error_code ignored;
    return std::filesystem::read_symlink("/proc/self/exe", ignored).parent_path().parent_path();
}

Path installedHelperFolder() {
    return installationRoot() / "libexec/framescope";
}

Result<HelperFile> loadHelper(const Path& folder, std::string_view machineType) {
    constexpr std::size_t checksumDigits = 64;
    const std::string_view architecture = architectureOf(machineType);
    if (architecture.empty()) {
        return fail(ErrorCode::Unsupported,
                    "Its processor is {}, and there are helpers only for x86-64, arm64 and 32-bit ARM.",
                    inQuotes(machineType));
    }
    const Path path = folder / fmt::format("framescope-helper-{}", architecture);
    Result<Bytes> bytes = wholeFile(path);
    const Result<Bytes> sum = wholeFile(path.string() + ".sha256");
    if (!bytes || !sum) {
        return fail(ErrorCode::NotFound,
                    "This framescope has no helper for {}. In a checkout, `./run helpers` builds all "
                    "three; the .deb and the portable archive hold them. {}",
                    architecture, (bytes ? sum : bytes).error().message);
    }
    const std::string checksum(textOf(*sum).substr(0, checksumDigits));
    if (checksum.size() != checksumDigits || checksum.find_first_not_of("0123456789abcdef") != std::string::npos) {
        return fail(ErrorCode::Corrupt, "The checksum beside {} is damaged. Install framescope again.",
                    inQuotes(path.string()));
    }
    return HelperFile{std::move(*bytes), checksum};
}

} // namespace framescope::remote
