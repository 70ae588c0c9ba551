#include "core/analysis/measures/row_grid.hpp"

#include "core/analysis/measures/statistics.hpp"
#include "core/base/numbers.hpp"

#include <algorithm>
#include <bit>
#include <cstdlib>

namespace framescope {
namespace {

constexpr std::int64_t maxHeaderBytes = 8192; // Tuned.
constexpr double clearSeam = 5;               // Standard deviations; tuned.
constexpr double faintSeam = clearSeam / 2;
constexpr double certainSeam = 2 * clearSeam;

/// How many rows to advance between those that are sampled. It is no multiple of 2 or 3: at a half or a third of the
/// true stride, such a step would see the same part of every true row.
std::int64_t rowStepFor(std::int64_t rows) {
    constexpr std::int64_t rowsSampled = 160; // Roughly; tuned for speed.
    constexpr std::int64_t cycle = 6;         // Derived: of each 6 numbers, only 6n + 1 and 6n + 5 will do.
    const std::int64_t wanted = rows / rowsSampled;
    const std::int64_t cycleStart = wanted / cycle * cycle;
    return wanted % cycle < 4 ? cycleStart + 1 : cycleStart + cycle - 1;
}

/// What each column of the bytes does, when they are folded at a stride. Column numbers wrap around.
class FoldedColumns {
public:
    FoldedColumns(ByteSpan bytes, std::int64_t stride, int period)
        : m_stride(stride), m_period(period), m_across(stride), m_down(stride), m_changes(stride) {
        // The first rows may be a header. The last two are only there to be compared with.
        const std::int64_t rows = (std::ssize(bytes) / stride) - 2;
        const std::int64_t first = std::max<std::int64_t>(1, std::min(rows / 4, (maxHeaderBytes / stride) + 1));
        const std::int64_t step = rowStepFor(rows);
        m_firstRow = bytes.subspan(first * stride, stride);
        for (std::int64_t row = first; row < rows; row += step) {
            addRow(&bytes[row * stride]);
        }
        measureSeams();
    }

    /// How far the jump between neighbours before this column stands out, in standard deviations.
    [[nodiscard]] double seamAt(std::int64_t column) const { return m_seams[wrapped(column)]; }

    /// The same, but the end of padding counts as a certain seam however dark the picture after it is.
    [[nodiscard]] double rowStartAt(std::int64_t column) const {
        const std::int64_t padding = paddingBefore(column);
        const bool endsPadding = padding > m_period && paddingBefore(column + m_period + 1) <= padding;
        return std::max(seamAt(column), endsPadding ? certainSeam : 0);
    }

    [[nodiscard]] std::int64_t strongestSeam() const {
        const std::int64_t column = std::ranges::max_element(m_seams) - m_seams.begin();
        // Padding has a seam at each end, and rows start at the second.
        std::int64_t after = column;
        while (after < column + m_stride && isConstantLike(after, column)) {
            ++after;
        }
        const bool startsPadding = after - column > m_period;
        return wrapped(startsPadding ? after : column);
    }

    /// How many columns before this one hold one unchanging value, or nothing but noise.
    [[nodiscard]] std::int64_t paddingBefore(std::int64_t end) const {
        constexpr std::int64_t minNoiseBytes = 8; // Tuned. Fewer may be the noisy low bytes of samples.
        std::int64_t constant = 0;
        while (constant < m_stride && isConstantLike(end - constant - 1, end - 1)) {
            ++constant;
        }
        std::int64_t noise = 0;
        while (noise < m_stride && isNoise(end - noise - 1)) {
            ++noise;
        }
        const std::int64_t padding = std::max(constant, noise >= minNoiseBytes ? noise : 0);
        return padding < m_stride ? padding : 0;
    }

private:
    [[nodiscard]] std::int64_t wrapped(std::int64_t column) const {
        return ((column % m_stride) + m_stride) % m_stride;
    }

    /// Whether column `at` never changes, and holds the value that column `model` starts with.
    [[nodiscard]] bool isConstantLike(std::int64_t at, std::int64_t model) const {
        return m_changes[wrapped(at)] == 0 && m_firstRow[wrapped(at)] == m_firstRow[wrapped(model)];
    }

    [[nodiscard]] bool isNoise(std::int64_t column) const {
        constexpr int minStepDown = 66;                // Byte values; tuned. Random bytes differ by 85 on average.
        constexpr int minStepAcross = minStepDown / 2; // The first columns of noise are compared with picture.
        return m_down[wrapped(column)] > minStepDown * m_rows && m_across[wrapped(column)] > minStepAcross * m_rows;
    }

    void addRow(const std::uint8_t* row) {
        for (std::int64_t column = 0; column < m_stride; ++column) {
            m_across[column] += std::abs(row[column] - row[column - m_period]);
            m_down[column] += std::abs(row[column] - row[column + (2 * m_stride)]);
            m_changes[column] += row[column] != m_firstRow[column] ? 1 : 0;
        }
        ++m_rows;
    }

    /// A column's seam is how much larger the step into its pixel is than the steps into the pixels on either side.
    /// It is given as a robust z-score: in standard deviations, which are estimated from the median absolute deviation.
    void measureSeams() {
        constexpr double deviationsPerMad = 1.5; // Derived: 1.48 for normal noise.
        constexpr double minDeviation = 0.02;    // Byte values in each row; tuned. It matters where there is no noise.
        m_seams.resize(m_stride);
        for (std::int64_t column = 0; column < m_stride; ++column) {
            for (std::int64_t byte = column; byte < column + m_period; ++byte) {
                const int beside = std::max(m_across[wrapped(byte + m_period)], m_across[wrapped(byte - m_period)]);
                m_seams[column] += m_across[wrapped(byte)] - beside;
            }
        }
        const double deviation = (deviationsPerMad * medianMagnitude(m_seams)) + (minDeviation * m_rows) + 1;
        for (double& seam : m_seams) {
            seam /= deviation;
        }
    }

    std::int64_t m_stride;
    int m_period;
    int m_rows = 0;
    ByteSpan m_firstRow;
    // For each column, summed over the sampled rows:
    std::vector<int> m_across;  ///< The difference from the pixel before.
    std::vector<int> m_down;    ///< The difference from two rows below, which has the same Bayer colours.
    std::vector<int> m_changes; ///< Whether it differs from the first row.
    std::vector<double> m_seams;
};

/// The column at which rows start. Bytes left over after whole rows are a header or a trailer, and the seam says which.
std::int64_t firstColumnOf(const FoldedColumns& columns, std::int64_t length, std::int64_t stride) {
    constexpr std::int64_t maxUnseenHeader = 1024; // Bytes; tuned.
    const std::int64_t leftOver = length % stride;
    const bool isWholeRows = length != 0 && leftOver == 0;
    if (length == noHeader || isWholeRows) {
        return 0;
    }
    const double atZero = columns.rowStartAt(0);
    // A dark picture has no seam, and then a short remainder of round length is more often a header.
    const bool isLikelyHeader = leftOver <= maxUnseenHeader && leftOver % 4 == 0 && atZero < faintSeam;
    if (isLikelyHeader || columns.rowStartAt(leftOver) > std::max(atZero, faintSeam)) {
        return leftOver;
    }
    const std::int64_t strongest = columns.strongestSeam();
    if (atZero < clearSeam && columns.rowStartAt(strongest) > certainSeam) {
        return strongest;
    }
    return 0;
}

/// A header longer than a row shows only as its remainder. If a power of two leaves that remainder, it is the length.
std::int64_t headerEndingAt(std::int64_t column, std::int64_t stride) {
    if (column == 0) {
        return 0;
    }
    for (std::int64_t header = column; header <= maxHeaderBytes; header += stride) {
        if (std::has_single_bit(static_cast<std::uint64_t>(header))) {
            return header;
        }
    }
    return column;
}

/// Padding lines up only under the true stride and its multiples. Under any other it would pass for cheap picture.
bool isRuledOutByPadding(const RowGrid& grid, const RowGrid& other, int pixelPeriod) {
    constexpr int maxChancePadding = 3; // Bytes; tuned.
    if (other.paddingBytes() <= std::max(pixelPeriod, maxChancePadding)) {
        return false;
    }
    const bool isMultiple = grid.stride > other.stride && grid.stride % other.stride == 0;
    const bool showsNoMore = other.paddingBytes() >= grid.paddingBytes();
    const bool showsFarLess = other.paddingBytes() > 2 * grid.paddingBytes();
    return (isMultiple && showsNoMore) || showsFarLess;
}

} // namespace

std::int64_t RowGrid::groupsOf(const Plane& plane) const {
    return std::min(divideUp<std::int64_t>(pictureBytes, plane.groupBytes), stride / plane.groupBytes);
}

RowGrid findRowGrid(ByteSpan head, std::int64_t length, std::int64_t stride, int pixelPeriod) {
    constexpr std::int64_t minRows = 8; // Tuned.
    RowGrid grid{.stride = stride, .pictureBytes = stride};
    if (std::ssize(head) < minRows * stride || stride <= std::int64_t{2} * pixelPeriod) {
        return grid;
    }
    const FoldedColumns columns(head, stride, pixelPeriod);
    const std::int64_t first = firstColumnOf(columns, length, stride);
    grid.offset = headerEndingAt(first, stride);
    grid.seam = columns.rowStartAt(first);
    grid.hasSeam = grid.seam > clearSeam;
    const bool hasSeamHalfWay = columns.seamAt(first + (stride / 2)) > std::max(clearSeam, grid.seam / 2);
    grid.isDoubled = grid.hasSeam && stride % 2 == 0 && hasSeamHalfWay;
    grid.pictureBytes = stride - columns.paddingBefore(first);
    // A dark picture fades into a black margin. Padding starts abruptly, and rounds the stride up.
    grid.isPaddingDoubtful = stride % 4 != 0 && columns.seamAt(first + grid.pictureBytes) < clearSeam;
    return grid;
}

std::vector<RowGrid> findRowGrids(ByteSpan head, std::int64_t length, std::span<const std::int64_t> strides,
                                  int pixelPeriod) {
    std::vector<RowGrid> all;
    for (const std::int64_t stride : strides) {
        all.push_back(findRowGrid(head, length, stride, pixelPeriod));
    }
    std::vector<RowGrid> allowed;
    for (const RowGrid& grid : all) {
        const auto rulesItOut = [&](const RowGrid& other) { return isRuledOutByPadding(grid, other, pixelPeriod); };
        if (std::ranges::none_of(all, rulesItOut)) {
            allowed.push_back(grid);
        }
    }
    return allowed;
}

} // namespace framescope
