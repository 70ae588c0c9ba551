// The rows repeat at another distance than the stated stride. Another stride is reported if padding starts just where
// the stated row ends, or if it has a clearer seam (measures/row_grid.hpp), or if it is much cheaper to code.

#include "core/analysis/diagnosis/fixes.hpp"
#include "core/analysis/diagnosis/rules.hpp"
#include "core/analysis/measures/repetition.hpp"
#include "core/analysis/measures/row_grid.hpp"
#include "core/base/numbers.hpp"

#include <algorithm>

namespace framescope::diagnosis {
namespace {

Fix strideFix(const Evidence& evidence, std::int64_t stride, int width) {
    Layout layout = evidence.layout();
    const std::string label = width == layout.size.width ? fmt::format("Use stride {}", stride)
                                                         : fmt::format("Use width {} and stride {}", width, stride);
    layout.size.width = width;
    layout.strides = {stride};
    layout.planeOffsets = {};
    layout.frameSize = 0;
    return fixTo(evidence, label, layout);
}

/// The stated width first, if it fits, and then the width that the rows show.
std::vector<Fix> fixesForGrid(const Evidence& evidence, const RowGrid& grid) {
    const Plane& plane = evidence.layout().format->planeSlots[0];
    const int statedWidth = evidence.layout().size.width;
    const auto shownWidth = static_cast<int>(std::min(grid.groupsOf(plane) * plane.groupPixels, maxSide));
    std::vector<Fix> fixes;
    if (grid.stride >= rowBytesFor(plane, statedWidth)) {
        fixes.push_back(strideFix(evidence, grid.stride, statedWidth));
    }
    if (shownWidth > 0 && (fixes.empty() || shownWidth > roundUp(statedWidth, plane.groupPixels))) {
        fixes.push_back(strideFix(evidence, grid.stride, shownWidth));
    }
    return fixes;
}

/// The stride of a test pattern whose rows repeat exactly over most of the bytes.
std::optional<std::int64_t> exactStrideOf(const Evidence& evidence, ByteSpan bytes) {
    const Repetition repetition = repetitionOf(bytes);
    if (!repetition.isOfRows() || 2 * repetition.extent <= std::ssize(bytes)) {
        return std::nullopt;
    }
    const int rowsInPeriod = evidence.view.format().family == Family::Bayer ? 2 : 1;
    return repetition.period / rowsInPeriod;
}

/// Those at which edges recur, and the next above the stated one that makes the file whole frames.
std::vector<std::int64_t> suspectedStrides(const Evidence& evidence) {
    std::vector<std::int64_t> strides = evidence.periodicity.strides;
    const Geometry& geometry = evidence.view.geometry();
    const std::int64_t length = evidence.bytesOfFrames();
    const std::int64_t frames = length / geometry.frameBytes;
    if (frames > 0 && length % geometry.frameBytes != 0) {
        const std::int64_t stride = length / frames * geometry.planes[0].stride / geometry.frameBytes;
        if (std::ranges::count(strides, stride) == 0) {
            strides.push_back(stride);
        }
    }
    return strides;
}

/// Padding that starts just where the stated row ends is no accident. A pattern may end in a black bar before that.
bool isPaddedAfter(std::int64_t rowBytes, const RowGrid& grid, bool isPattern) {
    constexpr int minPadding = 4; // Bytes; tuned.
    const bool startsThere = isPattern ? grid.pictureBytes <= rowBytes : grid.pictureBytes == rowBytes;
    return startsThere && grid.stride >= rowBytes + minPadding;
}

/// What speaks for the stated stride. All savings are in bits a byte.
class StatedStride {
public:
    StatedStride(const Evidence& evidence, ByteSpan bytes)
        : m_grid(findRowGrid(bytes, noHeader, evidence.view.geometry().planes[0].stride,
                             evidence.periodicity.pixelPeriod)),
          m_hasManyValues(evidence.distinctValues >= minValues),
          m_fitsFile(evidence.fileLength && evidence.bytesOfFrames() % evidence.view.geometry().frameBytes == 0),
          m_ownSaving(savingOverWrongStride(evidence)) {}

    [[nodiscard]] bool isBeatenBy(const RowGrid& other, double saving) const {
        return isBeatenBySeam(other, saving) || isBeatenByCost(other, saving);
    }

private:
    static constexpr int minValues = 5; ///< Distinct ones, for costs to mean anything; tuned.

    /// How much cheaper the rows are than when they are surely out of step.
    static double savingOverWrongStride(const Evidence& evidence) {
        constexpr double slipShare = 0.375; // Of a row; tuned. It is far from a half and from a third.
        const std::int64_t stride = evidence.view.geometry().planes[0].stride;
        // The slip is whole pairs of groups, so that components and Bayer colours still line up.
        const std::int64_t unit = std::int64_t{2} * evidence.layout().format->planeSlots[0].groupBytes;
        const auto slip = static_cast<std::int64_t>(slipShare * static_cast<double>(stride)) / unit * unit;
        Layout wrong = evidence.layout();
        wrong.strides = {stride + slip};
        wrong.frameSize = 0;
        return std::max(0.0, evidence.costUnder(wrong).value_or(0) - *evidence.cost);
    }

    /// Interlaced and line-doubled pictures match better two rows apart, and tiled ones or rings a tile apart.
    [[nodiscard]] bool isHarmonic(const RowGrid& other) const {
        return other.stride % m_grid.stride == 0 || 2 * other.stride <= m_grid.stride;
    }

    [[nodiscard]] bool isBeatenBySeam(const RowGrid& other, double saving) const {
        constexpr double minSeamRatio = 2;          // Tuned.
        constexpr double minSaving = -0.02;         // Tuned. In a dark, noisy frame every stride costs the same.
        constexpr double minSavingIfFitting = 0.03; // Tuned.
        if (!other.hasSeam || other.seam <= minSeamRatio * m_grid.seam || isHarmonic(other)) {
            return false;
        }
        if (m_fitsFile) {
            return saving > minSavingIfFitting && !m_grid.hasSeam;
        }
        return saving > minSaving;
    }

    [[nodiscard]] bool isBeatenByCost(const RowGrid& other, double saving) const {
        constexpr double minSaving = 0.08;          // Tuned.
        constexpr double minSavingIfHarmonic = 0.5; // Tuned.
        constexpr double extraWithoutSeam = 0.3;    // Tuned.
        constexpr double ownSavingWeight = 3;       // Tuned.
        const bool hasWeakerSeam = m_grid.hasSeam && other.seam <= m_grid.seam;
        if (!m_hasManyValues || hasWeakerSeam) {
            return false;
        }
        double needed = isHarmonic(other) ? minSavingIfHarmonic : minSaving;
        // Slanted detail and repeating texture also make other strides cheap, but give them no seam.
        if (m_fitsFile && !other.hasSeam) {
            needed += extraWithoutSeam;
        }
        return saving > needed + (ownSavingWeight * m_ownSaving);
    }

    RowGrid m_grid;
    bool m_hasManyValues;
    bool m_fitsFile; ///< A file that the layout divides exactly is seldom misread.
    double m_ownSaving;
};

} // namespace

std::vector<Explanation> explainByStride(const Evidence& evidence) {
    // Times the stated stride; tuned. A tiled picture repeats after many rows, but no driver pads so much.
    constexpr int maxStrideRatio = 8;
    constexpr double seamPreference = 0.05; // Bits a byte; tuned.
    const PlaneGeometry& rows = evidence.view.geometry().planes[0];
    const ByteSpan frame = evidence.bytesInOrder();
    const ByteSpan bytes = frame.first(std::min(std::ssize(frame), rows.stride * evidence.view.size().height));
    const std::optional<std::int64_t> exact = exactStrideOf(evidence, bytes);
    const std::vector<std::int64_t> strides = exact ? std::vector{*exact} : suspectedStrides(evidence);
    // A plain pattern can only be judged by a period of its own that the stated stride does not explain.
    const bool isSoundPattern = evidence.isPlainPattern && (!exact || *exact % rows.stride == 0);
    if (!evidence.cost || strides.empty() || isSoundPattern) {
        return {};
    }
    const StatedStride stated(evidence, bytes);
    std::vector<Explanation> explanations;
    for (const RowGrid& grid : findRowGrids(bytes, noHeader, strides, evidence.periodicity.pixelPeriod)) {
        const std::vector<Fix> fixes = fixesForGrid(evidence, grid);
        if (fixes.empty() || grid.stride == rows.stride || grid.stride > maxStrideRatio * rows.stride) {
            continue;
        }
        Finding finding{
            "stride", Fault,
            fmt::format("The rows repeat every {} bytes, but the stride is {}, so each row starts in the wrong place. ",
                        grid.stride, rows.stride),
            fixes};
        if (isPaddedAfter(rows.rowBytes, grid, exact.has_value())) {
            finding.message += fmt::format("Each ends in {} bytes of padding.", grid.stride - rows.rowBytes);
            // This must win: padding is cheap to code, and makes any other layout that takes it in seem better.
            return {{finding, 0}};
        }
        const std::optional<double> cost = evidence.costUnder(fixes.front().reading.layout);
        if (cost && !evidence.isPlainPattern && stated.isBeatenBy(grid, *evidence.cost - *cost)) {
            finding.message += costSentence(*evidence.cost, *cost);
            explanations.push_back({finding, grid.hasSeam ? *cost - seamPreference : *cost});
        }
    }
    return explanations;
}

} // namespace framescope::diagnosis
