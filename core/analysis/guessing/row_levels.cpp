#include "core/analysis/guessing/row_levels.hpp"

#include "core/codec/samples.hpp"

#include <algorithm>
#include <cmath>

namespace framescope {
namespace {

Component brightnessComponentOf(const Format& format) {
    if (format.has(Component::G)) {
        return Component::G;
    }
    const std::vector<Component> stored = format.storedComponents();
    return *std::ranges::find_if(stored, &carriesTone);
}

/// The stored value at pixel x of some groups, or 0 past their end.
int valueInGroups(const Plane& plane, Component component, ByteSpan groups, int x) {
    const std::size_t start = static_cast<std::size_t>(x / plane.groupPixels) * plane.groupBytes;
    const ByteSpan group = groups.subspan(std::min(groups.size(), start));
    return valueInGroup(*plane.find(component, x % plane.groupPixels), group).value_or(0);
}

} // namespace

RowLevels::RowLevels(const ByteSource& source, const RowGrid& grid, const Format& format, int rows) : m_levels(rows) {
    constexpr int maxSegmentBytes = 384;       // Tuned for speed.
    constexpr double floorPerDeviation = 0.01; // Of all the levels; tuned.
    constexpr double notZero = 1e-7;           // Derived: flat data has no deviation.
    const Plane& plane = format.planeSlots[0];
    const Component component = brightnessComponentOf(format);
    const int flipMask = format.flipMask(component);
    const float fullScale = std::ldexp(float{samplesInLevel}, format.depthOf(component));
    const std::int64_t groups = std::max<std::int64_t>(1, grid.pictureBytes / plane.groupBytes);
    const std::int64_t segmentGroups =
        std::clamp<std::int64_t>(groups / segments, 1, maxSegmentBytes / plane.groupBytes);
    const auto segmentPixels = static_cast<int>(segmentGroups * plane.groupPixels);
    const auto levelOf = [&](ByteSpan bytes, int index) {
        const int firstX = index * segmentPixels / levelsInSegment;
        int sum = 0;
        for (int x = firstX; x < firstX + samplesInLevel; ++x) {
            sum += valueInGroups(plane, component, bytes, std::min(x, segmentPixels - 1)) ^ flipMask;
        }
        return static_cast<float>(sum) / fullScale;
    };
    for (int row = 0; row < rows; ++row) {
        for (int segment = 0; segment < segments; ++segment) {
            // Segments start at one, three and five sixths of the room that they have.
            const std::int64_t firstGroup =
                (groups - segmentGroups) * ((2 * segment) + 1) / (std::int64_t{2} * segments);
            const std::int64_t position = grid.offset + (row * grid.stride) + (firstGroup * plane.groupBytes);
            const Bytes bytes = source.read(position, segmentGroups * plane.groupBytes);
            for (int index = 0; index < levelsInSegment; ++index) {
                m_levels[row][(segment * levelsInSegment) + index] = levelOf(bytes, index);
            }
        }
    }
    m_floor = (floorPerDeviation * spreadOf(0, rows).deviation) + notZero;
}

double RowLevels::distance(int first, int second) const {
    double sum = 0;
    for (std::size_t index = 0; index < m_levels[first].size(); ++index) {
        sum += std::abs(m_levels[first][index] - m_levels[second][index]);
    }
    return sum / static_cast<double>(m_levels[first].size());
}

double RowLevels::seamAt(int row) const {
    constexpr int neighbourhood = 8; // Rows on each side; tuned.
    // Rows are compared two apart, since Bayer rows and the rows of half-width planes alternate.
    const auto stepAt = [&](int at) { return std::min(distance(at, at - 2), distance(at + 1, at - 1)); };
    const auto isInside = [&](int at) { return at >= 2 && at + 1 < rows(); };
    std::vector<double> around;
    for (int at = row - neighbourhood; at <= row + neighbourhood; ++at) {
        if (std::abs(at - row) > 1 && isInside(at)) {
            around.push_back(stepAt(at));
        }
    }
    if (!isInside(row) || around.empty()) {
        return 1;
    }
    std::ranges::sort(around);
    const double upperQuartile = around[around.size() * 3 / 4];
    return (stepAt(row) + m_floor) / (upperQuartile + m_floor);
}

double RowLevels::meanDistance(int period, int rowCount) const {
    constexpr int rowsSampled = 24; // Tuned for speed.
    double sum = 0;
    for (int index = 0; index < rowsSampled; ++index) {
        const int row = index * rowCount / rowsSampled;
        sum += distance(row, row + period);
    }
    return sum / rowsSampled;
}

double RowLevels::changeOver(int period) const {
    constexpr int minRowsCompared = 16; // Tuned.
    constexpr int periodsPerAside = 24; // Tuned: the shorter distances fall short by a twelfth and by a quarter.
    const int rowCount = std::min(period, rows() - period);
    if (rowCount < std::min(period, minRowsCompared)) {
        return 1;
    }
    // Blank margins match each other anywhere, and so show nothing.
    const int middle = period + (rowCount / 2);
    if (distance(middle, period + (rowCount / 4)) == 0 && distance(middle, period + (3 * rowCount / 4)) == 0) {
        return 1;
    }
    // The step aside is even, so that Bayer rows still meet rows of their own colours.
    const int aside = 2 * std::max(1, period / periodsPerAside);
    const double elsewhere =
        std::min(meanDistance(period - aside, rowCount), meanDistance(period - (3 * aside), rowCount));
    return (meanDistance(period, rowCount) + m_floor) / (elsewhere + m_floor);
}

bool RowLevels::differsOver(int period) const {
    constexpr double minRatioToNoise = 2; // Tuned.
    const int rowCount = std::min(period, rows() - period);
    const double noise = meanDistance(2, rowCount) + m_floor;
    return meanDistance(period, rowCount) > minRatioToNoise * noise;
}

RowLevels::Spread RowLevels::spreadOf(int first, int end) const {
    double sum = 0;
    double squares = 0;
    double count = 0;
    for (int row = first; row < std::min(end, rows()); ++row) {
        for (const double level : m_levels[row]) {
            sum += level;
            squares += level * level;
            ++count;
        }
    }
    if (count == 0) {
        return {};
    }
    const double mean = sum / count;
    const double variance = (squares / count) - (mean * mean);
    return {mean, std::sqrt(std::max(0.0, variance))};
}

} // namespace framescope
