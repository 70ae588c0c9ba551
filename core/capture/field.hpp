#pragma once

#include "core/base/choices.hpp"

#include <array>
#include <cstdint>

namespace framescope {

/// The values of enum v4l2_field.
enum class Field : std::uint8_t {
    Any,
    None,
    Top,
    Bottom,
    Interlaced,
    SeqTb,
    SeqBt,
    Alternate,
    InterlacedTb,
    InterlacedBt
};

inline constexpr std::array<Choice<Field>, 9> fieldChoices = {{
    {Field::None, "none", "Progressive"},
    {Field::Top, "top", "Top field only"},
    {Field::Bottom, "bottom", "Bottom field only"},
    {Field::Interlaced, "interlaced", "Interlaced"},
    {Field::InterlacedTb, "interlaced-tb", "Interlaced, top first"},
    {Field::InterlacedBt, "interlaced-bt", "Interlaced, bottom first"},
    {Field::SeqTb, "seq-tb", "Top field, then bottom"},
    {Field::SeqBt, "seq-bt", "Bottom field, then top"},
    {Field::Alternate, "alternate", "Alternate fields"},
}};

/// Also for "any", which is no choice but can be left on a pad.
inline std::string_view wordOfField(Field field) {
    return field == Field::Any ? "any" : choiceFor(fieldChoices, field).word;
}

/// Progressive for "any", and for a value that is none of these.
constexpr Field fieldFromDriver(std::uint32_t value) {
    const bool isKnown =
        value > static_cast<std::uint32_t>(Field::Any) && value <= static_cast<std::uint32_t>(Field::InterlacedBt);
    return isKnown ? static_cast<Field>(value) : Field::None;
}

} // namespace framescope
