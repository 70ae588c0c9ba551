#include "app/camera_options.hpp"
#include "app/command.hpp"
#include "app/format_json.hpp"
#include "core/capture/camera.hpp"
#include "core/capture/camera_list.hpp"
#include "core/capture/remote/connections.hpp"
#include "core/input/remote_address.hpp"

namespace framescope::app {
namespace {

struct DevicesArguments {
    std::vector<std::string> paths;
    std::string sensor;
    bool controls = false;
    bool json = false;
};

constexpr std::array<Choice<Control::Type>, 7> controlTypeChoices = {{
    {Control::Type::Integer, "integer", ""},
    {Control::Type::Boolean, "boolean", ""},
    {Control::Type::Menu, "menu", ""},
    {Control::Type::Button, "button", ""},
    {Control::Type::Bitmask, "bitmask", ""},
    {Control::Type::Text, "text", ""},
    {Control::Type::Compound, "compound", ""},
}};

Json sizeJson(Size size) {
    return {{"width", size.width}, {"height", size.height}};
}

Json offerJson(const Camera& camera, const FormatOffer& offer) {
    Json json = fourccJson(offer.name(), offer.fourcc);
    json["description"] = offer.description;
    json["readable"] = offer.format != nullptr;
    const SizeOffer sizes = camera.sizes(offer.fourcc);
    json["sizes"] = Json::array();
    for (const Size size : sizes.sizes) {
        const RateOffer rates = camera.rates(offer.fourcc, size);
        json["sizes"].push_back(sizeJson(size));
        json["sizes"].back()[rates.isRange ? "rate_range" : "rates"] = rates.rates;
    }
    if (const auto& range = sizes.range) {
        json["size_range"] = {{"smallest", sizeJson(range->smallest)},
                              {"largest", sizeJson(range->largest)},
                              {"step", sizeJson(range->step)}};
    }
    return json;
}

Json controlJson(const Control& control) {
    Json json = {{"name", control.name},
                 {"type", choiceFor(controlTypeChoices, control.type).word},
                 {"minimum", control.minimum},
                 {"maximum", control.maximum},
                 {"step", control.step},
                 {"default", control.defaultValue},
                 {"read_only", control.isReadOnly},
                 {"inactive", control.isInactive}};
    if (!control.entity.empty()) {
        json["entity"] = control.entity;
    }
    if (control.value) {
        json["value"] = std::visit([](const auto& held) { return Json(held); }, *control.value);
    }
    for (const Control::MenuItem& item : control.menu) {
        json["menu"].push_back({{"value", item.value}, {"label", item.label}});
    }
    return json;
}

std::vector<Control> controlsWithWarnings(const Camera& camera) {
    const ControlList list = camera.controls();
    std::ranges::for_each(list.warnings, &printWarning);
    return list.controls;
}

Json deviceJson(const Camera& camera, bool withControls) {
    const Device& device = camera.device();
    const DeviceInfo& info = device.info();
    Json json = {{"path", info.path},
                 {"card", info.card},
                 {"driver", info.driver},
                 {"bus", info.bus},
                 {"multi_planar", info.isMultiPlanar},
                 {"inputs", Json::array()},
                 {"formats", Json::array()}};
    const std::optional<InputOffer> current = currentInput(device);
    for (const InputOffer& input : offeredInputs(device)) {
        json["inputs"].push_back({{"index", input.index}, {"name", input.name}, {"current", input == current}});
    }
    for (const FormatOffer& offer : camera.formats()) {
        json["formats"].push_back(offerJson(camera, offer));
    }
    if (!camera.sensorName().empty()) {
        json["sensor"] = camera.sensorName();
    }
    if (const std::optional<double> rate = camera.predictedRate()) {
        json["predicted_rate"] = *rate;
    }
    if (!withControls) {
        return json;
    }
    for (const Control& control : controlsWithWarnings(camera)) {
        if (control.type != Control::Type::Heading) {
            json["controls"].push_back(controlJson(control));
        }
    }
    return json;
}

std::string sizesText(const SizeOffer& offer) {
    if (const auto& range = offer.range) {
        return fmt::format("{} to {} in steps of {}", toText(range->smallest), toText(range->largest),
                           toText(range->step));
    }
    std::vector<std::string> sizes(offer.sizes.size());
    std::ranges::transform(offer.sizes, sizes.begin(), &toText);
    return joined(sizes, " ");
}

void printControl(const Control& control) {
    if (control.type == Control::Type::Heading) {
        printLine("  " + control.label);
        return;
    }
    const std::string value = control.value ? controlValueText(*control.value) : "";
    printLine(fmt::format("    {:<32} {:<8} {}{}{}", control.name, value,
                          control.hasDefault() ? whatItTakes(control)
                                               : std::string(choiceFor(controlTypeChoices, control.type).word),
                          control.isReadOnly ? ", read-only" : "", control.isInactive ? ", inactive" : ""));
}

void printControls(const Camera& camera) {
    std::string entity;
    for (const Control& control : controlsWithWarnings(camera)) {
        if (std::exchange(entity, control.entity) != control.entity) {
            printLine(fmt::format("  Controls of {}", entity.empty() ? "the video node" : inQuotes(entity)));
        }
        printControl(control);
    }
}

void printDevice(const Camera& camera, std::span<const CameraNode> otherNodes, bool withControls) {
    const Device& device = camera.device();
    const DeviceInfo& info = device.info();
    const std::string sensor = camera.sensorName();
    printLine(fmt::format("{}: {} ({}, {}{}{})", printable(info.path), sensor.empty() ? info.card : sensor, info.driver,
                          info.bus, info.isMultiPlanar ? ", multi-planar" : "", info.canStream ? "" : ", read() only"));
    for (const CameraNode& node : otherNodes) {
        printLine(fmt::format("  Also through {}: {}", device.machine()->nameOf(node.path), node.name));
    }
    if (camera.pipeline() != nullptr && sensor.empty()) {
        printLine(
            fmt::format("  No sensor reaches this node. `framescope pipeline {}` says more.", shellWord(info.path)));
    }
    // The one input of a pipeline's node is a stub.
    const std::optional<InputOffer> current = currentInput(device);
    for (const InputOffer& input : info.usesMediaController ? std::vector<InputOffer>() : offeredInputs(device)) {
        printLine(fmt::format("  Input {}: {}{}", input.index, input.name, input == current ? " (current)" : ""));
    }
    const Result<DeviceFormat> format = camera.format();
    printLine(format ? "  Set to " + format->summary() : "  " + format.error().message);
    const std::vector<FormatOffer> offers = camera.formats();
    printLine(offers.empty() ? "  It offers no format now." : "  Formats");
    for (const FormatOffer& offer : offers) {
        printLine(fmt::format("    {:<14}{}{}", offer.name(), sizesText(camera.sizes(offer.fourcc)),
                              offer.format == nullptr ? "  (can be captured, but not read)" : ""));
    }
    if (withControls) {
        printControls(camera);
    }
}

Result<std::unique_ptr<Camera>> cameraAt(const MachinePtr& machine, const std::string& path,
                                         const std::string& sensor) {
    FS_TRY(device, Device::open(path, DeviceUse::Query, machine));
    FS_TRY(camera, Camera::of(std::move(device), {.sensor = sensor}));
    if (!camera->pipelineTrouble().empty()) {
        printWarning(camera->pipelineTrouble());
    }
    return std::move(camera);
}

Json cameraJson(const Machine& machine, const CameraEntry& entry) {
    Json json = {{"name", entry.name},
                 {"driver", entry.driver},
                 {"bus", entry.bus},
                 {"path", machine.nameOf(entry.nodes.front().path)},
                 {"nodes", Json::array()}};
    if (!entry.sensor.empty()) {
        json["sensor"] = entry.sensor;
    }
    for (const CameraNode& node : entry.nodes) {
        json["nodes"].push_back({{"path", machine.nameOf(node.path)}, {"name", node.name}});
    }
    return json;
}

Status addNamedDevice(const MachinePtr& machine, const std::string& path, const DevicesArguments& arguments,
                      Json& json) {
    FS_TRY(camera, cameraAt(machine, path, arguments.sensor));
    if (arguments.json) {
        json["devices"].push_back(deviceJson(*camera, arguments.controls));
    } else {
        printDevice(*camera, {}, arguments.controls);
    }
    return {};
}

/// `devices` has every capture node, also those that no camera reaches, as scripts have always had it.
void addListToJson(const MachinePtr& machine, const CameraEntries& list, bool withControls, Json& json) {
    for (const DeviceNode& node : machine->nodes()) {
        const auto camera = node.path.starts_with(videoNodePrefix) ? cameraAt(machine, node.path, "") : nullptr;
        if (camera && *camera) {
            json["devices"].push_back(deviceJson(**camera, withControls));
        }
    }
    json.emplace("cameras", Json::array());
    for (const CameraEntry& entry : list.cameras) {
        json["cameras"].push_back(cameraJson(*machine, entry));
    }
}

void printList(const MachinePtr& machine, const CameraEntries& list, bool withControls) {
    for (const CameraEntry& entry : list.cameras) {
        if (const auto camera = cameraAt(machine, entry.nodes.front().path, entry.sensor)) {
            printDevice(**camera, std::span(entry.nodes).subspan(1), withControls);
        } else {
            printWarning(camera.error().message);
        }
    }
    if (list.cameras.empty() && !list.problems.empty()) {
        printLine("No capture device could be opened.");
    } else if (list.cameras.empty()) {
        printLine("No capture devices were found. Plug in a camera or load its driver. To try framescope without one, "
                  "run `framescope pattern:bars`.");
    }
}

Status addCamerasOf(const MachinePtr& machine, const DevicesArguments& arguments, Json& json) {
    const CameraEntries list = CameraFinder(machine).find();
    FS_CHECK(machine->checkConnection());
    for (const Error& problem : list.problems) {
        printWarning(problem.message);
    }
    if (arguments.json) {
        addListToJson(machine, list, arguments.controls, json);
    } else {
        printList(machine, list, arguments.controls);
    }
    return {};
}

Result<int> runDevices(const DevicesArguments& arguments) {
    const bool listsThisMachine = arguments.paths.empty();
    if (!arguments.sensor.empty() && (listsThisMachine || std::ranges::any_of(arguments.paths, &namesOnlyMachine))) {
        return fail(ErrorCode::BadArgument, "--sensor chooses among the sensors of one node. Name that DEVICE too.");
    }
    Json json = {{"devices", Json::array()}};
    if (listsThisMachine) {
        FS_CHECK(addCamerasOf(thisMachine(), arguments, json));
    }
    for (const std::string& source : arguments.paths) {
        FS_TRY(machine, machineOf(source));
        FS_CHECK(namesOnlyMachine(source) ? addCamerasOf(machine, arguments, json)
                                          : addNamedDevice(machine, pathOnItsMachine(source), arguments, json));
        FS_CHECK(machine->checkConnection());
    }
    if (arguments.json) {
        printJson(json);
    }
    return exitSuccess;
}

} // namespace

Action devicesCommand(CLI::App& parser) {
    const auto arguments = std::make_shared<DevicesArguments>();
    parser
        .add_option("DEVICE", arguments->paths, "Only these, or the cameras of ssh://HOST; otherwise every camera here")
        ->type_name("");
    parser.add_flag("--controls", arguments->controls, "List their controls too");
    parser.add_flag("--json", arguments->json, "Print JSON");
    Options options(parser, "Options");
    addSensorOption(options, arguments->sensor);
    addVerboseOption(parser);
    return [arguments] { return runDevices(*arguments); };
}

} // namespace framescope::app
