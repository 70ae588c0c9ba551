#pragma once

#include "core/codec/decoder.hpp"

namespace framescope {

/// One component's stored values along a row or a column.
struct Profile {
    Component component = Component::Y;
    int depth = 0;
    /// Each point is a pixel's x (or y) and its value. A Bayer colour has points only at its own sites.
    std::vector<std::pair<int, int>> points;
};

/// `line` is one pixel wide or one pixel high. Pixels that the frame lacks give no points.
std::vector<Profile> profilesAlong(const FrameView& view, Region line, bool isRow);

} // namespace framescope
