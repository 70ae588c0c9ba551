#pragma once

#include "core/analysis/guessing/row_grid.hpp"
#include "core/base/byte_source.hpp"
#include "core/format/format.hpp"

namespace framescope {

/// A few brightness levels from each row of a source, which show where planes and frames begin.
class RowLevels {
public:
    /// Of the first `rows` rows, read as the first plane of the format.
    RowLevels(const ByteSource& source, const RowGrid& grid, const Format& format, int rows);

    [[nodiscard]] int rows() const { return static_cast<int>(m_levels.size()); }
    /// How many times more this row differs from those above it than the rows around it do. 1 where it is unknown.
    [[nodiscard]] double seamAt(int row) const;
    /// How much rows differ from those `period` rows on, as a share of how much they do at other distances.
    [[nodiscard]] double changeOver(int period) const;
    /// Whether rows that far apart differ by more than their noise.
    [[nodiscard]] bool differsOver(int period) const;

    struct Spread {
        double mean = 0; ///< As shares of the range.
        double deviation = 0;
    };
    [[nodiscard]] Spread spreadOf(int first, int end) const;

private:
    static constexpr int segments = 3;
    static constexpr int levelsInSegment = 12;
    using Levels = std::array<float, std::size_t{segments} * levelsInSegment>;

    [[nodiscard]] double distance(int first, int second) const;
    [[nodiscard]] double meanDistance(int period, int rowCount) const;

    std::vector<Levels> m_levels;
    double m_floor = 0; ///< Differences this small say nothing.
};

} // namespace framescope
