#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace framescope {

/// `Site` is a sample of a mosaic, whose colour depends on where it lies. Such a colour may also be `I`, which is
/// infrared, or `C`, which is clear. `Yr` is the right eye of a stereo pair.
enum class Component : std::uint8_t { Y, Cb, Cr, R, G, B, I, C, H, S, V, Z, Yr, Site, A };

inline constexpr std::array<std::string_view, 15> componentNames = {"Y", "Cb", "Cr", "R", "G",  "B",    "I", "C",
                                                                    "H", "S",  "V",  "Z", "Yr", "Site", "A"};

constexpr std::string_view nameOf(Component component) {
    return componentNames[static_cast<std::size_t>(component)];
}

constexpr bool isChroma(Component component) {
    return component == Component::Cb || component == Component::Cr;
}

/// Whether black and white points apply to it.
constexpr bool carriesTone(Component component) {
    return !isChroma(component) && component != Component::A && component != Component::H && component != Component::S;
}

} // namespace framescope
