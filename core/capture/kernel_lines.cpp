#include "core/capture/kernel_lines.hpp"

#include "core/base/text.hpp"

#include <linux/videodev2.h>

#include <algorithm>

namespace framescope {
namespace {

// The kernel writes these around whatever a driver says of its status.
constexpr std::string_view statusLogStart = "START STATUS";
constexpr std::string_view statusLogEnd = "END STATUS";

Result<std::vector<KernelLine>> kernelLogOf(const MachinePtr& machine) {
    if (!machine) {
        return fail(ErrorCode::Unsupported, "The kernel log cannot be read.");
    }
    return machine->kernelLog();
}

std::string withTime(const KernelLine& line) {
    return fmt::format("[{:12.6f}] {}", std::chrono::duration<double>(line.time).count(), printable(line.text));
}

} // namespace

std::vector<std::string> wordsOfFailedProbes() {
    return {"chip id", "failed with error"};
}

Result<std::vector<std::string>> kernelLinesNaming(const MachinePtr& machine, std::vector<std::string> names,
                                                   std::size_t most) {
    FS_TRY(log, kernelLogOf(machine));
    constexpr std::size_t shortestName = 3;
    std::erase_if(names, [](const std::string& name) { return name.size() < shortestName; });
    std::ranges::transform(names, names.begin(), &upperCase);
    std::vector<std::string> lines;
    bool isInStatusLog = false;
    for (const KernelLine& line : log) {
        const std::string text = upperCase(line.text);
        const auto isInText = [&](std::string_view part) { return text.find(part) != std::string::npos; };
        isInStatusLog = isInStatusLog || isInText(statusLogStart);
        if (!isInStatusLog && std::ranges::any_of(names, isInText)) {
            lines.push_back(withTime(line));
        }
        isInStatusLog = isInStatusLog && !isInText(statusLogEnd);
    }
    lines.erase(lines.begin(), lines.end() - static_cast<std::ptrdiff_t>(std::min(most, lines.size())));
    return lines;
}

Result<std::vector<std::string>> statusLogOf(const MachinePtr& machine, const std::vector<const Node*>& nodes) {
    FS_TRY(before, kernelLogOf(machine));
    const std::int64_t lastSeen = before.empty() ? -1 : before.back().sequence;
    for (const Node* node : nodes) {
        node->io().control(VIDIOC_LOG_STATUS, nullptr);
    }
    FS_TRY(after, kernelLogOf(machine));
    std::vector<std::string> lines;
    for (const KernelLine& line : after) {
        const bool isMark =
            line.text.find(statusLogStart) != std::string::npos || line.text.find(statusLogEnd) != std::string::npos;
        if (line.sequence > lastSeen && !isMark) {
            lines.push_back(printable(line.text));
        }
    }
    return lines;
}

} // namespace framescope
