#include "core/codec/mosaic_taps.hpp"

#include <algorithm>
#include <climits>

namespace framescope {

MosaicTaps tapsFor(const FilterPattern& filter, Component colour, int x, int y) {
    const Component source = filter.sourceOf(colour);
    std::vector<SiteOffset> nearest;
    int leastDistance = INT_MAX;
    for (int down = -filter.height / 2; down <= filter.height / 2; ++down) {
        for (int across = -filter.width / 2; across <= filter.width / 2; ++across) {
            const int distance = (across * across) + (down * down);
            if (filter.at(x + across, y + down) != source || distance > leastDistance) {
                continue;
            }
            if (distance < leastDistance) {
                nearest.clear();
                leastDistance = distance;
            }
            nearest.push_back({across, down});
        }
    }
    MosaicTaps taps;
    for (std::size_t index = 0; index < taps.size(); ++index) {
        taps[index] = nearest[index % nearest.size()];
    }
    return taps;
}

int movedInside(int position, int length, int period) {
    if (position < 0 || position >= length) {
        position += position < 0 ? period : -period;
    }
    return std::clamp(position, 0, length - 1);
}

} // namespace framescope
