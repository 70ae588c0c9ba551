#pragma once

#include "core/capture/device_format.hpp"
#include "core/store/sidecar.hpp"

namespace framescope {

/// The sidecar of a recording that starts now. `overrides` is what the user said of the colours.
Sidecar describeCapture(const Device& device, const DeviceFormat& format, const Colorimetry& overrides);

} // namespace framescope
