#pragma once

#include "core/codec/probe.hpp"
#include "core/format/diagram.hpp"
#include "ui/widgets/common/drawing.hpp"

namespace framescope::ui {

// In both, a cell's key is 8 times its byte's position in the source, plus its bit.

/// The pixel's group in each plane, a byte to a row. `addressDigits` keeps the columns still from pixel to pixel.
Drawing drawGroups(const Probe& probe, ByteOrder order, int addressDigits, const DrawingMetrics& metrics);

/// Each component put together from its bits.
Drawing drawAssembly(const Probe& probe, int width, const DrawingMetrics& metrics);

} // namespace framescope::ui
