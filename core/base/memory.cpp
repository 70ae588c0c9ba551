#include "core/base/memory.hpp"

#include "core/base/file_error.hpp"
#include "core/base/text.hpp"

#include <fstream>
#include <limits>

namespace framescope {
namespace {

/// The number that follows a word in one of the kernel's files, or with no word the file's first.
std::optional<std::int64_t> numberInKernelFile(const std::string& path, std::string_view key = {}) {
    std::ifstream file(path);
    std::string word;
    while (!key.empty() && file >> word && word != key) {
    }
    return file >> word ? parseInteger(word) : std::nullopt;
}

} // namespace

std::int64_t spareMemory() {
    constexpr std::int64_t assumedKibibytes = 512 << 10;
    std::int64_t available = numberInKernelFile("/proc/meminfo", "MemAvailable:").value_or(assumedKibibytes) * 1024;
    // The line is "0::/path". The file says "max" where there is no limit.
    std::ifstream groups("/proc/self/cgroup");
    for (std::string line; std::getline(groups, line);) {
        // Any group above this one may have the limit.
        for (Path group = line.substr(line.rfind(':') + 1); !group.empty();
             group = group.has_relative_path() ? group.parent_path() : Path()) {
            const std::string folder = "/sys/fs/cgroup" + group.string();
            if (const std::optional<std::int64_t> limit = numberInKernelFile(folder + "/memory.max")) {
                available =
                    std::min(available, *limit - numberInKernelFile(folder + "/memory.stat", "anon").value_or(0));
            }
        }
    }
    // A 32-bit process runs out of addresses first.
    return std::min<std::int64_t>(available, std::numeric_limits<std::ptrdiff_t>::max()) / 2;
}

} // namespace framescope
