#include "core/analysis/guessing/row_search.hpp"

#include "core/base/numbers.hpp"
#include "core/base/parallel.hpp"

#include <algorithm>

namespace framescope {
namespace {

constexpr double impossible = 99;

double rowCostOf(const CostMeter& meter, ByteSpan bytes, const RowReading& reading) {
    const Format& format = *reading.format;
    const RowGrid& grid = reading.grid;
    const std::int64_t groupBytes = format.planeSlots[0].groupBytes;
    PlaneGeometry rows =
        rowsWithin(bytes, grid.offset, grid.stride,
                   std::min(roundUp(grid.pictureBytes, groupBytes), grid.stride / groupBytes * groupBytes));
    double cost = 0;
    if (format.storage == PlaneStorage::InterleavedRows) {
        PlaneGeometry chroma = rows;
        rows.rowsPerRun = 2;
        rows.runStride = chroma.runStride = 3 * grid.stride;
        chroma.offset += 2 * grid.stride;
        chroma.rows /= 3;
        rows.rows = 2 * chroma.rows;
        cost = ((2 * meter.costOf(format, 0, rows).value_or(impossible)) +
                meter.costOf(format, 1, chroma).value_or(impossible)) /
               3;
    } else {
        cost = meter.costOf(format, 0, rows).value_or(impossible);
    }
    // A stride that is neither whole groups nor aligned is hardly ever chosen.
    const bool isNatural = grid.stride % groupBytes == 0 || grid.stride % 4 == 0;
    return cost + rarityOf(*reading.rows->sample) + (isNatural ? 0 : 0.2) + (grid.hasSeam ? 0 : 0.08) +
           (grid.isDoubled ? 0.25 : 0);
}

} // namespace

std::vector<RowReading> cheapestReadings(ByteSpan bytes, std::int64_t first, std::int64_t end,
                                         std::vector<RowReading> readings, std::size_t count) {
    constexpr int costOfOneReading = 1 << 17;
    for (const auto& [patches, kept] : {std::pair{8, 3 * count}, {64, count}}) {
        const CostMeter meter(bytes, first, end, patches);
        forEachBand(static_cast<int>(readings.size()), costOfOneReading, [&](int from, int to) {
            for (RowReading& reading : std::span(readings).subspan(from, to - from)) {
                reading.cost = rowCostOf(meter, bytes, reading);
            }
        });
        std::erase_if(readings, [](const RowReading& reading) { return reading.cost >= impossible / 3; });
        std::ranges::stable_sort(readings, {}, &RowReading::cost);
        readings.resize(std::min(readings.size(), kept));
    }
    return readings;
}

} // namespace framescope
