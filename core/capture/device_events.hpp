#pragma once

#include "core/capture/device_io.hpp"

namespace framescope {

struct DeviceEvents {
    bool sourceChanged = false;
    bool controlsChanged = false;

    void add(DeviceEvents more) {
        sourceChanged = sourceChanged || more.sourceChanged;
        controlsChanged = controlsChanged || more.controlsChanged;
    }
};

/// Takes all pending events.
DeviceEvents takeEvents(DeviceIo& io);

} // namespace framescope
