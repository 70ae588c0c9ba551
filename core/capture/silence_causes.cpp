#include "core/capture/silence_causes.hpp"

#include "core/base/text.hpp"

#include <linux/videodev2.h>

#include <algorithm>

namespace framescope {
namespace {

using Causes = std::vector<std::string>;

void addKnownFaults(const Symptoms& symptoms, Causes& causes) {
    if (const std::optional<PipelineReview>& review = *symptoms.pipeline) {
        std::ranges::transform(review->problems, std::back_inserter(causes), &PipelineProblem::message);
        const std::string_view needy = habitsOf(review->graph.driver).entityThatNeedsParameters;
        const auto leavesIt = [&](const Hop& hop) {
            return !needy.empty() && review->graph.entityOf(hop.source.pad).name == needy;
        };
        if (!review->routes.empty() && std::ranges::any_of(review->routes.front().hops, leavesIt)) {
            causes.push_back(fmt::format("{} passes no frame until a program sends it parameters, as libcamera does. "
                                         "Capture from a node before it.",
                                         inQuotes(needy)));
        }
    }
    const std::optional<InputOffer> input = currentInput(symptoms.camera->device());
    if (input && !inputTrouble(*input).empty()) {
        causes.push_back(
            fmt::format("The input reports {}. Check the cable, and that the source is on.", inputTrouble(*input)));
    }
}

/// `words` are in capitals, with a bar between them.
bool hasOneOf(const std::string& line, std::string_view words) {
    const std::string upper = upperCase(line);
    return std::ranges::any_of(split(words, "|"),
                               [&](std::string_view word) { return upper.find(word) != std::string::npos; });
}

void addKernelHints(const Symptoms& symptoms, Causes& causes) {
    struct Hint {
        std::string_view subjects;
        std::string_view cause;
    };
    constexpr std::array<Hint, 4> hints = {{
        {"I2C|CHIP ID|-121|WRITE REG|READ REG",
         "The sensor may not answer on I2C. Check its supplies, its clock, its reset line and the cable."},
        {"CRC|ECC| SOT|LP-11|STOP STATE|STOPSTATE|PHY",
         "The CSI-2 link may be at fault. Check the number of lanes, the link frequency and the cable."},
        {"OVERFLOW|OVERRUN", "The receiver may not keep up. Try a smaller mode, or more horizontal blanking."},
        {"TIMEOUT|TIMED OUT", "The driver gave up waiting, so nothing that it expects arrives."},
    }};
    for (const Hint& hint : hints) {
        // A healthy driver names its I2C bus and its PHY too.
        const auto matches = [&](const std::string& line) {
            return hasOneOf(line, hint.subjects) &&
                   hasOneOf(line, "FAIL|ERR|TIMEOUT|TIMED OUT|MISMATCH|NACK|OVERFLOW|OVERRUN");
        };
        std::vector<std::string> found;
        std::ranges::copy_if(symptoms.kernelLines, std::back_inserter(found), matches);
        if (!found.empty()) {
            causes.push_back(fmt::format("{} The kernel said {}.", hint.cause, inQuotes(found.back())));
        }
    }
}

void addSigns(const Symptoms& symptoms, Causes& causes) {
    for (const Control& control : symptoms.controls->controls) {
        const bool isMode = control.type == Control::Type::Boolean || control.name.ends_with("mode");
        if (control.name.find("trigger") != std::string::npos && isMode && control.number().value_or(0) != 0) {
            causes.push_back(fmt::format("The control {} is on, so the sensor may be waiting for a trigger.",
                                         inQuotes(symptoms.controls->nameOf(control))));
        }
    }
    const std::optional<double> rate = symptoms.camera->predictedRate();
    if (rate && 1 / *rate >= symptoms.attempt->silentSeconds) {
        causes.push_back(
            fmt::format("With this blanking a frame takes {:.3g} seconds. Wait longer, or lower the vertical blanking.",
                        1 / *rate));
    }
    if (const std::int64_t empty = symptoms.attempt->health.emptyBuffers) {
        causes.push_back(
            fmt::format("The driver gave back {} with the error flag, so its receiver runs and gets no whole frame.",
                        counted(empty, "empty buffer")));
    }
}

void addUsualCauses(const Camera& camera, Causes& causes) {
    const DeviceInfo& info = camera.device().info();
    if (camera.device().habits().isLoopback) {
        causes.emplace_back("The program that writes to this v4l2loopback node has paused or stopped.");
    } else if (info.driver == "uvcvideo") {
        causes.emplace_back("Every frame may arrive damaged, which uvcvideo can drop without a word. Load it with "
                            "`nodrop=1` to see them.");
        causes.emplace_back(
            "The USB port may lack the bandwidth or the power. Try a smaller size, MJPEG, or a port without a hub.");
    } else if (!camera.sensorName().empty() || info.usesMediaController) {
        causes.emplace_back("The number of lanes or the link frequency in the device tree may not be those that the "
                            "sensor sends with.");
        causes.emplace_back("The sensor may not be sending, although it answers on I2C. Check its input clock, the "
                            "cable's data pairs, and any trigger or sync input.");
        causes.emplace_back("The sensor's registers may give another size, data type or virtual channel than its "
                            "driver states, so that the receiver drops every frame.");
    } else {
        causes.emplace_back("Nothing may reach the device. Check the sensor, its signal and its trigger.");
    }
}

} // namespace

std::string inputTrouble(const InputOffer& input) {
    std::vector<std::string> words;
    for (const auto& [flag, word] : {std::pair{V4L2_IN_ST_NO_POWER, "no power"},
                                     {V4L2_IN_ST_NO_SIGNAL, "no signal"},
                                     {V4L2_IN_ST_NO_H_LOCK, "no horizontal lock"},
                                     {V4L2_IN_ST_NO_V_LOCK, "no vertical lock"},
                                     {V4L2_IN_ST_NO_SYNC, "no sync"}}) {
        if ((input.status & flag) != 0) {
            words.emplace_back(word);
        }
    }
    return joined(words, ", ");
}

std::vector<std::string> likelyCauses(const Symptoms& symptoms) {
    Causes causes;
    addKnownFaults(symptoms, causes);
    addKernelHints(symptoms, causes);
    if (symptoms.attempt->health.unwritten > 0) {
        causes.emplace_back(
            "The source may send fewer lines or shorter ones than the node is set to, or the receiver may lose some.");
    }
    // A refusal has its own message, and the rest explains only a stream that runs.
    if (symptoms.attempt->silentSeconds) {
        addSigns(symptoms, causes);
        addUsualCauses(*symptoms.camera, causes);
    }
    return causes;
}

} // namespace framescope
