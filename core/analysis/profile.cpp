#include "core/analysis/profile.hpp"

#include "core/codec/samples.hpp"

#include <algorithm>

namespace framescope {

std::vector<Profile> profilesAlong(const FrameView& view, Region line, bool isRow) {
    const Format& format = view.format();
    std::vector<Profile> profiles;
    for (const Component component : format.namedComponents()) {
        profiles.push_back({component, format.depthOf(component)});
    }
    const int length = isRow ? line.width : line.height;
    for (const Component stored : format.storedComponents()) {
        for (int step = 0; step < length; ++step) {
            const int x = line.x + (isRow ? step : 0);
            const int y = line.y + (isRow ? 0 : step);
            if (const std::optional<int> value = readSample(view, stored, x, y)) {
                Profile& profile = *std::ranges::find(profiles, format.componentAt(stored, x, y), &Profile::component);
                profile.points.emplace_back(isRow ? x : y, *value);
            }
        }
    }
    return profiles;
}

} // namespace framescope
