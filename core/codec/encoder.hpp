#pragma once

#include "core/codec/colour_maps.hpp"
#include "core/frame/frame_view.hpp"

#include <functional>

namespace framescope {

/// Fills one row with colours, which need not be clamped.
using RowPainter = std::function<void(int y, std::span<Colour> row)>;

/// Stores a picture in any uncompressed layout. Subsampled chroma is the mean of the pixels that it serves.
/// `makePainter` is called once for each band of rows, from several threads. The layout's offset is not written.
Result<Frame> encode(const Reading& target, const std::function<RowPainter()>& makePainter);

} // namespace framescope
