#include "core/capture/controls.hpp"

#include "core/base/text.hpp"

#include <linux/videodev2.h>

#include <cstring>
#include <system_error>

namespace framescope {
namespace {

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

std::vector<Control::MenuItem> menuOf(const Node& node, const Control& control) {
    constexpr std::int64_t mostItems = 4096;
    std::vector<Control::MenuItem> menu;
    for (std::int64_t index = control.minimum; index <= std::min(control.maximum, control.minimum + mostItems);
         ++index) {
        v4l2_querymenu item{.id = control.id, .index = static_cast<std::uint32_t>(index)};
        const int problem = node.ask(VIDIOC_QUERYMENU, item);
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
int transfer(const Node& node, unsigned long request, const Control& control, ControlValue& value) {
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
    const int problem = node.ask(request, batch);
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

std::optional<ControlValue> currentValueOf(const Node& node, const Control& control) {
    ControlValue value;
    const int problem = transfer(node, VIDIOC_G_EXT_CTRLS, control, value);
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

Control controlFrom(const Node& node, const v4l2_query_ext_ctrl& query) {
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
                    .isGrabbed = (query.flags & V4L2_CTRL_FLAG_GRABBED) != 0,
                    .changesLayout = (query.flags & V4L2_CTRL_FLAG_MODIFY_LAYOUT) != 0};
    if (control.type == Control::Type::Menu) {
        control.menu = menuOf(node, control);
    } else if (control.type == Control::Type::Bitmask) {
        control.maximum = static_cast<std::uint32_t>(control.maximum);
        control.defaultValue = static_cast<std::uint32_t>(control.defaultValue);
    }
    const bool isReadable = (query.flags & V4L2_CTRL_FLAG_WRITE_ONLY) == 0 && control.type != Control::Type::Compound;
    if (isReadable) {
        control.value = currentValueOf(node, control);
    }
    return control;
}

/// A query for "the next control" that fails does not say which that was. So the ids that may follow are asked for one
/// by one: those of the same class, and the first of each later class. An id that no control has costs the device
/// nothing.
std::optional<std::uint32_t> failingControlAfter(const Node& node, std::uint32_t lastId) {
    constexpr std::uint32_t idsTried = 128;
    constexpr std::uint32_t classStep = 0x10000;
    constexpr std::uint32_t firstInClass = 0x900;
    constexpr std::uint32_t lastClass = V4L2_CTRL_CLASS_USER + (16 * classStep);
    for (std::uint32_t controlClass = V4L2_CTRL_CLASS_USER; controlClass <= lastClass; controlClass += classStep) {
        const std::uint32_t first = std::max(controlClass + firstInClass, lastId + 1);
        for (std::uint32_t id = first; id < std::min(first + idsTried, controlClass + classStep); ++id) {
            v4l2_query_ext_ctrl query{.id = id};
            const int problem = node.ask(VIDIOC_QUERY_EXT_CTRL, query);
            if (problem != 0 && problem != EINVAL) {
                return id;
            }
        }
    }
    return std::nullopt;
}

} // namespace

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

std::string controlValueText(const ControlValue& value) {
    const auto* text = std::get_if<std::string>(&value);
    return text != nullptr ? inQuotes(*text) : std::to_string(std::get<std::int64_t>(value));
}

const Control* ControlList::find(std::string_view entity, std::uint32_t id) const {
    const auto found = std::ranges::find_if(
        controls, [&](const Control& control) { return control.entity == entity && control.id == id; });
    return found != controls.end() ? &*found : nullptr;
}

std::string ControlList::nameOf(const Control& control) const {
    const bool clashes = std::ranges::any_of(
        controls, [&](const Control& other) { return other.name == control.name && other.entity != control.entity; });
    return clashes && !control.entity.empty() ? fmt::format("{}:{}", control.entity, control.name) : control.name;
}

ControlList listControls(const Node& node) {
    constexpr std::uint32_t next = V4L2_CTRL_FLAG_NEXT_CTRL | V4L2_CTRL_FLAG_NEXT_COMPOUND;
    constexpr std::size_t mostFailures = 64;
    ControlList list;
    std::uint32_t lastId = 0;
    while (true) {
        v4l2_query_ext_ctrl query{.id = lastId | next};
        const int problem = node.ask(VIDIOC_QUERY_EXT_CTRL, query);
        // A faulty driver may give the same control for ever.
        if (problem == EINVAL || problem == ENOTTY || problem == ENODEV || (problem == 0 && query.id <= lastId)) {
            return list;
        }
        if (problem == 0) {
            lastId = query.id;
            if ((query.flags & V4L2_CTRL_FLAG_DISABLED) == 0) {
                list.controls.push_back(controlFrom(node, query));
            }
            continue;
        }
        const std::string reason = std::generic_category().message(problem);
        const auto failing = list.warnings.size() < mostFailures ? failingControlAfter(node, lastId) : std::nullopt;
        if (!failing) {
            list.warnings.push_back(fmt::format(
                "The list of controls of {} may lack some: the driver failed on the one after {:#010x} ({}).",
                inQuotes(node.path()), lastId, reason));
            return list;
        }
        list.warnings.push_back(
            fmt::format("The control {:#010x} of {} is left out: the driver failed to describe it ({}).", *failing,
                        inQuotes(node.path()), reason));
        lastId = *failing;
    }
}

void watchControl(const Node& node, const Control& control) {
    v4l2_event_subscription subscription{.type = V4L2_EVENT_CTRL, .id = control.id};
    node.ask(VIDIOC_SUBSCRIBE_EVENT, subscription);
}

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

Status setControl(const Node& node, const Control& control, const ControlValue& value) {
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
    const int problem = transfer(node, VIDIOC_S_EXT_CTRLS, control, sent);
    switch (problem) {
    case 0: return {};
    case EBUSY:
        if (control.isGrabbed) {
            return fail(ErrorCode::Busy, "The control {} cannot change while the device streams. Stop it first.", name);
        }
        return fail(ErrorCode::Busy, "The device is not ready to set the control {}. Try again in a moment.", name);
    case EACCES:
        return fail(ErrorCode::BadArgument, "The control {} is locked. Turn off the automatic mode that overrides it.",
                    name);
    case ENODEV:
    case ENXIO:
    case EREMOTEIO: return fail(node.error("VIDIOC_S_EXT_CTRLS", problem));
    default:
        return fail(ErrorCode::Io, "The driver refused that value for the control {}: {}. It takes {}.", name,
                    std::generic_category().message(problem), whatItTakes(control));
    }
}

} // namespace framescope
