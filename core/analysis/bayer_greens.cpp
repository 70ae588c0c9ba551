#include "core/analysis/bayer_greens.hpp"

#include "core/analysis/guessing/row_classes.hpp"
#include "core/codec/unpacker.hpp"
#include "core/format/table.hpp"

namespace framescope {

DiagonalDifferences diagonalDifferencesOf(const FrameView& view, int run) {
    constexpr int mostRowPairs = 128;
    const Unpacker unpacker(view.format(), Component::Site, Alignment::Value);
    std::vector<SampleRow> rows(3, SampleRow(view.size().width));
    std::array<double, 3> sums{};
    std::array<double, 2> levels{};
    double cells = 0;
    for (int y = 0; y + 2 < view.size().height; y += 2 * std::max(1, view.size().height / (2 * mostRowPairs))) {
        for (int index = 0; index < 3; ++index) {
            unpacker.unpack(view, y + index, rows[index]);
        }
        const std::uint16_t* top = rows[0].data();
        const std::uint16_t* middle = rows[1].data();
        const std::uint16_t* bottom = rows[2].data();
        for (int start = 1; start + run < view.completePixels(y + 2); start += run, cells += run) {
            std::array<int, 3> differences{};
            // Each site against all four of its diagonal neighbours, so that slopes favour neither diagonal.
            for (int x = start; x < start + run; ++x) {
                differences[(x + 1) % 2] += (4 * middle[x]) - top[x - 1] - top[x + 1] - bottom[x - 1] - bottom[x + 1];
                levels[x % 2] += top[x];
                levels[(x + 1) % 2] += middle[x];
                differences[2] += 2 * (top[x] - bottom[x]);
            }
            std::ranges::transform(sums, differences, sums.begin(),
                                   [](double sum, int difference) { return sum + (std::abs(difference) / 2.0); });
        }
    }
    const int greenParity = view.format().filter[0] == Component::G ? 0 : 1;
    cells = std::max(cells, 1.0);
    return {sums[greenParity] / cells, sums[1 - greenParity] / cells, sums[2] / cells,
            (levels[0] + levels[1]) / (2 * cells), (levels[greenParity] - levels[1 - greenParity]) / cells};
}

const std::vector<const Format*>& withOtherGreens(const Format& format) {
    return twinsOf(*std::ranges::find_if(allFormats(), [&](const Format& other) {
        return other.planeSlots[0] == format.planeSlots[0] &&
               (other.filter[0] == Component::G) != (format.filter[0] == Component::G);
    }));
}

} // namespace framescope
