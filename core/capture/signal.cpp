#include "core/capture/signal.hpp"

#include "core/base/text.hpp"
#include "core/input/remote_address.hpp"

#include <linux/videodev2.h>

namespace framescope {
namespace {

/// Asking for no blocks returns how many there are.
bool lacksEdid(const Node& node, int input) {
    v4l2_edid edid{.pad = static_cast<std::uint32_t>(input)};
    const int problem = node.ask(VIDIOC_G_EDID, edid);
    return (problem == 0 && edid.blocks == 0) || problem == ENODATA;
}

struct SignalTrouble {
    std::string cause;
    std::string cure;
};

/// What an errno from VIDIOC_QUERY_DV_TIMINGS means. Empty if it says nothing about the signal.
std::optional<SignalTrouble> signalTroubleOf(const Node& node, int input, int errorNumber) {
    if (errorNumber == ENOLINK && lacksEdid(node, input)) {
        return SignalTrouble{"no signal and no EDID",
                             fmt::format("An HDMI source sends nothing until it can read one. Load one with "
                                         "`v4l2-ctl -d {} --set-edid=pad={},type=hdmi`",
                                         shellWord(pathOnItsMachine(node.path())), input)};
    }
    switch (errorNumber) {
    case ENOLINK:
        return SignalTrouble{"no signal", "Check the cable and that the source is on, or choose another input"};
    case ENOLCK: return SignalTrouble{"an unstable signal", "Check the cable, or wait for the source to settle"};
    case ERANGE: return SignalTrouble{"a signal out of its range", "Set the source to a lower resolution or rate"};
    default: return std::nullopt;
    }
}

DetectedSignal querySignal(const Node& node, int input, v4l2_dv_timings& detected) {
    DetectedSignal signal;
    v4l2_dv_timings current{};
    if (node.ask(VIDIOC_G_DV_TIMINGS, current) == 0) {
        signal.timingsInForce = describeTimings(current);
    }
    if (const int problem = node.ask(VIDIOC_QUERY_DV_TIMINGS, detected)) {
        if (const std::optional<SignalTrouble> trouble = signalTroubleOf(node, input, problem)) {
            signal.trouble = {ErrorCode::NoSignal, fmt::format("{} has {} on this input. {}.", inQuotes(node.path()),
                                                               trouble->cause, trouble->cure)};
            signal.troubleInShort = trouble->cause;
        }
        return signal;
    }
    signal.timings = describeTimings(detected);
    signal.size = sizeFromDriver(detected.bt.width, detected.bt.height);
    return signal;
}

} // namespace

std::string describeTimings(const v4l2_dv_timings& timings) {
    const v4l2_bt_timings bt = timings.bt;
    const double frameClocks = static_cast<double>(V4L2_DV_BT_FRAME_WIDTH(&bt)) * V4L2_DV_BT_FRAME_HEIGHT(&bt);
    const bool isInterlaced = bt.interlaced != 0;
    const double rate = frameClocks > 0 ? static_cast<double>(bt.pixelclock) / frameClocks : 0;
    return fmt::format("{}x{}{}{:.4g}", std::uint32_t{bt.width}, std::uint32_t{bt.height}, isInterlaced ? 'i' : 'p',
                       isInterlaced ? 2 * rate : rate);
}

DetectedSignal detectSignal(const Node& node, int input) {
    v4l2_dv_timings detected{};
    return querySignal(node, input, detected);
}

Result<std::string> followDvTimings(const Node& node, int input) {
    v4l2_dv_timings detected{};
    const DetectedSignal signal = querySignal(node, input, detected);
    if (signal.trouble) {
        return fail(*signal.trouble);
    }
    if (!signal.isNew()) {
        return signal.timingsInForce;
    }
    FS_CHECK(node.require(VIDIOC_S_DV_TIMINGS, "VIDIOC_S_DV_TIMINGS", detected));
    return signal.timings;
}

Result<std::string> followStandard(const Node& node) {
    v4l2_std_id current = 0;
    v4l2_std_id detected = 0;
    node.ask(VIDIOC_G_STD, current);
    const int problem = node.ask(VIDIOC_QUERYSTD, detected);
    if (problem == 0 && detected != V4L2_STD_UNKNOWN && (detected & current) == 0) {
        FS_CHECK(node.require(VIDIOC_S_STD, "VIDIOC_S_STD", detected));
        current = detected;
    }
    return (current & V4L2_STD_525_60) != 0 ? "525 lines, 60 Hz" : "625 lines, 50 Hz";
}

void watchSource(const Node& node, int input) {
    v4l2_event_subscription subscription{.type = V4L2_EVENT_SOURCE_CHANGE, .id = static_cast<std::uint32_t>(input)};
    node.ask(VIDIOC_SUBSCRIBE_EVENT, subscription);
}

} // namespace framescope
