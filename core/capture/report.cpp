#include "core/capture/report.hpp"

#include "core/base/text.hpp"
#include "core/capture/kernel_lines.hpp"
#include "core/capture/signal.hpp"
#include "core/capture/silence_causes.hpp"

#include <linux/videodev2.h>

namespace framescope {
namespace {

using Lines = std::vector<std::string>;

Result<Lines> kernelLinesAbout(const Camera& camera, std::size_t most) {
    const DeviceInfo& info = camera.device().info();
    // "platform:1f00110000.csi" is "1f00110000.csi" there.
    Lines names = {info.driver, info.bus.substr(info.bus.find(':') + 1)};
    if (const Pipeline* pipeline = camera.pipeline()) {
        names.push_back(pipeline->graph().driver);
        std::ranges::transform(pipeline->subDevices(), std::back_inserter(names), &ControlOwner::entity);
        if (!pipeline->route()) {
            std::ranges::move(wordsOfFailedProbes(), std::back_inserter(names));
        }
    }
    return kernelLinesNaming(camera.device().machine(), names, most);
}

Result<Lines> statusLinesOf(const Camera& camera) {
    std::vector<const Node*> nodes;
    for (const ControlOwner& owner : camera.subDevices()) {
        if (owner.node) {
            nodes.push_back(*owner.node);
        }
    }
    nodes.push_back(&camera.device());
    return statusLogOf(camera.device().machine(), nodes);
}

Lines deviceLines(const Camera& camera) {
    const DeviceInfo& info = camera.device().info();
    Lines lines = {fmt::format("{}: {} ({}, {})", printable(info.path), info.card, info.driver, info.bus)};
    if (const MachinePtr& machine = camera.device().machine()) {
        lines.push_back(machine->system());
    }
    const Result<DeviceFormat> format = camera.format();
    lines.push_back(format ? fmt::format("Set to {}, {} bytes a frame", format->summary(), format->frameBytes)
                           : format.error().message);
    return lines;
}

Lines attemptLines(const Attempt& attempt) {
    if (attempt.failure) {
        return {attempt.failure->message};
    }
    Lines lines = {attempt.health.summary()};
    if (!attempt.damage.empty()) {
        lines.push_back(attempt.damage);
    }
    if (attempt.silentSeconds) {
        lines.push_back(
            fmt::format("The stream started, but no frame has come for {:g} seconds.", *attempt.silentSeconds));
    }
    return lines;
}

/// A menu shows its item, which for the link frequency is the frequency.
std::string shownValueOf(const Control& control) {
    const auto item = std::ranges::find(control.menu, control.number(), &Control::MenuItem::value);
    return item != control.menu.end() ? item->label : controlValueText(control.value.value());
}

Lines sensorLines(const Camera& camera, const ControlList& list) {
    const std::string sensor = camera.sensorName();
    if (sensor.empty()) {
        return {};
    }
    const Pipeline& pipeline = *camera.pipeline();
    const std::string mode = pipeline.graph().formatText(pipeline.route()->hops.front().source);
    Lines lines = {fmt::format("{}: {}", sensor, mode.empty() ? "its mode cannot be read" : mode)};
    Lines unknown;
    for (const auto& [id, name, unit] : {std::tuple{V4L2_CID_LINK_FREQ, "Link frequency", "Hz"},
                                         {V4L2_CID_PIXEL_RATE, "Pixel rate", "pixels a second"},
                                         {V4L2_CID_HBLANK, "Horizontal blanking", "pixels"},
                                         {V4L2_CID_VBLANK, "Vertical blanking", "lines"}}) {
        const Control* ofSensor = list.find(sensor, id);
        const Control* control = ofSensor != nullptr ? ofSensor : list.find("", id);
        if (control != nullptr && control->value) {
            lines.push_back(fmt::format("{}: {} {}", name, shownValueOf(*control), unit));
        } else {
            unknown.emplace_back(name);
        }
    }
    if (!unknown.empty()) {
        lines.push_back("The driver does not tell: " + joined(unknown, ", "));
    }
    if (const std::optional<double> rate = camera.predictedRate()) {
        lines.push_back(fmt::format("These predict {:.4g} frames a second.", *rate));
    }
    return lines;
}

Lines inputLines(const Camera& camera) {
    Lines lines;
    const std::optional<InputOffer> input = currentInput(camera.device());
    if (input) {
        const std::string trouble = inputTrouble(*input);
        lines.push_back(fmt::format("{} ({}): status {:#x}, {}", input->index, input->name, input->status,
                                    trouble.empty() ? "no fault is flagged" : trouble));
    }
    const Node* receiver = camera.pipeline() != nullptr ? camera.pipeline()->sensor() : nullptr;
    const DetectedSignal signal =
        receiver != nullptr ? detectSignal(*receiver) : detectSignal(camera.device(), input ? input->index : 0);
    if (signal.trouble) {
        lines.push_back(signal.trouble->message);
    } else if (!signal.timings.empty()) {
        lines.push_back(fmt::format("It detects {}, and is set to {}.", signal.timings, signal.timingsInForce));
    }
    return lines;
}

Lines controlLines(const ControlList& list) {
    Lines lines = list.warnings;
    for (const Control& control : list.controls) {
        if (control.value && control.type != Control::Type::Heading) {
            lines.push_back(fmt::format("{}{}={}", control.entity.empty() ? "" : control.entity + ":", control.name,
                                        controlValueText(*control.value)));
        }
    }
    return lines;
}

Lines orWhyNot(const Result<Lines>& lines, std::string_view ifEmpty) {
    if (!lines) {
        return {lines.error().message};
    }
    return lines->empty() ? Lines{std::string(ifEmpty)} : *lines;
}

} // namespace

std::string ReportSection::text() const {
    std::string text = title;
    for (const std::string& line : lines) {
        text += line.empty() ? "\n" : "\n  " + line;
    }
    return text;
}

std::string CameraReport::text() const {
    Lines parts(sections.size());
    std::ranges::transform(sections, parts.begin(), &ReportSection::text);
    if (pipeline) {
        constexpr std::ptrdiff_t afterDeviceAndStream = 2;
        parts.insert(parts.begin() + std::min(afterDeviceAndStream, std::ssize(parts)),
                     ReportSection{"Pipeline", pipeline->lines()}.text());
    }
    ReportSection numbered{.title = "Likely causes, in order"};
    for (const std::string& cause : causes) {
        numbered.lines.push_back(fmt::format("{}. {}", numbered.lines.size() + 1, cause));
    }
    if (!causes.empty()) {
        parts.push_back(numbered.text());
    }
    return joined(parts, "\n\n");
}

CameraReport reportOn(const Camera& camera, const Attempt& attempt) {
    constexpr std::size_t mostKernelLines = 30;
    const Result<Lines> kernel = kernelLinesAbout(camera, mostKernelLines);
    const ControlList controls = camera.controls();
    CameraReport report;
    Lines pipelineLines;
    if (camera.pipeline() != nullptr) {
        const Result<PipelineReview> review = camera.pipeline()->review();
        report.pipeline = review ? std::optional(*review) : std::nullopt;
        pipelineLines = review ? Lines() : Lines{review.error().message};
    } else if (!camera.pipelineTrouble().empty()) {
        pipelineLines = {camera.pipelineTrouble()};
    }
    if (attempt.failure || attempt.silentSeconds || attempt.health.unwritten > 0) {
        report.causes = likelyCauses({&camera, &attempt, &report.pipeline, &controls, kernel.value_or(Lines())});
    }
    report.sections = {{"Device", deviceLines(camera)},
                       {"Stream", attemptLines(attempt)},
                       {"Pipeline", pipelineLines},
                       {"Changed at the start", attempt.changes},
                       {"Sensor", sensorLines(camera, controls)},
                       {"Input", inputLines(camera)},
                       {"Controls", controlLines(controls)},
                       {"Status log of the drivers", orWhyNot(statusLinesOf(camera), "They wrote none.")},
                       {"Kernel log", orWhyNot(kernel, "No line names this device.")}};
    std::erase_if(report.sections, [](const ReportSection& section) { return section.lines.empty(); });
    return report;
}

Error explainRefusal(const Camera& camera, Error refusal) {
    const Pipeline* pipeline = camera.pipeline();
    if (pipeline == nullptr || refusal.code == ErrorCode::Disconnected) {
        return refusal;
    }
    if (const Status idle = pipeline->checkIdle(); !idle && idle.error().code == ErrorCode::Busy) {
        return idle.error();
    }
    const Result<PipelineReview> review = pipeline->review();
    Lines sentences = {refusal.message};
    for (const PipelineProblem& problem : review ? review->problems : std::vector<PipelineProblem>()) {
        sentences.push_back(problem.message);
    }
    const std::string path = shellWord(camera.device().path());
    if (review && !review->commands.empty()) {
        sentences.push_back(fmt::format("`framescope pipeline {}` prints the commands that mend it.", path));
    } else {
        if (review && review->problems.empty()) {
            sentences.emplace_back("Every link of its route was on and agreed.");
            for (const Route& route : review->routes) {
                std::ranges::move(unconnectedPadsOf(review->graph, route), std::back_inserter(sentences));
            }
        }
        const Lines last = kernelLinesAbout(camera, 1).value_or(Lines());
        if (!last.empty()) {
            sentences.push_back(fmt::format("The kernel's last line on it is {}.", inQuotes(last.front())));
        }
        sentences.push_back(fmt::format("`framescope report {}` says all that is known.", path));
    }
    return {refusal.code, joined(sentences, " ")};
}

} // namespace framescope
