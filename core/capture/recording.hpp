#pragma once

#include "core/capture/camera.hpp"
#include "core/store/sidecar.hpp"

namespace framescope {

/// The sidecar of a recording that starts now. `overrides` is what the user said of the colours.
Sidecar describeCapture(const Camera& camera, const DeviceFormat& format, const ControlList& controls,
                        const Colorimetry& overrides);

} // namespace framescope
