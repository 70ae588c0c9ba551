#pragma once

// Colour from any mosaic: the mean of the nearest sites of each colour. For a Bayer mosaic that is the bilinear method,
// which the vector kernels have.

#include "core/format/mosaic.hpp"

namespace framescope {

struct SiteOffset {
    int across = 0;
    int down = 0;
};

/// Where fewer are equally near, some stand twice. Of more, the first four are taken.
using MosaicTaps = std::array<SiteOffset, 4>;

/// From the site at x, y. No offset is more than half the mosaic's side.
MosaicTaps tapsFor(const FilterPattern& filter, Component colour, int x, int y);

/// A position beyond the picture's edge is moved in by a whole period, which keeps its colour.
int movedInside(int position, int length, int period);

/// Whether a site lights a channel of the tinted view. Infrared and clear ones show as grey.
constexpr bool tints(Component site, Component channel, bool isSolo) {
    return site == channel || (!isSolo && (site == Component::I || site == Component::C));
}

} // namespace framescope
