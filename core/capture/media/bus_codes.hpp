// Media bus codes say how pixels travel between sub-devices, as pixel formats say how they lie in memory.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace framescope {

/// As media-ctl spells it, "SRGGB10_1X10". A code that has no name is given in hex, and 0 is "unknown".
std::string nameOfBusCode(std::uint32_t code);
std::optional<std::uint32_t> busCodeNamed(std::string_view name);

bool isBayerCode(std::uint32_t code);
/// The code with the Bayer order of another. It is itself unless both are Bayer.
std::uint32_t withBayerOrderOf(std::uint32_t code, std::uint32_t other);
/// True for embedded data, statistics and parameters.
bool isMetadataCode(std::uint32_t code);

/// The fourccs that video nodes usually write from this code, the likeliest first. For where the driver cannot be
/// asked.
std::vector<std::uint32_t> usualFourccsFor(std::uint32_t code);

} // namespace framescope
