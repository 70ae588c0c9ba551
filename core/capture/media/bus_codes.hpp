// Media bus codes say how pixels travel between sub-devices, as pixel formats say how they lie in memory.
#pragma once

#include "core/capture/drivers.hpp"

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace framescope {

/// As media-ctl spells it, "SRGGB10_1X10". A code that has no name is given in hex, and 0 is "unknown".
std::string nameOfBusCode(std::uint32_t code);
std::optional<std::uint32_t> busCodeNamed(std::string_view name);

bool isBayerCode(std::uint32_t code);
/// The code with the Bayer order of another. It is itself unless both are Bayer.
std::uint32_t withBayerOrderOf(std::uint32_t code, std::uint32_t other);
/// True for embedded data, statistics and parameters.
bool isMetadataCode(std::uint32_t code);

/// What a video node usually writes from this code. For where the driver cannot be asked.
std::optional<std::uint32_t> usualFourccFor(std::uint32_t code, const DriverHabits& habits);

} // namespace framescope
