#include "core/capture/device_events.hpp"

#include <linux/videodev2.h>

namespace framescope {

DeviceEvents takeEvents(DeviceIo& io) {
    // A faulty driver may never run out of them. Any that are left wait for the next call.
    constexpr int mostEvents = 1024;
    DeviceEvents events;
    v4l2_event event{};
    for (int count = 0; count < mostEvents && io.control(VIDIOC_DQEVENT, &event) == 0; ++count) {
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
