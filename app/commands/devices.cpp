#include "app/command.hpp"
#include "app/format_json.hpp"
#include "core/capture/controls.hpp"
#include "core/capture/device_format.hpp"
#include "core/capture/offers.hpp"

namespace framescope::app {
namespace {

struct DevicesArguments {
    std::vector<std::string> paths;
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

Json offerJson(const Device& device, const FormatOffer& offer) {
    Json json = fourccJson(offer.name(), offer.fourcc);
    json["description"] = offer.description;
    json["readable"] = offer.format != nullptr;
    const SizeOffer sizes = offeredSizes(device, offer.fourcc);
    json["sizes"] = Json::array();
    for (const Size size : sizes.sizes) {
        const RateOffer rates = offeredRates(device, offer.fourcc, size);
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
    if (control.value) {
        json["value"] = std::visit([](const auto& held) { return Json(held); }, *control.value);
    }
    for (const Control::MenuItem& item : control.menu) {
        json["menu"].push_back({{"value", item.value}, {"label", item.label}});
    }
    return json;
}

Json deviceJson(const Device& device, bool withControls) {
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
    for (const FormatOffer& offer : offeredFormats(device)) {
        json["formats"].push_back(offerJson(device, offer));
    }
    if (!withControls) {
        return json;
    }
    for (const Control& control : listControls(device)) {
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
    std::string value;
    if (control.value) {
        const auto* text = std::get_if<std::string>(&*control.value);
        value = text != nullptr ? inQuotes(*text) : std::to_string(std::get<std::int64_t>(*control.value));
    }
    printLine(fmt::format("    {:<32} {:<8} {}{}{}", control.name, value,
                          control.hasDefault() ? whatItTakes(control)
                                               : std::string(choiceFor(controlTypeChoices, control.type).word),
                          control.isReadOnly ? ", read-only" : "", control.isInactive ? ", inactive" : ""));
}

void printDevice(const Device& device, bool withControls) {
    const DeviceInfo& info = device.info();
    printLine(fmt::format("{}: {} ({}, {}{}{})", printable(info.path), info.card, info.driver, info.bus,
                          info.isMultiPlanar ? ", multi-planar" : "", info.canStream ? "" : ", read() only"));
    const std::optional<InputOffer> current = currentInput(device);
    for (const InputOffer& input : offeredInputs(device)) {
        printLine(fmt::format("  Input {}: {}{}", input.index, input.name, input == current ? " (current)" : ""));
    }
    if (const Result<DeviceFormat> format = currentFormat(device)) {
        printLine("  Set to " + format->summary());
    }
    printLine("  Formats");
    for (const FormatOffer& offer : offeredFormats(device)) {
        printLine(fmt::format("    {:<14}{}{}", offer.name(), sizesText(offeredSizes(device, offer.fourcc)),
                              offer.format == nullptr ? "  (can be captured, but not read)" : ""));
    }
    if (withControls) {
        std::ranges::for_each(listControls(device), &printControl);
    }
}

Result<int> runDevices(const DevicesArguments& arguments) {
    std::vector<std::string> paths = arguments.paths;
    if (paths.empty()) {
        const DeviceList list = listDevices();
        std::ranges::transform(list.cameras, std::back_inserter(paths), &DeviceInfo::path);
        for (const Error& problem : list.problems) {
            printWarning(problem.message);
        }
    }
    Json devices = Json::array();
    for (const std::string& path : paths) {
        FS_TRY(device, Device::open(path, DeviceUse::Query));
        if (arguments.json) {
            devices.push_back(deviceJson(device, arguments.controls));
        } else {
            printDevice(device, arguments.controls);
        }
    }
    if (arguments.json) {
        printJson({{"devices", devices}});
    } else if (paths.empty()) {
        printLine("No capture devices were found. Plug in a camera or load its driver. To try framescope without one, "
                  "run `framescope pattern:bars`.");
    }
    return exitSuccess;
}

} // namespace

Action devicesCommand(CLI::App& parser) {
    const auto arguments = std::make_shared<DevicesArguments>();
    parser.add_option("DEVICE", arguments->paths, "Only these; otherwise every camera")->type_name("");
    parser.add_flag("--controls", arguments->controls, "List their controls too");
    parser.add_flag("--json", arguments->json, "Print JSON");
    return [arguments] { return runDevices(*arguments); };
}

} // namespace framescope::app
