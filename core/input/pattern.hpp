#pragma once

#include "core/input/clip.hpp"

namespace framescope {

enum class Pattern : std::uint8_t { Bars, Ramps, ZonePlate };

inline constexpr std::array<Choice<Pattern>, 3> patternChoices = {{
    {Pattern::Bars, "bars", "Colour bars"},
    {Pattern::Ramps, "ramps", "Ramps"},
    {Pattern::ZonePlate, "zoneplate", "Zone plate"},
}};

inline constexpr std::string_view patternPrefix = "pattern:";

/// "pattern:NAME".
Result<Pattern> parsePattern(std::string_view source);

/// A looping test picture, stored by the encoder as `options` say; YUYV at 1280x720 where they are silent.
Result<std::shared_ptr<const Clip>> openPattern(Pattern pattern, const ReadOptions& options);

} // namespace framescope
