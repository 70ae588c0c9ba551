#include "core/analysis/guessing/frame_shapes.hpp"

#include "core/analysis/guessing/row_levels.hpp"
#include "core/analysis/measures/coding_cost.hpp"
#include "core/analysis/measures/statistics.hpp"
#include "core/base/numbers.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

namespace framescope {
namespace {

bool hasProportions(Size size, Size ratio) {
    return size.width * ratio.height == size.height * ratio.width;
}

bool hasChromaBelow(const Format& format) {
    return format.planeCount > 1 && format.storage != PlaneStorage::InterleavedRows;
}

/// What the planes take, without any gap after them. More than any frame has if they are impossible or overlap.
std::int64_t planeBytesOf(Layout layout) {
    layout.frameSize = 0;
    const Result<Geometry> geometry = measure(layout);
    const std::int64_t secondPlane = layout.planeOffsets[1];
    const bool overlaps = secondPlane != 0 && layout.size.height * layout.strides[0] > secondPlane;
    return geometry && !overlaps ? geometry->frameBytes : maxByteCount;
}

class ShapeFinder {
public:
    /// Lengths of a frame in bytes, each with the evidence that frames are that long.
    using FrameLengths = std::map<std::int64_t, double>;

    ShapeFinder(const GuessInput& input, const RowHypothesis& rows, int width)
        : m_input(&input), m_grid(rows.grid), m_packing(rows.packing), m_width(width),
          // The last row need not have its padding.
          m_allRows((input.source().length - m_grid.offset + m_grid.paddingBytes()) / m_grid.stride),
          m_levels(input.source(), m_grid, *rows.format, rowsToRead()) {}

    [[nodiscard]] FrameLengths frameLengths() const {
        constexpr double cutStreamEvidence = -2; // That the start of a stream is just one frame; tuned.
        constexpr int maxWidthPerHeight = 12;    // Tuned.
        const std::int64_t frameSize = m_input->known().frameSize.value_or(0);
        if (frameSize != 0) {
            return lengthsWithin(frameSize);
        }
        const ByteSource& source = m_input->source();
        FrameLengths lengths;
        if (m_allRows <= maxPlanes * maxSide) {
            const std::int64_t everything = std::max(source.length - m_grid.offset, m_allRows * m_grid.stride);
            lengths[everything] = source.isWhole ? 0 : cutStreamEvidence;
        }
        for (int period = std::max(minFrameRows, m_width / maxWidthPerHeight); period + 2 < m_levels.rows(); ++period) {
            if (const std::optional<double> evidence = evidenceOfPeriod(period)) {
                lengths[period * m_grid.stride] = *evidence;
            }
        }
        return lengths;
    }

    /// Empty unless the format can fill that many bytes, to within a row.
    [[nodiscard]] std::optional<FrameShape> shapeFilling(const Format& format, std::int64_t frameBytes) const {
        constexpr double unevenPlanesEvidence = -1; // Tuned.
        const std::int64_t estimate = estimatedHeight(format, frameBytes);
        const std::int64_t lowest = std::max<std::int64_t>(estimate - 1, 1);
        for (std::int64_t height = std::min(estimate + 1, maxSide); height >= lowest; --height) {
            const Layout layout = layoutOf(format, height);
            const std::int64_t spare = frameBytes - planeBytesOf(layout);
            if (spare >= 0 && spare < m_grid.stride) {
                const bool isUneven = spare != 0 && format.planeCount > 1;
                return shapeOf(layout, isUneven ? unevenPlanesEvidence : 0);
            }
        }
        return std::nullopt;
    }

    /// Empty if the format cannot have that height.
    [[nodiscard]] std::optional<FrameShape> shapeOfHeight(const Format& format, int height) const {
        constexpr double leftOverEvidence = -4; // Where the file is then not whole frames; tuned.
        const Layout layout = layoutOf(format, height);
        const Result<Geometry> geometry = measure(layout);
        if (!geometry) {
            return std::nullopt;
        }
        const ByteSource& source = m_input->source();
        const bool leavesBytes = source.isWhole && (source.length - m_grid.offset) % geometry->frameBytes != 0;
        return shapeOf(layout, leavesBytes ? leftOverEvidence : 0);
    }

    /// What the first chroma plane costs to code, in bits a byte. Zero for formats without one.
    [[nodiscard]] double chromaCostOf(const Layout& layout) const {
        constexpr std::int64_t maxBytes = 2 << 20; // Tuned for speed.
        constexpr int patches = 24;                // Tuned for speed.
        constexpr double uncodedCost = 8;          // Derived: a byte as it is.
        const Result<Geometry> geometry = measure(layout);
        if (!geometry || !hasChromaBelow(*layout.format)) {
            return 0;
        }
        const PlaneGeometry& plane = geometry->planes[1];
        const std::int64_t count = std::min(maxBytes, geometry->frameBytes - plane.offset);
        const Bytes bytes = m_input->source().read(layout.offset + plane.offset, count);
        const CostMeter meter(bytes, 0, std::ssize(bytes), patches);
        const PlaneGeometry rows = rowsWithin(bytes, 0, plane.stride, plane.rowBytes);
        return meter.costOf(*m_input->asCorrected(*layout.format), 1, rows).value_or(uncodedCost);
    }

private:
    /// For RowLevels::seamAt(): with less, rows only change as they do within a picture. Tuned.
    static constexpr double minSeam = 2;
    /// For RowLevels::changeOver(): with less, the picture recurs. Tuned.
    static constexpr double maxChangeOfRepeat = 0.45;
    /// The most evidence that a seam between frames gives, for or against. Tuned.
    static constexpr double maxSeamEvidence = 1.5;

    [[nodiscard]] int rowsToRead() const {
        constexpr std::int64_t maxRows = 7000;      // Derived: a 4K frame of three full planes has 6480.
        constexpr std::int64_t maxRowsPerWidth = 5; // Tuned: a square frame of three planes, and most of the next.
        return static_cast<int>(std::min({m_allRows, maxRowsPerWidth * m_width, maxRows}));
    }

    [[nodiscard]] Layout layoutOf(const Format& format, std::int64_t height) const {
        return m_input->layoutOf(format, {m_width, static_cast<int>(height)}, m_grid.stride, m_grid.offset);
    }

    /// The height, to within a row, at which the format has that many bytes.
    [[nodiscard]] std::int64_t estimatedHeight(const Format& format, std::int64_t frameBytes) const {
        const std::int64_t rows = frameBytes / m_grid.stride;
        if (!m_input->knowsLaterPlanes()) {
            const Plane& first = format.planeSlots[0];
            const double firstPlaneBits = static_cast<double>(8 * first.groupBytes) / first.groupPixels;
            return static_cast<std::int64_t>(static_cast<double>(rows) * (firstPlaneBits / format.bitsPerPixel()));
        }
        // The planes are not in the format's usual proportion, so find the greatest height that fits by bisection.
        std::int64_t fits = 0;
        std::int64_t tooHigh = std::min(rows, maxSide) + 1;
        while (tooHigh - fits > 1) {
            const std::int64_t middle = (fits + tooHigh) / 2;
            if (planeBytesOf(layoutOf(format, middle)) <= frameBytes) {
                fits = middle;
            } else {
                tooHigh = middle;
            }
        }
        return fits;
    }

    /// Where the frame size is known, the planes either fill it or end at a sharp seam before a gap.
    [[nodiscard]] FrameLengths lengthsWithin(std::int64_t frameSize) const {
        constexpr double neutralSeam = 3.5;       // Octaves; tuned. A picture's own edges are weaker.
        constexpr double usualShareFilled = 0.75; // Of the frame size, at least; tuned.
        constexpr double longGapEvidence = -3;    // Tuned.
        FrameLengths lengths = {{frameSize, 0}};
        for (int row = minFrameRows; row < m_levels.rows() && row * m_grid.stride < frameSize; ++row) {
            const double seam = m_levels.seamAt(row);
            if (seam < minSeam) {
                continue;
            }
            const std::int64_t length = row * m_grid.stride;
            lengths[length] = std::min(std::log2(seam) - neutralSeam, maxSeamEvidence);
            if (shareOf(length, frameSize) < usualShareFilled) {
                lengths[length] += longGapEvidence;
            }
        }
        return lengths;
    }

    /// That a new frame starts every `period` rows. Empty if nothing at all suggests it.
    [[nodiscard]] std::optional<double> evidenceOfPeriod(int period) const {
        constexpr double neutralSeam = 1.5;          // Octaves; tuned.
        constexpr double wholeFramesEvidence = -1.5; // Against one frame, where the file is whole frames; tuned.
        constexpr double cutFrameEvidence = -3.5;    // The same, where its last frame would be cut; tuned.
        constexpr double maxUnmarkedSeam = 1.5;      // For seamAt(); tuned.
        constexpr double unmarkedEvidence = -1.5;    // Where the picture changes, yet runs on with no seam; tuned.
        const bool divides = m_input->source().isWhole && m_allRows % period == 0;
        double seam = m_levels.seamAt(period);
        if ((2 * period) + 2 < m_levels.rows()) {
            seam = std::min(seam, m_levels.seamAt(2 * period));
        }
        if (!divides && seam < minSeam) {
            return std::nullopt;
        }
        const double recurrence = evidenceOfRecurrence(period);
        double evidence = recurrence + std::clamp(std::log2(seam) - neutralSeam, -maxSeamEvidence, maxSeamEvidence);
        evidence += divides ? wholeFramesEvidence : cutFrameEvidence;
        if (recurrence == 0 && seam < maxUnmarkedSeam && m_levels.differsOver(period)) {
            evidence += unmarkedEvidence;
        }
        return evidence;
    }

    /// That the same picture comes again after `period` rows. Zero if it does not.
    [[nodiscard]] double evidenceOfRecurrence(int period) const {
        constexpr double baseEvidence = 3;          // One more is added for each halving of the change; tuned.
        constexpr double maxEvidence = 6;           // Tuned.
        constexpr double neutralWidthPerPeriod = 4; // Tuned.
        constexpr double doublingEvidence = -0.5;   // For each doubling of the period; tuned.
        constexpr double periodsPerFullRepeat = 3;  // Tuned: a third of a second frame counts in full.
        const double change = m_levels.changeOver(period);
        if (change >= maxChangeOfRepeat) {
            return 0;
        }
        const double likeness = std::min(maxEvidence, baseEvidence - std::log2(change));
        // Multiples of a true period recur as well, so the shorter of two periods must win.
        const double shortness = doublingEvidence * std::log2(neutralWidthPerPeriod * period / m_width);
        // A few last rows may well resemble the first, as borders do.
        const double weight = std::min(1.0, periodsPerFullRepeat * static_cast<double>(m_allRows - period) / period);
        return (likeness + shortness) * weight;
    }

    /// Chroma starts with a seam, stays near neutral, and varies less than luma.
    [[nodiscard]] double evidenceOfChroma(const Layout& layout) const {
        constexpr double unseenEvidence = -3;     // Where the chroma lies beyond the rows that were read; tuned.
        constexpr double usualDeviation = 0.04;   // Share of the range that chroma may vary beside flat luma; tuned.
        constexpr double neutralEvidence = 2;     // For chroma that is just neutral; tuned.
        constexpr double offNeutralWeight = 12;   // Less for a whole range away from that; tuned.
        constexpr double minEvidence = -4;        // From the levels, and again from the seam; tuned.
        constexpr double neutralSeam = 1.3;       // Octaves; tuned.
        constexpr double seamWeight = 1.5;        // For each octave; tuned.
        constexpr double maxEvidenceOfSeam = 2.5; // Tuned.
        if (!hasChromaBelow(*layout.format)) {
            return 0;
        }
        const int height = layout.size.height;
        if (height + 2 >= m_levels.rows()) {
            return unseenEvidence;
        }
        const auto end =
            static_cast<int>(std::min<std::int64_t>(planeBytesOf(layout) / m_grid.stride, m_levels.rows()));
        const RowLevels::Spread luma = m_levels.spreadOf(0, height);
        const RowLevels::Spread chroma = m_levels.spreadOf(height, end);
        const double excessDeviation = std::max(0.0, chroma.deviation - std::max(luma.deviation, usualDeviation));
        const double offNeutral = std::abs(chroma.mean - 0.5) + excessDeviation;
        // Padded half-width rows put padding among the levels, which then cannot speak against chroma.
        const bool mixesInPadding = layout.format->planeCount == 3 && m_grid.paddingBytes() > 0;
        const double ofLevels =
            std::max(neutralEvidence - (offNeutralWeight * offNeutral), mixesInPadding ? 0 : minEvidence);
        const double ofSeam = seamWeight * (std::log2(m_levels.seamAt(height)) - neutralSeam);
        return ofLevels + std::clamp(ofSeam, minEvidence, maxEvidenceOfSeam);
    }

    /// Where the fields are stored apart, the lower half of a frame shows the upper half again.
    [[nodiscard]] double evidenceOfFields(const Layout& layout) const {
        constexpr double notFieldsEvidence = -8; // Derived: more than a single field can gain as a frame that recurs.
        if (!hasFields(layout.rowOrder)) {
            return 0;
        }
        const int fieldRows = divideUp(layout.size.height, 2);
        if (fieldRows < minFrameRows || m_levels.changeOver(fieldRows) >= maxChangeOfRepeat) {
            return notFieldsEvidence;
        }
        const bool chromaIsNextField =
            layout.format->planeCount > 1 && m_levels.changeOver(layout.size.height) < maxChangeOfRepeat;
        return chromaIsNextField ? notFieldsEvidence : 0;
    }

    [[nodiscard]] FrameShape shapeOf(const Layout& layout, double evidence) const {
        constexpr double priorWeight = 10; // Log-odds for each bit a byte; tuned.
        // The rows' cost has the prior penalty of their representative already.
        const double extraPenalty = priorPenaltyOf(*layout.format) - priorPenaltyOf(*m_packing->representative);
        evidence += evidenceOfProportions(layout.size);
        evidence += evidenceOfChroma(layout);
        evidence -= priorWeight * extraPenalty;
        evidence += evidenceOfFields(layout);
        return {layout, evidence};
    }

    const GuessInput* m_input;
    RowGrid m_grid;
    const RowPacking* m_packing;
    int m_width;
    std::int64_t m_allRows;
    RowLevels m_levels;
};

/// Formats of the same size differ only in how their chroma is arranged, which its coding cost decides.
void weighChroma(const ShapeFinder& finder, std::vector<FrameShape>& shapes) {
    constexpr double costWeight = 4; // Log-odds for each bit a byte beyond the cheapest; tuned.
    constexpr double maxLoss = 3;    // Log-odds; tuned.
    std::vector<double> costs(shapes.size());
    std::ranges::transform(shapes, costs.begin(),
                           [&](const FrameShape& shape) { return finder.chromaCostOf(shape.layout); });
    for (std::size_t index = 0; index < shapes.size(); ++index) {
        double cheapest = costs[index];
        for (std::size_t other = 0; other < shapes.size(); ++other) {
            const Layout& alternative = shapes[other].layout;
            if (alternative.size == shapes[index].layout.size && alternative.format->planeCount > 1) {
                cheapest = std::min(cheapest, costs[other]);
            }
        }
        shapes[index].evidence -= std::min(maxLoss, costWeight * (costs[index] - cheapest));
    }
}

std::vector<FrameShape> allShapesOf(const ShapeFinder& finder, const RowPacking& packing, std::optional<Size> size) {
    std::vector<FrameShape> shapes;
    if (size) {
        for (const EquivalentFormats* formats : packing.members) {
            if (const std::optional<FrameShape> shape = finder.shapeOfHeight(*formats->front(), size->height)) {
                shapes.push_back(*shape);
            }
        }
        return shapes;
    }
    const ShapeFinder::FrameLengths lengths = finder.frameLengths();
    for (const EquivalentFormats* formats : packing.members) {
        for (const auto& [frameBytes, evidence] : lengths) {
            if (const std::optional<FrameShape> shape = finder.shapeFilling(*formats->front(), frameBytes)) {
                shapes.push_back({shape->layout, shape->evidence + evidence});
            }
        }
    }
    return shapes;
}

} // namespace

bool hasCommonestProportions(Size size) {
    constexpr Size wide{16, 9};
    return hasProportions(size, wide) || hasProportions(size, {4, 3});
}

double evidenceOfProportions(Size size) {
    constexpr std::array<Size, 6> usualRatios = {{{16, 9}, {4, 3}, {16, 10}, {3, 2}, {5, 4}, {1, 1}}};
    constexpr double usualEvidence = 0.8;    // Tuned.
    constexpr double portraitEvidence = -1;  // Tuned.
    constexpr double flattestUsual = 0.45;   // Height over width; tuned.
    constexpr double evidencePerOctave = -2; // Beyond square, or beyond the flattest; tuned.
    const double heightPerWidth = static_cast<double>(size.height) / size.width;
    double evidence = 0;
    if (std::ranges::any_of(usualRatios, [&](Size ratio) { return hasProportions(size, ratio); })) {
        evidence += usualEvidence;
    }
    if (heightPerWidth > 1) {
        evidence += portraitEvidence;
    }
    const double octaves = std::max({0.0, std::log2(heightPerWidth), std::log2(flattestUsual / heightPerWidth)});
    return evidence + (evidencePerOctave * octaves);
}

std::vector<FrameShape> findFrameShapes(const GuessInput& input, const RowHypothesis& rows, int width) {
    constexpr std::size_t maxShapes = 8; // Tuned for speed.
    const ShapeFinder finder(input, rows, width);
    std::vector<FrameShape> shapes = allShapesOf(finder, *rows.packing, input.known().size);
    std::ranges::stable_sort(shapes, std::greater<>(), &FrameShape::evidence);
    shapes.resize(std::min(shapes.size(), maxShapes));
    weighChroma(finder, shapes);
    std::ranges::stable_sort(shapes, std::greater<>(), &FrameShape::evidence);
    return shapes;
}

} // namespace framescope
