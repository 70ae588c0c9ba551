#pragma once

#include "core/codec/shading.hpp"
#include "core/frame/frame_view.hpp"

namespace framescope {

/// One pixel's colour from the exact reader. The inspector shows this, and the vector kernels are tested against it.
/// Absent samples count as zero, or as neutral chroma.
Colour plainColour(const FrameView& view, const Shading& shading, int x, int y);

} // namespace framescope
