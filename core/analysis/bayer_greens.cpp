#include "core/analysis/bayer_greens.hpp"

#include "core/analysis/guessing/row_classes.hpp"
#include "core/codec/unpacker.hpp"
#include "core/format/table.hpp"

namespace framescope {

DiagonalDifferences diagonalDifferencesOf(const FrameView& view) {
    constexpr int mostRowPairs = 128;
    const Unpacker unpacker(view.format(), Component::Site, Alignment::Value);
    SampleRow upper(view.size().width);
    SampleRow lower(view.size().width);
    std::array<double, 2> sums{};
    double cells = 0;
    for (int y = 0; y + 1 < view.size().height; y += 2 * std::max(1, view.size().height / (2 * mostRowPairs))) {
        unpacker.unpack(view, y, upper);
        unpacker.unpack(view, y + 1, lower);
        const std::uint16_t* top = upper.data();
        const std::uint16_t* bottom = lower.data();
        // Each site against both of its diagonal neighbours, so that slanted edges favour neither diagonal.
        for (int x = 1; x + 1 < view.completePixels(y + 1); ++x, ++cells) {
            sums[x % 2] += std::abs((2 * top[x]) - bottom[x - 1] - bottom[x + 1]);
        }
    }
    const int greenParity = view.format().filter[0] == Component::G ? 0 : 1;
    return {sums[greenParity] / std::max(cells, 1.0), sums[1 - greenParity] / std::max(cells, 1.0)};
}

const std::vector<const Format*>& withOtherGreens(const Format& format) {
    return twinsOf(*std::ranges::find_if(allFormats(), [&](const Format& other) {
        return other.planeSlots[0] == format.planeSlots[0] &&
               (other.filter[0] == Component::G) != (format.filter[0] == Component::G);
    }));
}

} // namespace framescope
