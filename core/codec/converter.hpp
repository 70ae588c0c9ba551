#pragma once

#include "core/codec/decoder.hpp"
#include "core/codec/encoder.hpp"

namespace framescope {

/// Paints a frame's rows at full precision. The view must outlive the painter.
RowPainter painterOf(const FrameView& view, const Display& display);

/// The same picture, or a region of it, stored in another format, in tight rows. No value changes where the two formats
/// hold the same components at the same depths. Pixels that the source lacks become black.
Result<FrameView> convert(const FrameView& source, const Format& format, const Colorimetry& colorimetry,
                          std::optional<Region> region = std::nullopt);

} // namespace framescope
