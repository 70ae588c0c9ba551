#include "core/analysis/diagnosis/rules.hpp"
#include "core/analysis/guessing/row_grid.hpp"
#include "core/base/numbers.hpp"

namespace framescope::diagnosis {
namespace {

std::vector<Fix> fixesForStride(const Evidence& evidence, const RowGrid& grid) {
    const Layout& layout = evidence.layout();
    const Plane& plane = evidence.layout().format->planeSlots[0];
    const std::int64_t groups =
        std::min(divideUp<std::int64_t>(grid.pictureBytes, plane.groupBytes), grid.stride / plane.groupBytes);
    const auto width = static_cast<int>(std::min(groups * plane.groupPixels, maxSide));
    const auto withWidth = [&](int newWidth) {
        const std::string label = newWidth == layout.size.width
                                      ? fmt::format("Use stride {}", grid.stride)
                                      : fmt::format("Use width {} and stride {}", newWidth, grid.stride);
        return evidence.fix(label, [&](Layout& fixed) {
            fixed.size.width = newWidth;
            fixed.strides = {grid.stride};
            fixed.planeOffsets = {};
            fixed.frameSize = 0;
        });
    };
    std::vector<Fix> fixes;
    if (grid.stride >= rowBytesFor(plane, layout.size.width)) {
        fixes.push_back(withWidth(layout.size.width));
    }
    if (width > 0 && (fixes.empty() || width > roundUp(layout.size.width, plane.groupPixels))) {
        fixes.push_back(withWidth(width));
    }
    return fixes;
}

/// Those that the bytes repeat at, and the next above the stated one that makes the file whole frames.
std::vector<std::int64_t> suspectedStrides(const Evidence& evidence, std::int64_t exact) {
    if (exact != 0) {
        return {exact};
    }
    std::vector<std::int64_t> strides = evidence.periodicity.strides;
    const Geometry& geometry = evidence.view.geometry();
    const std::int64_t length = evidence.patient->fileLength.value_or(0) - evidence.layout().offset;
    if (const std::int64_t frames = length / geometry.frameBytes; frames > 0 && length % geometry.frameBytes != 0) {
        const std::int64_t stride = length / frames * geometry.planes[0].stride / geometry.frameBytes;
        if (std::ranges::count(strides, stride) == 0) {
            strides.push_back(stride);
        }
    }
    return strides;
}

/// A test pattern's own stride, or 0.
std::int64_t exactStrideOf(const Evidence& evidence, ByteSpan bytes) {
    const Repetition repetition = repetitionOf(bytes);
    return repetition.isOfRows() && 2 * repetition.extent > std::ssize(bytes)
               ? repetition.period / (evidence.view.format().family == Family::Bayer ? 2 : 1)
               : 0;
}

/// Padding that starts just where the stated row ends is no accident. A pattern may end in a black bar before that.
bool isPaddedAfter(std::int64_t rowBytes, const RowGrid& grid, bool isExact) {
    constexpr int fewestBytes = 4;
    return grid.stride >= rowBytes + fewestBytes &&
           (isExact ? grid.pictureBytes <= rowBytes : grid.pictureBytes == rowBytes);
}

/// What speaks for the stated stride.
class StatedRows {
public:
    StatedRows(const Evidence& evidence, ByteSpan bytes)
        : m_grid(findRowGrid(bytes, noHeader, evidence.view.geometry().planes[0].stride,
                             evidence.periodicity.pixelPeriod)),
          m_hasManyValues(evidence.distinctValues > 4) {
        // What the rows cost when they are surely out of step shows how much the stated stride already explains.
        Layout askew = evidence.layout();
        const std::int64_t groupBytes = evidence.layout().format->planeSlots[0].groupBytes;
        askew.strides = {m_grid.stride + (m_grid.stride * 3 / 8 / (2 * groupBytes) * 2 * groupBytes)};
        askew.frameSize = 0;
        m_explained = std::max(0.0, evidence.costUnder(askew).value_or(0) - *evidence.cost);
        // A file that the layout divides exactly is seldom misread.
        const std::optional<std::int64_t> length = evidence.patient->fileLength;
        m_fitsFile = length && (*length - evidence.layout().offset) % evidence.view.geometry().frameBytes == 0;
    }

    /// `saving` is in bits for each byte.
    [[nodiscard]] bool yieldTo(const RowGrid& grid, double saving) const {
        // Interlaced and line-doubled pictures match better two rows apart, and tiled ones or rings a tile apart.
        const bool isHarmonic = grid.stride % m_grid.stride == 0 || 2 * grid.stride <= m_grid.stride;
        const bool isShownBySeam = grid.hasSeam && grid.seam > 2 * m_grid.seam && !isHarmonic &&
                                   (m_fitsFile ? saving > 0.03 && !m_grid.hasSeam : saving > -0.02);
        // Slanted detail and repeating texture also make other strides fit, but give them no seam.
        const bool isShownByCost =
            saving > (isHarmonic ? 0.5 : 0.08) + (m_fitsFile && !grid.hasSeam ? 0.3 : 0) + (3 * m_explained) &&
            (!m_grid.hasSeam || grid.seam > m_grid.seam) && m_hasManyValues;
        return isShownBySeam || isShownByCost;
    }

private:
    RowGrid m_grid;
    bool m_hasManyValues;
    double m_explained = 0;
    bool m_fitsFile = false;
};

} // namespace

std::string costEvidence(double before, double after) {
    return fmt::format("Read that way, neighbouring samples agree better: {:.1f} bits a byte of surprise, not {:.1f}.",
                       after, before);
}

std::vector<Explanation> explainByStride(const Evidence& evidence) {
    const std::int64_t stated = evidence.view.geometry().planes[0].stride;
    const ByteSpan bytes =
        evidence.bytesInOrder().first(std::min(evidence.view.frame().size(), stated * evidence.view.size().height));
    const int period = evidence.periodicity.pixelPeriod;
    const std::int64_t rowBytes = evidence.view.geometry().planes[0].rowBytes;
    const std::int64_t exact = exactStrideOf(evidence, bytes);
    const std::vector<std::int64_t> strides = suspectedStrides(evidence, exact);
    if (!evidence.cost || strides.empty() || (evidence.isPlainPattern && exact % stated == 0)) {
        return {};
    }
    const StatedRows rows(evidence, bytes);
    std::vector<Explanation> explanations;
    for (const RowGrid& grid : findRowGrids(bytes, noHeader, strides, period)) {
        const std::int64_t stride = grid.stride;
        const std::vector<Fix> fixes = stride != stated ? fixesForStride(evidence, grid) : std::vector<Fix>();
        // A tiled picture repeats after many rows, and no driver pads a row to several times its length.
        if (fixes.empty() || stride > 8 * stated) {
            continue;
        }
        const double cost =
            evidence.costUnder(fixes.front().reading.layout).value_or(std::numeric_limits<double>::infinity());
        const std::string message =
            fmt::format("The rows repeat every {} bytes, but the stride is {}, so each row starts in the wrong place. ",
                        stride, stated);
        if (isPaddedAfter(rowBytes, grid, exact != 0)) {
            // Padding is cheap to code, and would let any other reading that takes it in seem better.
            return {{{"stride", Fault, message + fmt::format("Each ends in {} bytes of padding.", stride - rowBytes),
                      fixes},
                     0}};
        }
        if (!evidence.isPlainPattern && rows.yieldTo(grid, *evidence.cost - cost)) {
            explanations.push_back({{"stride", Fault, message + costEvidence(*evidence.cost, cost), fixes},
                                    cost - (grid.hasSeam ? 0.05 : 0)});
        }
    }
    return explanations;
}

} // namespace framescope::diagnosis
