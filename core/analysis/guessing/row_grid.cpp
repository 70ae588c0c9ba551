#include "core/analysis/guessing/row_grid.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

namespace framescope {
namespace {

/// What each column of the bytes does, when they are folded at a stride.
class Columns {
public:
    Columns(ByteSpan bytes, std::int64_t stride, int period)
        : m_stride(stride), m_period(period), m_across(stride), m_down(stride), m_changes(stride) {
        constexpr std::int64_t mostRows = 160;
        // The first rows may be a header, and the last is needed for the one above.
        const std::int64_t rows = (std::ssize(bytes) / stride) - 2;
        const std::int64_t first = std::max<std::int64_t>(1, std::min(rows / 4, (8192 / stride) + 1));
        m_first = bytes.subspan(first * stride, stride);
        // No multiple of 2 or 3, which under a half or a third of the true stride would see the same part of every row.
        const std::int64_t step = (rows / mostRows / 6 * 6) + (rows / mostRows % 6 < 4 ? 1 : 5);
        for (std::int64_t row = first; row < rows; row += step, ++m_rows) {
            const std::uint8_t* at = &bytes[row * stride];
            for (std::int64_t column = 0; column < stride; ++column) {
                m_across[column] += std::abs(at[column] - at[column - period]);
                m_down[column] += std::abs(at[column] - at[column + (2 * stride)]);
                m_changes[column] += at[column] != m_first[column] ? 1 : 0;
            }
        }
        measureSeams();
    }

    /// How far the jump between neighbours before this column stands out, in standard deviations.
    [[nodiscard]] double seamAt(std::int64_t column) const { return m_seams[wrapped(column)]; }

    [[nodiscard]] std::int64_t strongestSeam() const {
        const std::int64_t column = std::ranges::max_element(m_seams) - m_seams.begin();
        // Padding has a seam at each end, and rows start at the second.
        std::int64_t after = column;
        while (after < column + m_stride && isFiller(after, column)) {
            ++after;
        }
        return wrapped(after - column > m_period ? after : column);
    }

    /// How many columns before this one hold one unchanging value, or nothing but noise.
    [[nodiscard]] std::int64_t paddingBefore(std::int64_t end) const {
        constexpr int noiseLevel = 66;
        constexpr std::int64_t shortestNoise = 8;
        std::int64_t filler = 0;
        while (filler < m_stride && isFiller(end - filler - 1, end - 1)) {
            ++filler;
        }
        std::int64_t noise = 0;
        const auto isNoise = [&](std::int64_t column) {
            return m_down[column] > noiseLevel * m_rows && 2 * m_across[column] > noiseLevel * m_rows;
        };
        while (noise < m_stride && isNoise(wrapped(end - noise - 1))) {
            ++noise;
        }
        const std::int64_t padding = std::max(filler, noise >= shortestNoise ? noise : 0);
        return padding < m_stride ? padding : 0;
    }

private:
    [[nodiscard]] std::int64_t wrapped(std::int64_t column) const {
        return ((column % m_stride) + m_stride) % m_stride;
    }

    [[nodiscard]] bool isFiller(std::int64_t at, std::int64_t like) const {
        return m_changes[wrapped(at)] == 0 && m_first[wrapped(at)] == m_first[wrapped(like)];
    }

    void measureSeams() {
        m_seams.resize(m_stride);
        for (std::int64_t column = 0; column < m_stride; ++column) {
            for (std::int64_t lane = column; lane < column + m_period; ++lane) {
                m_seams[column] += m_across[wrapped(lane)] -
                                   std::max(m_across[wrapped(lane + m_period)], m_across[wrapped(lane - m_period)]);
            }
        }
        std::vector<double> sizes(m_stride);
        std::ranges::transform(m_seams, sizes.begin(), [](double excess) { return std::abs(excess); });
        std::nth_element(sizes.begin(), sizes.begin() + (m_stride / 2), sizes.end());
        const double deviation = (1.5 * sizes[m_stride / 2]) + (0.02 * m_rows) + 1;
        std::ranges::transform(m_seams, m_seams.begin(), [&](double excess) { return excess / deviation; });
    }

    std::int64_t m_stride;
    int m_period;
    int m_rows = 0;
    ByteSpan m_first;
    std::vector<int> m_across;
    std::vector<int> m_down;
    std::vector<int> m_changes;
    std::vector<double> m_seams;
};

/// A header longer than a row shows only as its remainder, and is taken to be of a round length.
std::int64_t headerLeaving(std::int64_t remainder, std::int64_t stride) {
    constexpr std::int64_t longestHeader = 8192;
    for (std::int64_t header = remainder; remainder != 0 && header <= longestHeader; header += stride) {
        if (std::has_single_bit(static_cast<std::uint64_t>(header))) {
            return header;
        }
    }
    return remainder;
}

/// Padding lines up only under the true stride and its multiples. Under any other it would pass for cheap picture.
void keepThoseThatFitPadding(std::vector<RowGrid>& grids, int pixelPeriod) {
    const std::vector<RowGrid> all = grids;
    std::erase_if(grids, [&](const RowGrid& grid) {
        return std::ranges::any_of(all, [&](const RowGrid& other) {
            const bool isRepeated = grid.stride > other.stride && grid.stride % other.stride == 0 &&
                                    other.paddingBytes() >= grid.paddingBytes();
            return other.paddingBytes() > std::max(pixelPeriod, 3) &&
                   (isRepeated || other.paddingBytes() > 2 * grid.paddingBytes());
        });
    });
}

} // namespace

RowGrid findRowGrid(ByteSpan head, std::int64_t length, std::int64_t stride, int pixelPeriod) {
    constexpr std::int64_t fewestRows = 8;
    constexpr double clearSeam = 5;
    RowGrid grid{.stride = stride, .pictureBytes = stride};
    if (std::ssize(head) < fewestRows * stride || stride <= std::int64_t{2} * pixelPeriod) {
        return grid;
    }
    const Columns columns(head, stride, pixelPeriod);
    const auto evidenceAt = [&](std::int64_t column) {
        const std::int64_t padding = columns.paddingBefore(column);
        const bool endsPadding = padding > pixelPeriod && columns.paddingBefore(column + pixelPeriod + 1) <= padding;
        return std::max(columns.seamAt(column), endsPadding ? 2 * clearSeam : 0);
    };
    // Bytes left over are a header or a trailer, and the seam says which.
    const std::int64_t remainder = length % stride;
    if (length != noHeader && (remainder != 0 || length == 0)) {
        // A dark picture has no seam, and then a short remainder of round length is more often a header.
        const bool isRound = remainder <= 1024 && remainder % 4 == 0 && evidenceAt(0) < clearSeam / 2;
        if (isRound || evidenceAt(remainder) > std::max(evidenceAt(0), clearSeam / 2)) {
            grid.offset = remainder;
        } else if (evidenceAt(0) < clearSeam && evidenceAt(columns.strongestSeam()) > 2 * clearSeam) {
            grid.offset = columns.strongestSeam();
        }
    }
    grid.seam = evidenceAt(grid.offset);
    grid.hasSeam = grid.seam > clearSeam;
    grid.isDoubled = grid.hasSeam && stride % 2 == 0 &&
                     columns.seamAt(grid.offset + (stride / 2)) > std::max(clearSeam, grid.seam / 2);
    grid.pictureBytes = stride - columns.paddingBefore(grid.offset);
    // A dark picture fades into a black margin; padding starts abruptly, and rounds the stride up.
    grid.isPaddingDoubtful = stride % 4 != 0 && columns.seamAt(grid.offset + grid.pictureBytes) < clearSeam;
    grid.offset = headerLeaving(grid.offset, stride);
    return grid;
}

std::vector<RowGrid> findRowGrids(ByteSpan head, std::int64_t length, std::span<const std::int64_t> strides,
                                  int pixelPeriod) {
    std::vector<RowGrid> grids(strides.size());
    std::ranges::transform(strides, grids.begin(),
                           [&](std::int64_t stride) { return findRowGrid(head, length, stride, pixelPeriod); });
    keepThoseThatFitPadding(grids, pixelPeriod);
    return grids;
}

} // namespace framescope
