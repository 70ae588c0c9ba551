#pragma once

#include "core/base/choices.hpp"
#include "core/format/format.hpp"

#include <optional>

namespace framescope {

enum class BayerView : std::uint8_t { Demosaic, Tinted, Mosaic };
enum class ColourMap : std::uint8_t { Grey, Heat, Rainbow, Bands };

inline constexpr std::array<Choice<BayerView>, 3> bayerViewChoices = {{
    {BayerView::Demosaic, "demosaic", "Demosaiced"},
    {BayerView::Tinted, "tinted", "Tinted mosaic"},
    {BayerView::Mosaic, "mosaic", "Mosaic"},
}};
inline constexpr std::array<Choice<ColourMap>, 4> colourMapChoices = {{
    {ColourMap::Grey, "grey", "Grey"},
    {ColourMap::Heat, "heat", "Heat"},
    {ColourMap::Rainbow, "rainbow", "Rainbow"},
    {ColourMap::Bands, "bands", "Contour bands"},
}};

/// The stored values that show as black and as white, at the format's tone depth.
struct Levels {
    int black = 0;
    int white = 0;

    bool operator==(const Levels&) const = default;
};

/// How values become a picture. None of this touches the stored values.
struct Display {
    std::optional<Component> solo; ///< One component alone, in grey.
    std::optional<int> bit;        ///< One bit of that component, or of the first, as black and white.
    bool alpha = false;
    bool smoothChroma = false;
    std::optional<Levels> levels;
    ColourMap colourMap = ColourMap::Grey;
    BayerView bayerView = BayerView::Demosaic;
    // The gains and gamma apply to Bayer formats only.
    double redGain = 1;
    double blueGain = 1;
    double gamma = 1;

    bool operator==(const Display&) const = default;
};

} // namespace framescope
