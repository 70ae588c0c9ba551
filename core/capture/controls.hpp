#pragma once

#include "core/capture/node.hpp"
#include "core/store/sidecar.hpp"

namespace framescope {

struct Control {
    /// A heading starts a class of controls. Arrays and structures are listed but not edited.
    enum class Type : std::uint8_t { Integer, Boolean, Menu, Button, Bitmask, Text, Heading, Compound };

    struct MenuItem {
        std::int64_t value = 0;
        std::string label;

        bool operator==(const MenuItem&) const = default;
    };

    std::string entity; ///< The sub-device that has it. Empty for the video node's own.
    std::uint32_t id = 0;
    std::uint32_t driverType = 0;
    Type type = Type::Integer;
    std::string label;
    std::string name; ///< As v4l2-ctl spells it: "white_balance_temperature".
    std::int64_t minimum = 0;
    std::int64_t maximum = 0; ///< For text, the length; for a bitmask, the bits that exist.
    std::int64_t step = 1;
    std::int64_t defaultValue = 0;
    std::vector<MenuItem> menu;
    std::optional<ControlValue> value; ///< Empty where the driver gives none.
    bool isReadOnly = false;
    bool isInactive = false; ///< Another control overrides it, like manual gain under automatic gain.
    bool isGrabbed = false;  ///< It cannot change while streaming.

    bool changesLayout = false; ///< Like a flip, which changes the Bayer order.

    [[nodiscard]] std::optional<std::int64_t> number() const {
        const auto* held = value ? std::get_if<std::int64_t>(&*value) : nullptr;
        return held != nullptr ? std::optional(*held) : std::nullopt;
    }
    [[nodiscard]] bool isWritable() const {
        return !isReadOnly && !isGrabbed && type != Type::Heading && type != Type::Compound;
    }
    [[nodiscard]] bool hasDefault() const { return isWritable() && type != Type::Button && type != Type::Text; }
    bool operator==(const Control&) const = default;
};

/// A node that may have controls: the video node, or a sub-device.
struct ControlOwner {
    std::string entity;
    Result<const Node*> node; ///< Or why it cannot be opened.
};

struct ControlList {
    std::vector<Control> controls;
    std::vector<std::string> warnings; ///< Of controls that are not in the list.

    /// Null if there is none.
    [[nodiscard]] const Control* find(std::string_view entity, std::uint32_t id) const;
    /// The name that means this control alone: its own, or ENTITY:NAME where several have it.
    [[nodiscard]] std::string nameOf(const Control& control) const;
    bool operator==(const ControlList&) const = default;
};

/// A label as v4l2-ctl spells it in a name.
std::string controlNameOf(std::string_view label);
/// "a number from 0 to 255"
std::string whatItTakes(const Control& control);
/// A number, true or false, a menu item's label, or text.
ControlValue valueTyped(const Control& control, std::string_view text);
std::string controlValueText(const ControlValue& value);

/// The driver's own list, with current values.
ControlList listControls(const Node& node);

/// Has the node report changes to the control as events.
void watchControls(const Node& node, const std::vector<std::uint32_t>& ids);

Status setControl(const Node& node, const Control& control, const ControlValue& value);

} // namespace framescope
