#include "core/analysis/guessing/row_search.hpp"

#include "core/analysis/measures/coding_cost.hpp"
#include "core/analysis/measures/statistics.hpp"
#include "core/base/parallel.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <tuple>

namespace framescope {
namespace {

/// Slanted detail can pull a peak aside. This is the stride near it that the length or an alignment suggests, if the
/// peak is `rows` rows apart.
std::optional<std::int64_t> roundStrideNear(const Periodicity& periodicity, std::int64_t rows, std::int64_t length) {
    constexpr std::int64_t reachInPixels = 3;   // Tuned.
    constexpr std::int64_t minStride = 8;       // Bytes; tuned.
    constexpr std::int64_t usualAlignment = 16; // Bytes; tuned.
    const std::int64_t peak = periodicity.strides.front();
    const std::int64_t reach = reachInPixels * periodicity.pixelPeriod;
    const auto meritOf = [&](std::int64_t stride) {
        return std::tuple(length % stride == 0, stride % usualAlignment == 0, -std::abs((rows * stride) - peak));
    };
    std::optional<std::int64_t> best;
    for (std::int64_t stride = std::max(minStride, (peak - reach) / rows); stride <= (peak + reach) / rows; ++stride) {
        if (!best || meritOf(stride) > meritOf(*best)) {
            best = stride;
        }
    }
    return best;
}

std::vector<std::int64_t> stridesToTry(const GuessInput& input, const Periodicity& periodicity) {
    if (const std::optional<std::int64_t> known = input.knownStride()) {
        return {*known};
    }
    std::vector<std::int64_t> strides = periodicity.strides;
    for (const std::int64_t rows : {1, 2}) {
        const std::optional<std::int64_t> stride = roundStrideNear(periodicity, rows, input.wholeLength());
        if (stride && std::ranges::count(strides, *stride) == 0) {
            strides.push_back(*stride);
        }
    }
    return strides;
}

bool hasAllowedFormat(const RowPacking& packing, const GuessInput& input) {
    const Format* known = input.known().format;
    return std::ranges::any_of(packing.members, [&](const EquivalentFormats* formats) {
        const bool hasKnownFormat = known == nullptr || std::ranges::count(*formats, known) != 0;
        const bool hasKnownPlanes = !input.knowsLaterPlanes() || formats->front()->planeCount > 1;
        return hasKnownFormat && hasKnownPlanes;
    });
}

/// Empty if what is known rules it out.
std::optional<RowHypothesis> hypothesisFor(const GuessInput& input, RowGrid grid, const RowPacking& packing) {
    constexpr double minShareFilled = 0.875; // Of the bytes that look like picture; tuned.
    const ReadOptions& known = input.known();
    const Format* format = input.asCorrected(*packing.representative);
    // Pairs were exchanged from the first byte on, which is wrong for rows that start at an odd one.
    const bool splitsPairs = known.corrections.swapBytes && grid.offset % 2 != 0;
    if (format == nullptr || splitsPairs || !hasAllowedFormat(packing, input)) {
        return std::nullopt;
    }
    if (known.size) {
        // A known width must account for the picture, or any smaller pixel would fit with the rest as padding.
        const std::int64_t rowBytes = rowBytesFor(format->planeSlots[0], known.size->width);
        const auto leastFilled = static_cast<std::int64_t>(minShareFilled * static_cast<double>(grid.pictureBytes));
        const bool fillsRow = known.format != nullptr || rowBytes + maxGroupBytes >= leastFilled;
        if (rowBytes > grid.stride || !fillsRow) {
            return std::nullopt;
        }
        grid.pictureBytes = rowBytes;
    }
    return RowHypothesis{.grid = grid, .packing = &packing, .format = format};
}

/// M420 has two rows of luma and then one of chroma.
std::optional<double> interleavedCostOf(const CostMeter& meter, const Format& format, const PlaneGeometry& rows) {
    PlaneGeometry chroma = rows;
    chroma.offset += 2 * rows.stride;
    chroma.runStride = 3 * rows.stride;
    chroma.rows = rows.rows / 3;
    PlaneGeometry luma = rows;
    luma.rowsPerRun = 2;
    luma.runStride = chroma.runStride;
    luma.rows = 2 * chroma.rows;
    const std::optional<double> lumaCost = meter.costOf(format, 0, luma);
    const std::optional<double> chromaCost = meter.costOf(format, 1, chroma);
    if (!lumaCost || !chromaCost) {
        return std::nullopt;
    }
    return ((2 * *lumaCost) + *chromaCost) / 3;
}

/// In bits a byte, and infinite if there are too few rows to judge.
double rowCostOf(const CostMeter& meter, ByteSpan bytes, const RowHypothesis& hypothesis) {
    // All in bits a byte; tuned.
    constexpr double oddStridePenalty = 0.2; // A stride that is neither whole groups nor aligned is hardly ever used.
    constexpr double noSeamPenalty = 0.08;
    constexpr double doubledPenalty = 0.25;
    const Format& format = *hypothesis.format;
    const Plane& plane = format.planeSlots[0];
    const RowGrid& grid = hypothesis.grid;
    const PlaneGeometry rows = rowsWithin(bytes, grid.offset, grid.stride, grid.groupsOf(plane) * plane.groupBytes);
    const bool isInterleaved = format.storage == PlaneStorage::InterleavedRows;
    const std::optional<double> coded =
        isInterleaved ? interleavedCostOf(meter, format, rows) : meter.costOf(format, 0, rows);
    if (!coded) {
        return std::numeric_limits<double>::infinity();
    }
    double cost = *coded + priorPenaltyOf(*hypothesis.packing->representative);
    if (grid.stride % plane.groupBytes != 0 && grid.stride % 4 != 0) {
        cost += oddStridePenalty;
    }
    if (!grid.hasSeam) {
        cost += noSeamPenalty;
    }
    if (grid.isDoubled) {
        cost += doubledPenalty;
    }
    return cost;
}

struct SearchRound {
    int patches = 0;
    std::size_t kept = 0;
};

void keepCheapest(std::vector<RowHypothesis>& hypotheses, ByteSpan head, std::int64_t end, SearchRound round) {
    constexpr int workOfOne = 1 << 17; // In pixels to decode; tuned so that all cores are used.
    constexpr double maxCost = 33;     // Bits a byte; tuned. Only spare bits that are all wrong cost more.
    const CostMeter meter(head, 0, end, round.patches);
    forEachBand(static_cast<int>(hypotheses.size()), workOfOne, [&](int from, int to) {
        for (int index = from; index < to; ++index) {
            hypotheses[index].cost = rowCostOf(meter, head, hypotheses[index]);
        }
    });
    std::erase_if(hypotheses, [](const RowHypothesis& hypothesis) { return hypothesis.cost >= maxCost; });
    std::ranges::stable_sort(hypotheses, {}, &RowHypothesis::cost);
    hypotheses.resize(std::min(hypotheses.size(), round.kept));
}

} // namespace

std::vector<RowHypothesis> findRowHypotheses(const GuessInput& input, const Periodicity& periodicity,
                                             std::int64_t sampledBytes) {
    // All are tried on a few patches, and then the best on many. Tuned for speed.
    constexpr std::array<SearchRound, 2> rounds = {{{.patches = 8, .kept = 18}, {.patches = 64, .kept = 6}}};
    const ByteSpan sampled = input.head().first(std::min(std::ssize(input.head()), sampledBytes));
    const std::vector<std::int64_t> strides = stridesToTry(input, periodicity);
    std::vector<RowHypothesis> hypotheses;
    for (const RowGrid& grid : findRowGrids(sampled, input.headerHint(), strides, periodicity.pixelPeriod)) {
        for (const RowPacking& packing : rowPackings(input.known().format)) {
            if (const std::optional<RowHypothesis> hypothesis = hypothesisFor(input, grid, packing)) {
                hypotheses.push_back(*hypothesis);
            }
        }
    }
    for (const SearchRound round : rounds) {
        keepCheapest(hypotheses, input.head(), std::ssize(sampled), round);
    }
    return hypotheses;
}

} // namespace framescope
