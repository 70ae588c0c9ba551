#include "core/capture/recording.hpp"

#include "core/capture/offers.hpp"

namespace framescope {
namespace {

std::optional<PipelineRecord> pipelineRecordOf(const Camera& camera) {
    const Pipeline* pipeline = camera.pipeline();
    if (pipeline == nullptr || !pipeline->route()) {
        return std::nullopt;
    }
    const MediaGraph& graph = pipeline->graph();
    PipelineRecord record{
        .driver = printable(graph.driver), .sensor = camera.sensorName(), .predictedRate = camera.predictedRate()};
    for (const Hop& hop : pipeline->route()->hops) {
        for (const StreamId id : {hop.source, hop.sink}) {
            const Entity& entity = graph.entityOf(id.pad);
            PadRecord& pad = record.route.emplace_back(
                PadRecord{.entity = printable(entity.name), .pad = id.pad.pad, .stream = id.stream});
            if (const PadFormat* format = graph.format(id)) {
                pad.code = graph.codeName(id);
                pad.size = format->size;
            }
        }
    }
    return record;
}

} // namespace

Sidecar describeCapture(const Camera& camera, const DeviceFormat& format, const ControlList& controls,
                        const Colorimetry& overrides) {
    const Device& device = camera.device();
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
    sidecar.pipeline = pipelineRecordOf(camera);
    for (const Control& control : controls.controls) {
        if (control.value) {
            sidecar.controls[controls.nameOf(control)] = *control.value;
        }
    }
    return sidecar;
}

} // namespace framescope
