#include "core/capture/controls.hpp"

#include "core/base/text.hpp"

#include <linux/videodev2.h>

#include <cstring>
#include <deque>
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

/// The indices that a menu may have. It may have gaps.
std::vector<v4l2_querymenu> menuQuestionsOf(const Control& control) {
    constexpr std::int64_t mostItems = 4096;
    const std::int64_t first = std::clamp<std::int64_t>(control.minimum, 0, std::numeric_limits<std::uint32_t>::max());
    std::vector<v4l2_querymenu> items;
    for (std::int64_t index = first; index <= std::min(control.maximum, first + mostItems); ++index) {
        items.push_back({.id = control.id, .index = static_cast<std::uint32_t>(index)});
    }
    return items;
}

void readMenus(const Node& node, std::vector<Control>& controls) {
    constexpr std::size_t mostItemsInAll = 1 << 16;
    std::vector<v4l2_querymenu> items;
    std::vector<Control*> owners;
    for (Control& control : controls) {
        if (control.type == Control::Type::Menu && items.size() < mostItemsInAll) {
            std::ranges::copy(menuQuestionsOf(control), std::back_inserter(items));
            Control* owner = &control;
            owners.resize(items.size(), owner);
        }
    }
    std::vector<Ioctl> ioctls(items.size());
    std::ranges::transform(items, ioctls.begin(), [](v4l2_querymenu& item) { return Ioctl{VIDIOC_QUERYMENU, &item}; });
    node.askAll(ioctls);
    for (std::size_t at = 0; at < items.size(); ++at) {
        if (ioctls[at].problem == 0) {
            const v4l2_querymenu& item = items[at];
            const bool hasNames = owners[at]->driverType == V4L2_CTRL_TYPE_MENU;
            owners[at]->menu.push_back(
                {.value = item.index,
                 .label = hasNames ? driverText(item.name) : std::to_string(std::int64_t{item.value})});
        }
    }
}

/// One control's value, as the extended control API reads or writes it. The control must outlive it.
class ValueTransfer {
public:
    ValueTransfer(const Control& control, const ControlValue& value) : m_control(&control), m_item{.id = control.id} {
        constexpr std::int64_t longestText = 1 << 16;
        const auto* number = std::get_if<std::int64_t>(&value);
        m_pointed = number != nullptr ? *number : 0;
        if (control.type == Control::Type::Text) {
            m_text = number != nullptr ? "" : std::get<std::string>(value);
            m_text.resize(std::max(std::ssize(m_text), std::min(control.maximum, longestText)) + 1);
            m_item.size = static_cast<std::uint32_t>(m_text.size());
            m_item.string = m_text.data();
        } else if (pointedIntegerBytes(control.driverType) != 0) {
            m_item.size = pointedIntegerBytes(control.driverType);
            m_item.ptr = &m_pointed;
        } else if (control.driverType == V4L2_CTRL_TYPE_INTEGER64) {
            m_item.value64 = m_pointed;
        } else {
            m_item.value = static_cast<std::int32_t>(m_pointed);
        }
        argument.count = 1;
        argument.controls = &m_item;
    }
    ValueTransfer(const ValueTransfer&) = delete;
    ValueTransfer& operator=(const ValueTransfer&) = delete;
    ~ValueTransfer() = default;

    [[nodiscard]] ControlValue value() const {
        if (m_control->type == Control::Type::Text) {
            return m_text.substr(0, m_text.find('\0'));
        }
        if (pointedIntegerBytes(m_control->driverType) != 0) {
            return m_pointed;
        }
        if (m_control->driverType == V4L2_CTRL_TYPE_INTEGER64) {
            return std::int64_t{m_item.value64};
        }
        const bool isUnsigned = m_control->type == Control::Type::Bitmask;
        return isUnsigned ? std::int64_t{static_cast<std::uint32_t>(m_item.value)} : std::int64_t{m_item.value};
    }

    v4l2_ext_controls argument{};

private:
    const Control* m_control;
    v4l2_ext_control m_item;
    std::int64_t m_pointed = 0;
    std::string m_text;
};

/// Each has an ioctl of its own, so that one that fails does not take the others with it.
void readValues(const Node& node, const std::vector<Control*>& controls) {
    std::deque<ValueTransfer> transfers;
    std::vector<Ioctl> ioctls;
    ioctls.reserve(controls.size());
    for (const Control* control : controls) {
        ioctls.push_back({VIDIOC_G_EXT_CTRLS, &transfers.emplace_back(*control, ControlValue()).argument});
    }
    node.askAll(ioctls);
    for (std::size_t index = 0; index < controls.size(); ++index) {
        if (ioctls[index].problem == 0) {
            controls[index]->value = transfers[index].value();
        }
    }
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

Control controlFrom(const v4l2_query_ext_ctrl& query) {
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
    if (control.type == Control::Type::Bitmask) {
        control.maximum = static_cast<std::uint32_t>(control.maximum);
        control.defaultValue = static_cast<std::uint32_t>(control.defaultValue);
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

/// Adds the controls after `lastId` to the list, and moves `lastId` on. Returns the errno that ended them.
int queryControlsAfter(const Node& node, std::uint32_t& lastId, std::vector<v4l2_query_ext_ctrl>& found) {
    constexpr std::size_t controlsInBatch = 64;
    constexpr std::size_t mostControls = 4096;
    while (found.size() < mostControls) {
        std::vector<v4l2_query_ext_ctrl> queries(controlsInBatch);
        queries.front().id = controlAfter(lastId);
        std::vector<Ioctl> ioctls(queries.size());
        std::ranges::transform(queries, ioctls.begin(),
                               [](v4l2_query_ext_ctrl& query) { return Ioctl{VIDIOC_QUERY_EXT_CTRL, &query}; });
        const std::size_t made = node.io().controlAll(ioctls, Batch::ControlChain);
        for (std::size_t index = 0; index < made; ++index) {
            if (ioctls[index].problem != 0) {
                return ioctls[index].problem;
            }
            // A faulty driver may give the same control for ever.
            if (queries[index].id <= lastId) {
                return EINVAL;
            }
            lastId = queries[index].id;
            found.push_back(queries[index]);
        }
    }
    return E2BIG;
}

/// Goes on past a control that the driver fails to describe, with a warning.
std::vector<v4l2_query_ext_ctrl> queryControls(const Node& node, std::vector<std::string>& warnings) {
    constexpr std::size_t mostFailures = 64;
    std::vector<v4l2_query_ext_ctrl> found;
    std::uint32_t lastId = 0;
    while (true) {
        const int problem = queryControlsAfter(node, lastId, found);
        if (problem == EINVAL || problem == ENOTTY || problem == ENODEV) {
            return found;
        }
        const std::string reason = std::generic_category().message(problem);
        const auto failing = warnings.size() < mostFailures ? failingControlAfter(node, lastId) : std::nullopt;
        if (!failing) {
            warnings.push_back(fmt::format(
                "The list of controls of {} may lack some: the driver failed on the one after {:#010x} ({}).",
                inQuotes(node.path()), lastId, reason));
            return found;
        }
        warnings.push_back(fmt::format("The control {:#010x} of {} is left out: the driver failed to describe it ({}).",
                                       *failing, inQuotes(node.path()), reason));
        lastId = *failing;
    }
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
    ControlList list;
    std::vector<v4l2_query_ext_ctrl> queries = queryControls(node, list.warnings);
    std::erase_if(queries,
                  [](const v4l2_query_ext_ctrl& query) { return (query.flags & V4L2_CTRL_FLAG_DISABLED) != 0; });
    std::ranges::transform(queries, std::back_inserter(list.controls), &controlFrom);
    std::vector<Control*> readable;
    for (std::size_t index = 0; index < queries.size(); ++index) {
        Control& control = list.controls[index];
        if ((queries[index].flags & V4L2_CTRL_FLAG_WRITE_ONLY) == 0 && control.type != Control::Type::Compound) {
            readable.push_back(&control);
        }
    }
    readMenus(node, list.controls);
    readValues(node, readable);
    return list;
}

void watchControls(const Node& node, const std::vector<std::uint32_t>& ids) {
    std::vector<v4l2_event_subscription> subscriptions(ids.size());
    std::vector<Ioctl> ioctls(ids.size());
    for (std::size_t index = 0; index < ids.size(); ++index) {
        subscriptions[index] = {.type = V4L2_EVENT_CTRL, .id = ids[index]};
        ioctls[index] = {VIDIOC_SUBSCRIBE_EVENT, &subscriptions[index]};
    }
    node.askAll(ioctls);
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
    ValueTransfer transfer(control, value);
    const int problem = node.ask(VIDIOC_S_EXT_CTRLS, transfer.argument);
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
