// Gives the bundled libraries other values for some variables. A child's environment is copied from `environ`,
// which these values never enter.

#include "resources/portable/shim/archive.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>

namespace framescope::portable {
namespace {

/// These name the host's Qt plugins. Without the input method that it names, Qt would also ignore dead keys.
constexpr std::array<std::string_view, 6> ignoredVariables = {
    "QT_PLUGIN_PATH",    "QT_QPA_PLATFORM_PLUGIN_PATH", "QT_QPA_PLATFORMTHEME",
    "QT_STYLE_OVERRIDE", "QT_WAYLAND_DECORATION",       "QT_IM_MODULE",
};

char* valueOf(const char* name) {
    // Never freed, since libraries may ask while the process exits.
    static auto* const keyboardData = new std::string(inArchive("share/X11/xkb"));
    static auto* const composeData = new std::string(inArchive("share/X11/locale"));
    static auto* const usersValue = original<char*(const char*)>("getenv");

    const std::string_view variable = name;
    if (variable == "XKB_CONFIG_ROOT") {
        return keyboardData->data();
    }
    if (variable == "XLOCALEDIR") {
        return composeData->data();
    }
    if (std::ranges::find(ignoredVariables, variable) != ignoredVariables.end()) {
        return nullptr;
    }
    return usersValue(name);
}

} // namespace
} // namespace framescope::portable

extern "C" char* getenv(const char* name) noexcept {
    return framescope::portable::valueOf(name);
}

extern "C" char* secure_getenv(const char* name) noexcept {
    return framescope::portable::valueOf(name);
}
