#include "core/capture/controls.hpp"

#include <linux/videodev2.h>

#include <cstring>
#include <system_error>

namespace framescope {
namespace {

std::string controlNameOf(std::string_view label) {
    std::string name;
    bool afterGap = false;
    for (const char c : label) {
        const bool isUpper = c >= 'A' && c <= 'Z';
        if (isUpper || (c >= 'a' && c <= 'z') || (c >= '0' && c <= '9')) {
            if (afterGap) {
                name += '_';
            }
            afterGap = false;
            name += isUpper ? static_cast<char>(c - 'A' + 'a') : c;
        } else {
            afterGap = !name.empty();
        }
    }
    return name;
}

/// The size of a single integer that the API passes by pointer, or 0 for other types.
std::uint32_t pointedIntegerBytes(std::uint32_t driverType) {
    switch (driverType) {
    case V4L2_CTRL_TYPE_U8: return 1;
    case V4L2_CTRL_TYPE_U16: return 2;
    case V4L2_CTRL_TYPE_U32: return 4;
    default: return 0;
    }
}

Control::Type controlTypeOf(const v4l2_query_ext_ctrl& query) {
    using enum Control::Type;
    if (query.nr_of_dims > 0) {
        return Compound;
    }
    switch (query.type) {
    case V4L2_CTRL_TYPE_INTEGER:
    case V4L2_CTRL_TYPE_INTEGER64: return Integer;
    case V4L2_CTRL_TYPE_BOOLEAN: return Boolean;
    case V4L2_CTRL_TYPE_MENU:
    case V4L2_CTRL_TYPE_INTEGER_MENU: return Menu;
    case V4L2_CTRL_TYPE_BUTTON: return Button;
    case V4L2_CTRL_TYPE_BITMASK: return Bitmask;
    case V4L2_CTRL_TYPE_STRING: return Text;
    case V4L2_CTRL_TYPE_CTRL_CLASS: return Heading;
    default: return pointedIntegerBytes(query.type) != 0 ? Integer : Compound;
    }
}

std::vector<Control::MenuItem> menuOf(const Device& device, const Control& control) {
    constexpr std::int64_t mostItems = 4096;
    std::vector<Control::MenuItem> menu;
    for (std::int64_t index = control.minimum; index <= std::min(control.maximum, control.minimum + mostItems);
         ++index) {
        v4l2_querymenu item{.id = control.id, .index = static_cast<std::uint32_t>(index)};
        const int problem = device.ask(VIDIOC_QUERYMENU, item);
        if (problem != 0) {
            continue; // Menus may have gaps.
        }
        const bool hasNames = control.driverType == V4L2_CTRL_TYPE_MENU;
        menu.push_back(
            {.value = index, .label = hasNames ? driverText(item.name) : std::to_string(std::int64_t{item.value})});
    }
    return menu;
}

/// Reads or writes `value` through the extended control API. Returns 0 or the errno.
int transfer(const Device& device, unsigned long request, const Control& control, ControlValue& value) {
    constexpr std::int64_t longestText = 1 << 16;
    v4l2_ext_control item{.id = control.id};
    const auto* number = std::get_if<std::int64_t>(&value);
    std::int64_t pointed = number != nullptr ? *number : 0;
    std::string text = number != nullptr ? "" : std::get<std::string>(value);
    if (control.type == Control::Type::Text) {
        text.resize(std::max(std::ssize(text), std::min(control.maximum, longestText)) + 1);
        item.size = static_cast<std::uint32_t>(text.size());
        item.string = text.data();
    } else if (pointedIntegerBytes(control.driverType) != 0) {
        item.size = pointedIntegerBytes(control.driverType);
        item.ptr = &pointed;
    } else if (control.driverType == V4L2_CTRL_TYPE_INTEGER64) {
        item.value64 = pointed;
    } else {
        item.value = static_cast<std::int32_t>(pointed);
    }
    v4l2_ext_controls batch{};
    batch.count = 1;
    batch.controls = &item;
    const int problem = device.ask(request, batch);
    if (control.type == Control::Type::Text) {
        value = text.substr(0, text.find('\0'));
    } else if (item.size != 0) {
        value = pointed;
    } else if (control.driverType == V4L2_CTRL_TYPE_INTEGER64) {
        value = std::int64_t{item.value64};
    } else if (control.type == Control::Type::Bitmask) {
        value = std::int64_t{static_cast<std::uint32_t>(item.value)};
    } else {
        value = std::int64_t{item.value};
    }
    return problem;
}

std::optional<ControlValue> currentValueOf(const Device& device, const Control& control) {
    ControlValue value;
    const int problem = transfer(device, VIDIOC_G_EXT_CTRLS, control, value);
    if (problem != 0) {
        return std::nullopt;
    }
    return value;
}

/// Drivers clamp silently, so the range is checked here.
bool accepts(const Control& control, const ControlValue& value) {
    const auto* text = std::get_if<std::string>(&value);
    if ((text != nullptr) != (control.type == Control::Type::Text)) {
        return false;
    }
    const std::int64_t number = text != nullptr ? std::ssize(*text) : std::get<std::int64_t>(value);
    switch (control.type) {
    case Control::Type::Button: return true;
    case Control::Type::Bitmask: return (number & ~control.maximum) == 0;
    case Control::Type::Menu: return std::ranges::count(control.menu, number, &Control::MenuItem::value) != 0;
    default: return number >= control.minimum && number <= control.maximum;
    }
}

ControlValue valueTyped(const Control& control, std::string_view text) {
    if (control.type != Control::Type::Text) {
        if (const std::optional<std::int64_t> number = parseInteger(text)) {
            return *number;
        }
        if (equalIgnoringCase(text, "true")) {
            return 1;
        }
        if (equalIgnoringCase(text, "false")) {
            return 0;
        }
        for (const Control::MenuItem& item : control.menu) {
            if (controlNameOf(item.label) == controlNameOf(text)) {
                return item.value;
            }
        }
    }
    return std::string(text);
}

} // namespace

std::string whatItTakes(const Control& control) {
    if (control.type == Control::Type::Menu) {
        std::vector<std::string> items;
        items.reserve(control.menu.size());
        for (const Control::MenuItem& item : control.menu) {
            items.push_back(fmt::format("{} ({})", item.value, item.label));
        }
        return "one of " + joined(items, ", ");
    }
    if (control.type == Control::Type::Bitmask) {
        return fmt::format("the bits of {:#x}", control.maximum);
    }
    if (control.type == Control::Type::Text) {
        return fmt::format("text of {} to {} characters", control.minimum, control.maximum);
    }
    return fmt::format("a number from {} to {}", control.minimum, control.maximum);
}

std::vector<Control> listControls(const Device& device) {
    constexpr std::uint32_t next = V4L2_CTRL_FLAG_NEXT_CTRL | V4L2_CTRL_FLAG_NEXT_COMPOUND;
    std::vector<Control> controls;
    std::uint32_t lastId = 0;
    while (true) {
        v4l2_query_ext_ctrl query{.id = lastId | next};
        const int problem = device.ask(VIDIOC_QUERY_EXT_CTRL, query);
        // A faulty driver may give the same control for ever.
        if (problem != 0 || query.id <= lastId) {
            return controls;
        }
        lastId = query.id;
        if ((query.flags & V4L2_CTRL_FLAG_DISABLED) != 0) {
            continue;
        }
        const std::string label = driverText(bytesOf({query.name, sizeof(query.name)}));
        Control control{.id = query.id,
                        .driverType = query.type,
                        .type = controlTypeOf(query),
                        .label = label,
                        .name = controlNameOf(label),
                        .minimum = query.minimum,
                        .maximum = query.maximum,
                        .step = std::max<std::int64_t>(1, static_cast<std::int64_t>(query.step)),
                        .defaultValue = query.default_value,
                        .isReadOnly = (query.flags & V4L2_CTRL_FLAG_READ_ONLY) != 0,
                        .isInactive = (query.flags & V4L2_CTRL_FLAG_INACTIVE) != 0,
                        .isGrabbed = (query.flags & V4L2_CTRL_FLAG_GRABBED) != 0};
        if (control.type == Control::Type::Menu) {
            control.menu = menuOf(device, control);
        } else if (control.type == Control::Type::Bitmask) {
            control.maximum = static_cast<std::uint32_t>(control.maximum);
            control.defaultValue = static_cast<std::uint32_t>(control.defaultValue);
        }
        const bool isReadable =
            (query.flags & V4L2_CTRL_FLAG_WRITE_ONLY) == 0 && control.type != Control::Type::Compound;
        if (isReadable) {
            control.value = currentValueOf(device, control);
        }
        controls.push_back(std::move(control));
    }
}

void watchControls(const Device& device, const std::vector<Control>& controls) {
    for (const Control& control : controls) {
        v4l2_event_subscription subscription{.type = V4L2_EVENT_CTRL, .id = control.id};
        device.ask(VIDIOC_SUBSCRIBE_EVENT, subscription);
    }
}

Status setControl(const Device& device, const Control& control, const ControlValue& value) {
    const std::string name = inQuotes(control.name);
    if (control.isReadOnly) {
        return fail(ErrorCode::BadArgument, "The control {} is read-only.", name);
    }
    if (control.type == Control::Type::Compound) {
        return fail(ErrorCode::BadArgument, "The control {} is an array or a structure. Set it with v4l2-ctl.", name);
    }
    if (!accepts(control, value)) {
        return fail(ErrorCode::BadArgument, "That value is out of range for the control {}. It takes {}.", name,
                    whatItTakes(control));
    }
    ControlValue sent = value;
    const int problem = transfer(device, VIDIOC_S_EXT_CTRLS, control, sent);
    switch (problem) {
    case 0: return {};
    case EBUSY:
        return fail(ErrorCode::Busy, "The control {} cannot change while the device streams. Stop it first.", name);
    case EACCES:
        return fail(ErrorCode::BadArgument, "The control {} is locked. Turn off the automatic mode that overrides it.",
                    name);
    case ENODEV: return fail(device.error("VIDIOC_S_EXT_CTRLS", problem));
    default:
        return fail(ErrorCode::Io, "The driver refused that value for the control {}: {}. It takes {}.", name,
                    std::generic_category().message(problem), whatItTakes(control));
    }
}

Status applyControlSetting(const Device& device, std::string_view setting) {
    const std::size_t equals = setting.find('=');
    if (equals == std::string_view::npos) {
        return fail(ErrorCode::BadArgument, "{} is not a control setting. Write NAME=VALUE, such as brightness=128.",
                    inQuotes(setting));
    }
    const std::string name = controlNameOf(setting.substr(0, equals));
    for (const Control& control : listControls(device)) {
        if (control.name == name && control.type != Control::Type::Heading) {
            return setControl(device, control, valueTyped(control, setting.substr(equals + 1)));
        }
    }
    return fail(ErrorCode::BadArgument, "{} has no control named {}. `framescope devices --controls {}` lists them.",
                inQuotes(device.info().path), inQuotes(setting.substr(0, equals)), shellWord(device.info().path));
}

} // namespace framescope
