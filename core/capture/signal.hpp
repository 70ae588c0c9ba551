// The signal of an HDMI or analogue input. The same requests work on a video node and on a receiver's sub-device.
#pragma once

#include "core/capture/node.hpp"
#include "core/format/layout.hpp"

#include <optional>

struct v4l2_dv_timings; // NOLINT(readability-identifier-naming)

namespace framescope {

/// "1920x1080p60".
std::string describeTimings(const v4l2_dv_timings& timings);

struct DetectedSignal {
    std::string timings; ///< Empty if none is detected.
    Size size;
    std::string timingsInForce;
    std::optional<Error> trouble;
    std::string troubleInShort; ///< Such as "no signal".

    [[nodiscard]] bool isNew() const { return !timings.empty() && timings != timingsInForce; }
};

/// All empty for a node that has no digital video input. `input` is the input's index, or the sub-device's pad.
DetectedSignal detectSignal(const Node& node, int input = 0);

/// Drivers report a new signal but never switch to it themselves. These two do, and return what is then in force.
Result<std::string> followDvTimings(const Node& node, int input = 0);
Result<std::string> followStandard(const Node& node);

void watchSource(const Node& node, int input = 0);

} // namespace framescope
