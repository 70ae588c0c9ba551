#include "core/capture/kernel_lines.hpp"

#include "core/base/text.hpp"

#include <linux/videodev2.h>

#include <algorithm>

namespace framescope {
namespace {

Result<std::vector<KernelLine>> kernelLogOf(const Camera& camera) {
    const MachinePtr& machine = camera.device().machine();
    if (!machine) {
        return fail(ErrorCode::Unsupported, "The kernel log cannot be read.");
    }
    return machine->kernelLog();
}

std::string withTime(const KernelLine& line) {
    return fmt::format("[{:12.6f}] {}", std::chrono::duration<double>(line.time).count(), printable(line.text));
}

/// The words by which the kernel may name the camera, in capitals.
std::vector<std::string> kernelNamesOf(const Camera& camera) {
    const DeviceInfo& info = camera.device().info();
    // "platform:1f00110000.csi" is "1f00110000.csi" there.
    std::vector<std::string> names = {info.driver, info.bus.substr(info.bus.find(':') + 1)};
    if (const Pipeline* pipeline = camera.pipeline()) {
        names.push_back(pipeline->graph().driver);
        for (const ControlOwner& owner : pipeline->subDevices()) {
            names.push_back(owner.entity);
        }
        // A sensor that did not probe is in no graph, so it can be known only by what is said of it.
        if (!pipeline->route()) {
            names.insert(names.end(), {"chip id", "failed with error"});
        }
    }
    constexpr std::size_t shortestName = 3;
    std::erase_if(names, [](const std::string& name) { return name.size() < shortestName; });
    std::ranges::transform(names, names.begin(), &upperCase);
    return names;
}

} // namespace

Result<std::vector<std::string>> kernelLinesAbout(const Camera& camera, std::size_t most) {
    FS_TRY(log, kernelLogOf(camera));
    const std::vector<std::string> names = kernelNamesOf(camera);
    std::vector<std::string> lines;
    bool isInStatusLog = false;
    for (const KernelLine& line : log) {
        const std::string text = upperCase(line.text);
        const auto isInText = [&](std::string_view part) { return text.find(part) != std::string::npos; };
        isInStatusLog = isInStatusLog || isInText("START STATUS");
        if (!isInStatusLog && std::ranges::any_of(names, isInText)) {
            lines.push_back(withTime(line));
        }
        isInStatusLog = isInStatusLog && !isInText("END STATUS");
    }
    lines.erase(lines.begin(), lines.end() - static_cast<std::ptrdiff_t>(std::min(most, lines.size())));
    return lines;
}

Result<std::vector<std::string>> statusLogOf(const Camera& camera) {
    FS_TRY(before, kernelLogOf(camera));
    const std::int64_t lastSeen = before.empty() ? -1 : before.back().sequence;
    for (const ControlOwner& owner :
         camera.pipeline() != nullptr ? camera.pipeline()->subDevices() : std::vector<ControlOwner>()) {
        if (owner.node) {
            (*owner.node)->io().control(VIDIOC_LOG_STATUS, nullptr);
        }
    }
    camera.device().io().control(VIDIOC_LOG_STATUS, nullptr);
    FS_TRY(after, kernelLogOf(camera));
    std::vector<std::string> lines;
    for (const KernelLine& line : after) {
        // The kernel writes these two around whatever the driver says, which is often nothing.
        const bool isFrame =
            line.text.find("START STATUS") != std::string::npos || line.text.find("END STATUS") != std::string::npos;
        if (line.sequence > lastSeen && !isFrame) {
            lines.push_back(printable(line.text));
        }
    }
    return lines;
}

} // namespace framescope
