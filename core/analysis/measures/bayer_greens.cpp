#include "core/analysis/measures/bayer_greens.hpp"

#include "core/codec/unpacker.hpp"
#include "core/format/table.hpp"
#include "core/format/typed_formats.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>

namespace framescope {
namespace {

/// Sums over runs of sites. Diagonal 0 has a cell's top left site, and diagonal 1 its top right one.
struct DiagonalSums {
    std::array<double, 2> differences{};
    std::array<double, 2> levels{};
    double twoRowsApart = 0;
    double sites = 0;

    /// The rows are three in a row, and the first is the top of a cell.
    void addRun(std::vector<SampleRow>& rows, int start, int length) {
        const std::uint16_t* top = rows[0].data();
        const std::uint16_t* middle = rows[1].data();
        const std::uint16_t* bottom = rows[2].data();
        std::array<int, 2> diagonal{};
        int vertical = 0;
        for (int x = start; x < start + length; ++x) {
            const int topDiagonal = x % 2;
            const int middleDiagonal = 1 - topDiagonal;
            // A site is compared with all four of its diagonal neighbours, so that slopes favour neither diagonal.
            diagonal[middleDiagonal] += (4 * middle[x]) - top[x - 1] - top[x + 1] - bottom[x - 1] - bottom[x + 1];
            vertical += top[x] - bottom[x];
            levels[topDiagonal] += top[x];
            levels[middleDiagonal] += middle[x];
        }
        // Each diagonal has half of the sites, with four differences each: twice as many as there are sites.
        differences[0] += std::abs(diagonal[0]) / 2.0;
        differences[1] += std::abs(diagonal[1]) / 2.0;
        twoRowsApart += std::abs(vertical);
        sites += length;
    }
};

bool startsWithGreen(const Format& format) {
    return format.filter.at(0, 0) == Component::G;
}

} // namespace

DiagonalDifferences diagonalDifferencesOf(const FrameView& view, int run) {
    constexpr int cellRowsSampled = 128; // Roughly; tuned for speed.
    const int height = view.size().height;
    const int rowStep = 2 * std::max(1, height / (2 * cellRowsSampled));
    const Unpacker unpacker(view.format(), Component::Site, Alignment::Value);
    std::vector<SampleRow> rows(3, SampleRow(view.size().width));
    DiagonalSums sums;
    for (int y = 0; y + 2 < height; y += rowStep) {
        for (int index = 0; index < 3; ++index) {
            unpacker.unpack(view, y + index, rows[index]);
        }
        const int end = view.completePixels(y + 2);
        for (int start = 1; start + run < end; start += run) {
            sums.addRun(rows, start, run);
        }
    }
    const int green = startsWithGreen(view.format()) ? 0 : 1;
    const int other = 1 - green;
    const double sites = std::max(sums.sites, 1.0);
    return {.readAsGreen = sums.differences[green] / sites,
            .readAsRedAndBlue = sums.differences[other] / sites,
            .twoRowsApart = sums.twoRowsApart / sites,
            .level = (sums.levels[0] + sums.levels[1]) / (2 * sites),
            .greenExcess = (sums.levels[green] - sums.levels[other]) / sites};
}

const EquivalentFormats& withOtherGreens(const Format& format) {
    const auto found = std::ranges::find_if(allFormats(), [&](const Format& other) {
        return other.planeSlots[0] == format.planeSlots[0] && other.coding == format.coding &&
               startsWithGreen(other) != startsWithGreen(format);
    });
    if (found != allFormats().end()) {
        return equivalentsOf(*found);
    }
    return equivalentsOf(withFilter(format, startsWithGreen(format) ? "RGGB" : "GRBG"));
}

} // namespace framescope
