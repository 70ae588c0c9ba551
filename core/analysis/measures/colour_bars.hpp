#pragma once

// Sensors and drivers make eight colour bars for testing: white, yellow, cyan, green, magenta, red, blue and black.
// Bars cost nothing to code in any format, so it is their colours that show whether they are read rightly.

#include "core/frame/frame_view.hpp"

#include <cstdint>
#include <optional>
#include <vector>

namespace framescope {

inline constexpr int barCount = 8;
/// In pixels. Derived: a bar is judged by its middle half, which must hold a whole Bayer cell or chroma sample.
inline constexpr int minBarWidth = 4;

/// One row as the screen would show it.
std::vector<std::uint32_t> screenRowOf(const FrameView& view, int y);

/// The mean distance of a row from the bars, in screen levels. Empty unless it shows them under some usual colorimetry.
std::optional<double> barsErrorOf(const Frame& frame, const Layout& layout, int y);

} // namespace framescope
