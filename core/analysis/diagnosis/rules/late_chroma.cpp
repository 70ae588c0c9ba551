// The chroma plane starts later than the layout says, as when a driver aligns it or pads the height.

#include "core/analysis/diagnosis/fixes.hpp"
#include "core/analysis/diagnosis/rules.hpp"
#include "core/analysis/measures/statistics.hpp"
#include "core/base/numbers.hpp"
#include "core/codec/samples.hpp"
#include "core/codec/unpacker.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <set>

namespace framescope::diagnosis {
namespace {

/// The correlation of luma's edges with chroma's, which is high only where the planes lie over each other.
double edgeCorrelationOf(const FrameView& view) {
    constexpr int rowsSampled = 48;     // Roughly; tuned for speed.
    constexpr int maxColumns = 1536;    // Tuned for speed.
    constexpr double minSamples = 1000; // Tuned.
    const Format& format = view.format();
    const int reach = std::max(2, format.shapeOf(Component::Cb).pixelsServed);
    const std::array unpackers = {Unpacker(format, Component::Y, Alignment::Top),
                                  Unpacker(format, Component::Cb, Alignment::Top),
                                  Unpacker(format, Component::Cr, Alignment::Top)};
    std::vector<SampleRow> rows(unpackers.size(), SampleRow(view.size().width));
    const auto edgeAt = [&](SampleRow& row, int x) { return std::abs(row.data()[x + reach] - row.data()[x - reach]); };
    Correlation correlation;
    for (int y = 0; y < view.size().height; y += std::max(1, view.size().height / rowsSampled)) {
        for (std::size_t index = 0; index < unpackers.size(); ++index) {
            unpackers[index].unpack(view, y, rows[index]);
        }
        const int end = std::min(view.completePixels(y), maxColumns) - reach;
        for (int x = reach; x < end; x += reach) {
            // The square roots keep a few strong edges from deciding alone.
            correlation.add(std::sqrt(edgeAt(rows[0], x)), std::sqrt(edgeAt(rows[1], x) + edgeAt(rows[2], x)));
        }
    }
    return correlation.count() >= minSamples ? correlation.coefficient() : 0;
}

/// In bytes: what hardware's alignments leave, and whatever the file has to spare.
std::set<std::int64_t> delaysToTry(const Evidence& evidence) {
    // All tuned.
    constexpr auto usualGaps = std::to_array<std::int64_t>({8, 12, 16, 24, 32, 48, 64, 96, 128, 256}); // Bytes.
    constexpr auto heightAlignments = std::to_array<std::int64_t>({16, 32, 64});                       // Rows.
    constexpr auto planeAlignments = std::to_array<std::int64_t>({256, 4096});                         // Bytes.
    const Geometry& geometry = evidence.view.geometry();
    const std::int64_t height = geometry.size.height;
    const std::int64_t offset = geometry.planes[1].offset;
    std::set<std::int64_t> delays(usualGaps.begin(), usualGaps.end());
    for (const std::int64_t alignment : heightAlignments) {
        delays.insert((roundUp(height, alignment) - height) * geometry.planes[0].stride);
    }
    for (const std::int64_t alignment : planeAlignments) {
        delays.insert(roundUp(offset, alignment) - offset);
    }
    // The spare bytes may all lie before the chroma, or half of them after it.
    const std::int64_t spare = std::max<std::int64_t>(0, evidence.bytesOfFrames()) % geometry.frameBytes;
    delays.insert({spare, spare / 2});
    delays.erase(0);
    return delays;
}

/// Zeros where chroma should start would be the purest green. They are a gap if chroma of a usual strength follows.
std::int64_t zerosBeforeChroma(const Evidence& evidence) {
    constexpr int minZeros = 8; // Bytes; tuned.
    const FrameView& view = evidence.view;
    const Plane& plane = view.format().planeSlots[1];
    const ByteSpan bytes = view.bytesFromRow(1, 0);
    const std::int64_t zeros = std::ranges::find_if(bytes, [](std::uint8_t byte) { return byte != 0; }) - bytes.begin();
    const std::int64_t gap = zeros / plane.groupBytes * plane.groupBytes;
    const int top = largestValue(view.format().depthOf(Component::Cb));
    const int first = valueInGroup(plane.samples().front(), bytes.subspan(gap)).value_or(0);
    const bool isInMiddleHalf = std::abs((2 * first) - top) < top / 2;
    const bool fitsFile = evidence.fileLength.value_or(maxByteCount) >= view.geometry().pixelBytes + gap;
    return gap >= minZeros && fitsFile && isInMiddleHalf ? gap : 0;
}

Layout withChromaDelayed(const Evidence& evidence, std::int64_t delay) {
    Layout layout = evidence.layout();
    layout.planeOffsets = {0, evidence.view.geometry().planes[1].offset + delay, 0};
    layout.frameSize = 0;
    return layout;
}

Finding lateChromaFinding(const Evidence& evidence, std::int64_t delay, std::string_view sign) {
    const Layout layout = withChromaDelayed(evidence, delay);
    return {"stride",
            Fault,
            fmt::format("The chroma plane starts {} bytes late, so colours lie beside their objects. {}", delay, sign),
            {fixTo(evidence, fmt::format("Start plane 2 at byte {}", layout.planeOffsets[1]), layout)}};
}

} // namespace

std::optional<Finding> findLateChroma(const Evidence& evidence) {
    // A delay must reach a correlation, and beat the stated one by a factor and a margin. All tuned.
    constexpr double minCorrelation = 0.2;
    constexpr double minFactor = 1.25;
    constexpr double minMargin = 0.05;
    const Format& format = evidence.view.format();
    const bool hasOwnBuffers = !evidence.view.frame().bufferSizes.empty();
    if (format.planeCount < 2 || format.storage == PlaneStorage::InterleavedRows || hasOwnBuffers) {
        return std::nullopt;
    }
    const std::int64_t zeros = zerosBeforeChroma(evidence);
    if (zeros != 0) {
        return lateChromaFinding(evidence, zeros, "The bytes before it are all zero.");
    }
    if (!evidence.isPhotographic) {
        return std::nullopt;
    }
    const double stated = edgeCorrelationOf(evidence.view);
    double best = std::max(minCorrelation, (minFactor * stated) + minMargin);
    std::int64_t bestDelay = 0;
    for (const std::int64_t delay : delaysToTry(evidence)) {
        const std::optional<FrameView> moved = evidence.viewUnder(withChromaDelayed(evidence, delay));
        const double correlation = moved ? edgeCorrelationOf(*moved) : 0;
        if (correlation > best) {
            best = correlation;
            bestDelay = delay;
        }
    }
    if (bestDelay == 0) {
        return std::nullopt;
    }
    const std::string sign = fmt::format(
        "Read from there, edges in colour match edges in brightness: their correlation is {:.2f}, against {:.2f} now.",
        best, stated);
    return lateChromaFinding(evidence, bestDelay, sign);
}

} // namespace framescope::diagnosis
