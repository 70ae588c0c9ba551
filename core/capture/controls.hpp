#pragma once

#include "core/capture/device.hpp"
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

    [[nodiscard]] bool isWritable() const {
        return !isReadOnly && !isGrabbed && type != Type::Heading && type != Type::Compound;
    }
    [[nodiscard]] bool hasDefault() const { return isWritable() && type != Type::Button && type != Type::Text; }
    bool operator==(const Control&) const = default;
};

/// "a number from 0 to 255"
std::string whatItTakes(const Control& control);

/// The driver's own list, with current values.
std::vector<Control> listControls(const Device& device);

/// Has the device report changes to these controls as events.
void watchControls(const Device& device, const std::vector<Control>& controls);

Status setControl(const Device& device, const Control& control, const ControlValue& value);

/// "NAME=VALUE", where the value is a number, true or false, a menu item's label, or text.
Status applyControlSetting(const Device& device, std::string_view setting);

} // namespace framescope
