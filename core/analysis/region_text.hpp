#pragma once

#include "core/codec/decoder.hpp"

namespace framescope {

enum class TextStyle : std::uint8_t {
    Table,  ///< A grid for each component.
    Csv,    ///< A line for each pixel.
    CArray, ///< An array for each component.
};

/// The stored values of a region of at most a million pixels.
Result<std::string> regionText(const FrameView& view, Region region, TextStyle style);

} // namespace framescope
