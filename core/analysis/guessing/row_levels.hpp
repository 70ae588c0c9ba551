#pragma once

#include "core/analysis/measures/row_grid.hpp"
#include "core/base/byte_source.hpp"
#include "core/format/format.hpp"

#include <array>
#include <vector>

namespace framescope {

/// A few brightness levels from each row of a source, which show where planes and frames begin.
class RowLevels {
public:
    /// Of the first `rows` rows, read as the first plane of the format.
    RowLevels(const ByteSource& source, const RowGrid& grid, const Format& format, int rows);

    [[nodiscard]] int rows() const { return static_cast<int>(m_levels.size()); }
    /// How many times more this row differs from those above it than the rows around it do. 1 where it is unknown.
    [[nodiscard]] double seamAt(int row) const;
    /// How much rows differ from those `period` rows on, as a share of how much they do at slightly shorter distances.
    /// It is near 0 if the picture recurs at that period, and 1 where it is unknown. The period is at least 8.
    [[nodiscard]] double changeOver(int period) const;
    /// Whether rows that far apart differ by more than their noise.
    [[nodiscard]] bool differsOver(int period) const;

    /// Both as shares of the range.
    struct Spread {
        double mean = 0;
        double deviation = 0;
    };
    [[nodiscard]] Spread spreadOf(int first, int end) const;

private:
    // A row is read in a few segments, and a level is the mean of a few neighbouring samples. Tuned for speed.
    static constexpr int segments = 3;
    static constexpr int levelsInSegment = 12;
    static constexpr int samplesInLevel = 4;
    using Levels = std::array<float, std::size_t{segments} * levelsInSegment>;

    /// The mean absolute difference of two rows' levels.
    [[nodiscard]] double distance(int first, int second) const;
    /// The mean distance over `period`, from some of the first `rowCount` rows.
    [[nodiscard]] double meanDistance(int period, int rowCount) const;

    std::vector<Levels> m_levels;
    double m_floor = 0; ///< Distances this small say nothing.
};

} // namespace framescope
