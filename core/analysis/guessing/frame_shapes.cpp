#include "core/analysis/guessing/frame_shapes.hpp"

#include "core/analysis/guessing/coding_cost.hpp"
#include "core/analysis/guessing/row_levels.hpp"
#include "core/base/numbers.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <ranges>

namespace framescope {
namespace {

constexpr int fewestFrameRows = 8;

class ShapeFinder {
public:
    ShapeFinder(const GuessInput& input, const RowGrid& grid, const RowClass& rows, int width)
        : m_input(&input), m_source(&input.source()), m_grid(grid), m_class(&rows), m_width(width),
          // The last row need not have its padding.
          m_allRows((m_source->length - grid.offset + grid.stride - grid.pictureBytes) / grid.stride),
          m_levels(*m_source, grid, *input.asCorrected(*rows.sample),
                   static_cast<int>(std::min<std::int64_t>({m_allRows, std::int64_t{5} * width, mostRowsRead}))) {}

    /// Each is a frame's length in bytes, with the evidence that frames are that long.
    [[nodiscard]] std::map<std::int64_t, double> frameLengths() const {
        constexpr double repeatLimit = 0.45;
        std::map<std::int64_t, double> lengths;
        if (const std::int64_t frameSize = m_input->known().frameSize.value_or(0); frameSize != 0) {
            // The picture fills the frame, or else ends at a sharp seam.
            lengths[frameSize] = 0;
            for (int row = fewestFrameRows; row < m_levels.rows() && row * m_grid.stride < frameSize; ++row) {
                if (const double seam = m_levels.seamAt(row); seam >= 2) {
                    lengths[row * m_grid.stride] =
                        std::min(std::log2(seam) - 3.5, 1.5) - (4 * row * m_grid.stride < 3 * frameSize ? 3 : 0);
                }
            }
            return lengths;
        }
        if (m_allRows <= 3 * maxSide) {
            lengths[std::max(m_source->length - m_grid.offset, m_allRows * m_grid.stride)] = m_source->isWhole ? 0 : -2;
        }
        for (int period = std::max(fewestFrameRows, m_width / 12); period + 2 < m_levels.rows(); ++period) {
            const bool divides = m_source->isWhole && m_allRows % period == 0;
            const double seam =
                std::min(m_levels.seamAt(period), 2 * period + 2 < m_levels.rows() ? m_levels.seamAt(2 * period) : 1e9);
            if (!divides && seam < 2) {
                continue;
            }
            // Multiples of a true period recur as well, but cannot be more frames.
            const double change = m_levels.changeOver(period);
            const double repeats =
                change < repeatLimit ? std::min(6.0, 3 - std::log2(change)) - (0.5 * std::log2(4.0 * period / m_width))
                                     : 0;
            // A few last rows may well resemble the first, as borders do.
            const double shareRepeated = std::min(1.0, 3.0 * static_cast<double>(m_allRows - period) / period);
            const bool isUnmarked = repeats == 0 && seam < 1.5 && m_levels.differsOver(period);
            lengths[period * m_grid.stride] = (repeats * shareRepeated) + std::clamp(std::log2(seam) - 1.5, -1.5, 1.5) -
                                              (divides ? 1.5 : 3.5) - (isUnmarked ? 1.5 : 0);
        }
        return lengths;
    }

    /// Empty unless the format can fill exactly that many bytes.
    [[nodiscard]] std::optional<FrameShape> shapeFilling(const Format& format, std::int64_t frameBytes) const {
        const double lumaShare =
            8.0 * format.planeSlots[0].groupBytes / format.planeSlots[0].groupPixels / format.bitsPerPixel();
        const std::int64_t rows = frameBytes / m_grid.stride;
        auto near = static_cast<std::int64_t>(static_cast<double>(rows) * lumaShare);
        if (m_input->knowsLaterPlanes()) {
            const auto fits = [&](int height) { return bytesOf(layoutOf(format, height)) <= frameBytes; };
            const auto heights = std::views::iota(1, static_cast<int>(std::min(rows, maxSide)) + 1);
            near = std::ranges::partition_point(heights, fits) - heights.begin();
        }
        for (std::int64_t height = std::min(near + 1, maxSide); height >= std::max<std::int64_t>(near - 1, 1);
             --height) {
            const Layout layout = layoutOf(format, static_cast<int>(height));
            const std::int64_t spare = frameBytes - bytesOf(layout);
            if (spare >= 0 && spare < m_grid.stride) {
                return shapeOf(layout, spare != 0 && format.planeCount > 1 ? -1 : 0);
            }
        }
        return std::nullopt;
    }

    [[nodiscard]] Layout layoutOf(const Format& format, int height) const {
        return m_input->layoutOf(format, {m_width, height}, m_grid.stride, m_grid.offset);
    }

    [[nodiscard]] FrameShape shapeOf(const Layout& layout, double evidence) const {
        const bool hasChromaBelow =
            layout.format->planeCount > 1 && layout.format->storage != PlaneStorage::InterleavedRows;
        const double rarity = rarityOf(*layout.format) - rarityOf(*m_class->sample);
        return {layout, evidence + evidenceOfProportions(layout.size) +
                            (hasChromaBelow ? evidenceOfChroma(layout) : 0) - (10 * rarity) + evidenceOfFields(layout)};
    }

    /// What a chroma plane costs to code; zero for formats without one.
    [[nodiscard]] double chromaCostOf(const Layout& layout) const {
        constexpr std::int64_t mostBytes = 2 << 20;
        constexpr int patches = 24;
        const Result<Geometry> geometry = measure(layout);
        if (!geometry || layout.format->planeCount == 1 || layout.format->storage == PlaneStorage::InterleavedRows) {
            return 0;
        }
        const PlaneGeometry& plane = geometry->planes[1];
        const Bytes bytes =
            m_source->read(layout.offset + plane.offset, std::min(mostBytes, geometry->frameBytes - plane.offset));
        return CostMeter(bytes, 0, std::ssize(bytes), patches)
            .costOf(*m_input->asCorrected(*layout.format), 1, rowsWithin(bytes, 0, plane.stride, plane.rowBytes))
            .value_or(8);
    }

private:
    static constexpr std::int64_t mostRowsRead = 7000;

    /// What the planes take, without any gap after them. More than any frame has if they are impossible or overlap.
    static std::int64_t bytesOf(Layout layout) {
        layout.frameSize = 0;
        const Result<Geometry> geometry = measure(layout);
        const std::int64_t secondPlane = layout.planeOffsets[1];
        const bool overlaps = secondPlane != 0 && layout.size.height * layout.strides[0] > secondPlane;
        return geometry && !overlaps ? geometry->frameBytes : maxByteCount;
    }

    /// Where the fields are stored apart, the lower half of a frame shows the upper half again.
    [[nodiscard]] double evidenceOfFields(const Layout& layout) const {
        if (layout.rowOrder == RowOrder::TopDown) {
            return 0;
        }
        const int fieldRows = divideUp(layout.size.height, 2);
        if (fieldRows < fewestFrameRows || m_levels.changeOver(fieldRows) >= 0.45) {
            return -8;
        }
        // What would be chroma may be the next field instead.
        return layout.format->planeCount > 1 && m_levels.changeOver(layout.size.height) < 0.45 ? -8 : 0;
    }

    /// Chroma starts with a seam, stays near neutral, and varies less than luma.
    [[nodiscard]] double evidenceOfChroma(const Layout& layout) const {
        const int height = layout.size.height;
        const auto end = static_cast<int>(std::min<std::int64_t>(bytesOf(layout) / m_grid.stride, m_levels.rows()));
        if (height + 2 >= m_levels.rows()) {
            return -3;
        }
        const RowLevels::Spread luma = m_levels.spreadOf(0, height);
        const RowLevels::Spread chroma = m_levels.spreadOf(height, end);
        // Padded half-width rows put padding among the levels.
        const bool isBlurred = layout.format->planeCount == 3 && m_grid.pictureBytes < m_grid.stride;
        const double offCentre =
            std::abs(chroma.mean - 0.5) + std::max(0.0, chroma.deviation - std::max(luma.deviation, 0.04));
        const double likeness = std::clamp(2 - (12 * offCentre), isBlurred ? 0.0 : -4.0, 2.0);
        return likeness + std::clamp(1.5 * (std::log2(m_levels.seamAt(height)) - 1.3), -4.0, 2.5);
    }

    const GuessInput* m_input;
    const ByteSource* m_source;
    RowGrid m_grid;
    const RowClass* m_class;
    int m_width;
    std::int64_t m_allRows;
    RowLevels m_levels;
};

/// Formats with the same height differ only in how their chroma is arranged, which its cost decides.
void weighChroma(const ShapeFinder& finder, std::vector<FrameShape>& shapes) {
    constexpr double evidenceForEachBit = 4;
    std::vector<double> costs(shapes.size());
    std::ranges::transform(shapes, costs.begin(),
                           [&](const FrameShape& shape) { return finder.chromaCostOf(shape.layout); });
    for (std::size_t index = 0; index < shapes.size(); ++index) {
        double least = costs[index];
        for (std::size_t other = 0; other < shapes.size(); ++other) {
            const bool isRival =
                shapes[other].layout.size == shapes[index].layout.size && shapes[other].layout.format->planeCount > 1;
            least = isRival ? std::min(least, costs[other]) : least;
        }
        shapes[index].evidence -= std::min(3.0, evidenceForEachBit * (costs[index] - least));
    }
}

} // namespace

double evidenceOfProportions(Size size) {
    const double ratio = static_cast<double>(size.height) / size.width;
    const auto has = [&](std::pair<int, int> usual) { return size.width * usual.second == size.height * usual.first; };
    const bool isUsual = std::ranges::any_of(
        std::to_array<std::pair<int, int>>({{16, 9}, {4, 3}, {16, 10}, {3, 2}, {5, 4}, {1, 1}}), has);
    return (isUsual ? 0.8 : 0) - (ratio > 1 ? 1 : 0) - (2 * std::max({0.0, std::log2(ratio), std::log2(0.45 / ratio)}));
}

std::vector<FrameShape> findFrameShapes(const GuessInput& input, const RowGrid& grid, const RowClass& rows, int width) {
    const ByteSource& source = input.source();
    const std::optional<int> height = input.known().size ? std::optional(input.known().size->height) : std::nullopt;
    constexpr std::size_t mostShapes = 8;
    const ShapeFinder finder(input, grid, rows, width);
    const std::map<std::int64_t, double> lengths = height ? std::map<std::int64_t, double>() : finder.frameLengths();
    std::vector<FrameShape> shapes;
    for (const Twins* twins : rows.members) {
        if (const Result<Geometry> geometry = measure(finder.layoutOf(*twins->front(), height.value_or(0)))) {
            const bool divides = (source.length - grid.offset) % geometry->frameBytes == 0;
            shapes.push_back(finder.shapeOf(finder.layoutOf(*twins->front(), geometry->size.height),
                                            divides || !source.isWhole ? 0 : -4));
        }
        for (const auto& [frameBytes, evidence] : lengths) {
            if (std::optional<FrameShape> shape = finder.shapeFilling(*twins->front(), frameBytes)) {
                shape->evidence += evidence;
                shapes.push_back(*shape);
            }
        }
    }
    const auto keepBest = [&] {
        std::ranges::stable_sort(shapes, std::greater<>(), &FrameShape::evidence);
        shapes.resize(std::min(shapes.size(), mostShapes));
    };
    keepBest();
    weighChroma(finder, shapes);
    keepBest();
    return shapes;
}

} // namespace framescope
