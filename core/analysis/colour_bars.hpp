#pragma once

#include "core/frame/frame_view.hpp"

namespace framescope {

inline constexpr int barCount = 8;

std::vector<std::uint32_t> screenRowOf(const FrameView& view, int y);

/// Empty unless, under some usual colorimetry, that row shows the eight colour bars that sensors and drivers make for
/// testing. Otherwise its mean distance from them, in screen levels.
std::optional<double> barsErrorOf(const Frame& frame, const Layout& layout, int y);

} // namespace framescope
