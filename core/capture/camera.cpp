#include "core/capture/camera.hpp"

#include "core/base/text.hpp"

#include <algorithm>

namespace framescope {
namespace {

bool modeHas(const RouteMode& mode, std::uint32_t fourcc) {
    return std::ranges::count(mode.fourccs, fourcc) != 0;
}

/// Some video nodes show their sub-devices' controls as their own. Such a control is one and the same.
void dropInherited(std::vector<Control>& controls, const ControlList& ofNode) {
    std::erase_if(controls, [&](const Control& control) {
        const Control* twin = ofNode.find("", control.id);
        return control.type != Control::Type::Heading && twin != nullptr && *twin == control;
    });
}

} // namespace

Result<std::unique_ptr<Camera>> Camera::of(Device device, const CameraChoices& choices) {
    std::unique_ptr<Camera> camera(new Camera(std::move(device)));
    const DeviceInfo& info = camera->m_device.info();
    Result<std::unique_ptr<Pipeline>> pipeline = Pipeline::behind(camera->m_device, choices);
    if (pipeline && *pipeline) {
        camera->m_pipeline = std::move(*pipeline);
        return camera;
    }
    if (!choices.sensor.empty()) {
        FS_CHECK(pipeline);
        return fail(ErrorCode::BadArgument, "{} has no pipeline with sensors to choose from. Leave --sensor out.",
                    inQuotes(info.path));
    }
    // Another tool may have set it up, so it is still worth a start.
    if (info.usesMediaController) {
        camera->m_pipelineTrouble =
            fmt::format("The pipeline behind {} can be neither checked nor set up. {}", inQuotes(info.path),
                        pipeline ? "No /dev/media node has it." : pipeline.error().message);
    }
    return camera;
}

std::string Camera::sensorName() const {
    if (!m_pipeline || !m_pipeline->route()) {
        return {};
    }
    return printable(m_pipeline->graph().entities[m_pipeline->route()->sensor()].name);
}

const std::vector<RouteMode>* Camera::modes() const {
    return m_pipeline && !m_pipeline->modes().empty() ? &m_pipeline->modes() : nullptr;
}

std::vector<FormatOffer> Camera::formats() const {
    std::vector<FormatOffer> formats = offeredFormats(m_device);
    if (const std::vector<RouteMode>* all = modes()) {
        std::erase_if(formats, [&](const FormatOffer& offer) {
            return std::ranges::none_of(*all, [&](const RouteMode& mode) { return modeHas(mode, offer.fourcc); });
        });
    }
    return formats;
}

SizeOffer Camera::sizes(std::uint32_t fourcc) const {
    const std::vector<RouteMode>* all = modes();
    if (all == nullptr) {
        return offeredSizes(m_device, fourcc);
    }
    SizeOffer offer;
    for (const RouteMode& mode : *all) {
        if (!modeHas(mode, fourcc)) {
            continue;
        }
        if (mode.sizes.range) {
            return mode.sizes;
        }
        std::ranges::copy_if(mode.sizes.sizes, std::back_inserter(offer.sizes),
                             [&](Size size) { return std::ranges::count(offer.sizes, size) == 0; });
    }
    return offer;
}

RateOffer Camera::rates(std::uint32_t fourcc, Size size) const {
    const std::optional<SensorRate> sensor = m_device.info().usesMediaController ? sensorRate() : std::nullopt;
    if (!sensor) {
        return offeredRates(m_device, fourcc, size);
    }
    // A sensor tells the limits of its blanking only for the mode that it is in.
    const Result<DeviceFormat> now = currentFormat(m_device);
    return now && now->fourcc == fourcc && now->size == size ? sensor->offer() : RateOffer();
}

Result<DeviceFormat> Camera::format() const {
    FS_TRY(format, currentFormat(m_device));
    if (const std::optional<SensorRate> sensor = format.framesPerSecond ? std::nullopt : sensorRate()) {
        format.framesPerSecond = sensor->nominal();
    }
    return format;
}

std::optional<SensorRate> Camera::sensorRate() const {
    return m_pipeline ? m_pipeline->sensorRate() : std::nullopt;
}

std::optional<double> Camera::predictedRate() const {
    const std::optional<SensorRate> sensor = sensorRate();
    return sensor ? sensor->predicted() : std::nullopt;
}

std::vector<ControlOwner> Camera::subDevices() const {
    return m_pipeline ? m_pipeline->subDevices() : std::vector<ControlOwner>();
}

ControlList Camera::controls() const {
    const ControlList own = listControls(m_device);
    ControlList all;
    const auto append = [&](const ControlList& list) {
        all.controls.insert(all.controls.end(), list.controls.begin(), list.controls.end());
        all.warnings.insert(all.warnings.end(), list.warnings.begin(), list.warnings.end());
    };
    for (const ControlOwner& owner : subDevices()) {
        if (!owner.node) {
            all.warnings.push_back(
                fmt::format("The controls of {} are left out. {}", inQuotes(owner.entity), owner.node.error().message));
            continue;
        }
        ControlList list = listControls(**owner.node);
        dropInherited(list.controls, own);
        // The entity is the heading, and a sub-device has too few controls to need more.
        std::erase_if(list.controls, [](const Control& control) { return control.type == Control::Type::Heading; });
        for (Control& control : list.controls) {
            control.entity = owner.entity;
        }
        append(list);
    }
    append(own);
    return all;
}

Result<const Node*> Camera::ownerOf(const Control& control) const {
    if (control.entity.empty()) {
        return &m_device;
    }
    const std::vector<ControlOwner> owners = subDevices();
    const auto owner = std::ranges::find(owners, control.entity, &ControlOwner::entity);
    if (owner == owners.end()) {
        return fail(ErrorCode::NotFound, "{} is no longer on the camera's route.", inQuotes(control.entity));
    }
    return owner->node;
}

Status Camera::setControl(const Control& control, const ControlValue& value) const {
    FS_TRY(node, ownerOf(control));
    return framescope::setControl(*node, control, value);
}

void Camera::watchControls(const ControlList& list) const {
    std::map<const Node*, std::vector<std::uint32_t>> idsByNode;
    for (const Control& control : list.controls) {
        if (const Result<const Node*> node = ownerOf(control)) {
            idsByNode[*node].push_back(control.id);
        }
    }
    for (const auto& [node, ids] : idsByNode) {
        framescope::watchControls(*node, ids);
    }
}

DeviceEvents Camera::takeSubDeviceEvents() const {
    DeviceEvents events;
    for (const ControlOwner& owner : subDevices()) {
        if (owner.node) {
            events.add(takeEvents((*owner.node)->io()));
        }
    }
    return events;
}

} // namespace framescope
