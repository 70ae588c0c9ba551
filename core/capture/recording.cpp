#include "core/capture/recording.hpp"

#include "core/capture/controls.hpp"
#include "core/capture/offers.hpp"

namespace framescope {

Sidecar describeCapture(const Device& device, const DeviceFormat& format, const Colorimetry& overrides) {
    const DeviceInfo& info = device.info();
    const std::optional<InputOffer> input = currentInput(device);
    Sidecar sidecar{.options = format.options(),
                    .fourcc = format.fourcc,
                    .framesPerSecond = format.framesPerSecond,
                    .device = DeviceRecord{.path = info.path,
                                           .card = info.card,
                                           .driver = info.driver,
                                           .bus = info.bus,
                                           .input = input ? input->name : "",
                                           .field = std::string(choiceFor(fieldChoices, format.field).word)}};
    sidecar.options.colorimetry = overrides.over(format.colorimetry);
    for (const Control& control : listControls(device)) {
        if (control.value) {
            sidecar.controls[control.name] = *control.value;
        }
    }
    return sidecar;
}

} // namespace framescope
