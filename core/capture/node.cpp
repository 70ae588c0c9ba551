#include "core/capture/node.hpp"

#include "core/base/text.hpp"

#include <linux/videodev2.h>

#include <algorithm>

namespace framescope {

Error Node::error(std::string_view step, int errorNumber) const {
    // Pipeline drivers also give ENODEV for a missing link. A node that is really gone gives it for every request.
    v4l2_capability capability{};
    const bool isGone =
        errorNumber == ENODEV && (m_role != NodeRole::InPipeline || ask(VIDIOC_QUERYCAP, capability) == ENODEV);
    return isGone ? disconnection(m_path) : deviceError(m_path, step, errorNumber, m_role);
}

std::string rawDriverText(std::span<const char> field) {
    return {field.begin(), std::ranges::find(field, 0)};
}

std::string driverText(std::span<const std::uint8_t> field) {
    return printable(std::string(field.begin(), std::ranges::find(field, 0)));
}

Size sizeFromDriver(std::uint32_t width, std::uint32_t height) {
    const auto side = [](std::uint32_t length) {
        return static_cast<int>(std::min<std::int64_t>(length, maxSide + 1));
    };
    return {side(width), side(height)};
}

DeviceEvents takeEvents(const Node& node) {
    DeviceEvents events;
    v4l2_event event{};
    while (node.ask(VIDIOC_DQEVENT, event) == 0) {
        if (event.type == V4L2_EVENT_CTRL) {
            events.controlsChanged = true;
        } else if (event.type == V4L2_EVENT_SOURCE_CHANGE &&
                   (event.u.src_change.changes & V4L2_EVENT_SRC_CH_RESOLUTION) != 0) {
            events.sourceChanged = true;
        }
    }
    return events;
}

} // namespace framescope
