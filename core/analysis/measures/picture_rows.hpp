#pragma once

#include "core/codec/decoder.hpp"

namespace framescope {

/// The frame less any few first or last rows that hold something other than picture.
Region withoutMetadataRows(const FrameView& view);

} // namespace framescope
