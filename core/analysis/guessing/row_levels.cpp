#include "core/analysis/guessing/row_levels.hpp"

#include "core/codec/samples.hpp"

#include <cmath>

namespace framescope {

RowLevels::RowLevels(const ByteSource& source, const RowGrid& grid, const Format& format, int rows) : m_levels(rows) {
    constexpr int mostSegmentBytes = 384;
    constexpr int samplesInLevel = 4;
    const Plane& plane = format.planeSlots[0];
    const std::vector<Component> stored = format.storedComponents();
    const Component main = format.has(Component::G) ? Component::G : *std::ranges::find_if(stored, &carriesTone);
    const std::int64_t groups = std::max<std::int64_t>(1, grid.pictureBytes / plane.groupBytes);
    const std::int64_t segmentGroups =
        std::clamp<std::int64_t>(groups / segments, 1, mostSegmentBytes / plane.groupBytes);
    const auto segmentPixels = static_cast<int>(segmentGroups * plane.groupPixels);
    const float range = std::ldexp(float{samplesInLevel}, format.depthOf(main));
    for (int row = 0; row < rows; ++row) {
        for (int segment = 0; segment < segments; ++segment) {
            const std::int64_t firstGroup =
                (groups - segmentGroups) * ((2 * segment) + 1) / (std::int64_t{2} * segments);
            const Bytes bytes = source.read(grid.offset + (row * grid.stride) + (firstGroup * plane.groupBytes),
                                            segmentGroups * plane.groupBytes);
            for (int index = 0; index < levelsInSegment * samplesInLevel; ++index) {
                const int x = std::min(segmentPixels - 1, (index / samplesInLevel * segmentPixels / levelsInSegment) +
                                                              (index % samplesInLevel));
                const ByteSpan group = ByteSpan(bytes).subspan(std::min<std::size_t>(
                    bytes.size(), static_cast<std::size_t>(x / plane.groupPixels) * plane.groupBytes));
                m_levels[row][(segment * levelsInSegment) + (index / samplesInLevel)] +=
                    static_cast<float>(valueInGroup(*plane.find(main, x % plane.groupPixels), group).value_or(0) ^
                                       format.flipMask(main)) /
                    range;
            }
        }
    }
    m_floor = (0.01 * spreadOf(0, rows).deviation) + 1e-7;
}

double RowLevels::distance(int first, int second) const {
    double sum = 0;
    for (std::size_t index = 0; index < m_levels[first].size(); ++index) {
        sum += std::abs(m_levels[first][index] - m_levels[second][index]);
    }
    return sum / static_cast<double>(m_levels[first].size());
}

double RowLevels::seamAt(int row) const {
    constexpr int neighbourhood = 8;
    // Two rows apart, since Bayer rows and the rows of half-width planes alternate.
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
    return (stepAt(row) + m_floor) / (around[around.size() * 3 / 4] + m_floor);
}

double RowLevels::meanDistance(int period, int rowCount) const {
    constexpr int samples = 24;
    double sum = 0;
    for (int index = 0; index < samples; ++index) {
        const int row = index * rowCount / samples;
        sum += distance(row, row + period);
    }
    return sum / samples;
}

double RowLevels::changeOver(int period) const {
    const int rowCount = std::min(period, rows() - period);
    // Blank margins match each other anywhere.
    const auto differsAt = [&](int quarters) {
        return distance(period + (rowCount / 2), period + (quarters * rowCount / 4)) > 0;
    };
    if (rowCount < std::min(period, 16) || (!differsAt(1) && !differsAt(3))) {
        return 1;
    }
    const int aside = 2 * std::max(1, period / 24);
    return (meanDistance(period, rowCount) + m_floor) /
           (std::min(meanDistance(period - aside, rowCount), meanDistance(period - (3 * aside), rowCount)) + m_floor);
}

bool RowLevels::differsOver(int period) const {
    const int rowCount = std::min(period, rows() - period);
    return meanDistance(period, rowCount) > 2 * (meanDistance(2, rowCount) + m_floor);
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
    const double mean = sum / std::max(count, 1.0);
    return {mean, std::sqrt(std::max(0.0, (squares / std::max(count, 1.0)) - (mean * mean)))};
}

} // namespace framescope
