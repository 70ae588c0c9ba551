#pragma once

// Kernels that mix neighbouring pixels.

#include <cstdint>

namespace framescope::kernels {

/// One row of a Bayer mosaic with the rows around it, each readable from -1 to a vector past `width`.
struct MosaicRows {
    const std::uint16_t* above = nullptr;
    const std::uint16_t* middle = nullptr;
    const std::uint16_t* below = nullptr;
    bool greenFirst = false;
    /// The stored bytes that are needed next, to be fetched into the cache meanwhile.
    const std::uint8_t* ahead = nullptr;
};

/// `rowColour` is the colour, red or blue, that shares the middle row with green.
struct DemosaicedRows {
    std::uint16_t* rowColour = nullptr;
    std::uint16_t* green = nullptr;
    std::uint16_t* otherColour = nullptr;
};

/// Bilinear, and exactly rounded. Writes whole vectors.
void demosaic(const MosaicRows& rows, int width, const DemosaicedRows& out);

/// Averages two rows of `width` screen pixels into one of half the width, rounded up.
void halve(const std::uint32_t* upper, const std::uint32_t* lower, int width, std::uint32_t* out);

} // namespace framescope::kernels
