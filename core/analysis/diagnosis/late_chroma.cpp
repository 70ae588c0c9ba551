#include "core/analysis/diagnosis/rules.hpp"
#include "core/base/numbers.hpp"
#include "core/codec/samples.hpp"
#include "core/codec/unpacker.hpp"

#include <cmath>
#include <set>

namespace framescope::diagnosis {
namespace {

/// The correlation of luma's edges with chroma's, which is high only where the planes lie over each other.
double edgeAgreement(const FrameView& view) {
    constexpr int mostRows = 48;
    constexpr int mostColumns = 1536;
    const int reach = std::max(2, view.format().shapeOf(Component::Cb).pixelsServed);
    const std::array components = {Component::Y, Component::Cb, Component::Cr};
    std::vector<Unpacker> unpackers;
    unpackers.reserve(components.size());
    std::vector<SampleRow> rows(components.size(), SampleRow(view.size().width));
    for (const Component component : components) {
        unpackers.emplace_back(view.format(), component, Alignment::Top);
    }
    std::array<double, 6> sums{};
    for (int y = 0; y < view.size().height; y += std::max(1, view.size().height / mostRows)) {
        for (std::size_t index = 0; index < components.size(); ++index) {
            unpackers[index].unpack(view, y, rows[index]);
        }
        const auto edge = [&](int index, int x) {
            return std::abs(rows[index].data()[x + reach] - rows[index].data()[x - reach]);
        };
        for (int x = reach, end = std::min(view.completePixels(y), mostColumns) - reach; x < end; x += reach) {
            const double luma = std::sqrt(edge(0, x));
            const double chroma = std::sqrt(edge(1, x) + edge(2, x));
            sums = {sums[0] + 1,
                    sums[1] + luma,
                    sums[2] + chroma,
                    sums[3] + (luma * luma),
                    sums[4] + (chroma * chroma),
                    sums[5] + (luma * chroma)};
        }
    }
    const auto [count, luma, chroma, lumaSquares, chromaSquares, products] = sums;
    const double spread =
        std::sqrt(((count * lumaSquares) - (luma * luma)) * ((count * chromaSquares) - (chroma * chroma)));
    constexpr double fewestSamples = 1000;
    return count >= fewestSamples && spread > 0 ? ((count * products) - (luma * chroma)) / spread : 0;
}

/// Alignments that hardware uses, and whatever the file has to spare.
std::set<std::int64_t> delaysToTry(const Evidence& evidence) {
    const Geometry& geometry = evidence.view.geometry();
    std::set<std::int64_t> delays = {8, 12, 16, 24, 32, 48, 64, 96, 128, 256};
    for (const std::int64_t alignment : {16, 32, 64}) {
        delays.insert((alignment - (geometry.size.height % alignment)) % alignment * geometry.planes[0].stride);
    }
    for (const std::int64_t alignment : {256, 4096}) {
        delays.insert((alignment - (geometry.planes[1].offset % alignment)) % alignment);
    }
    if (const std::optional<std::int64_t> length = evidence.patient->fileLength) {
        const std::int64_t spare = std::max<std::int64_t>(0, *length - evidence.layout().offset) % geometry.frameBytes;
        delays.insert({spare, spare / 2});
    }
    delays.erase(0);
    return delays;
}

/// Zeros where chroma should start, which would be the purest green, and then chroma of a usual strength.
std::int64_t zerosBeforeChroma(const Evidence& evidence) {
    constexpr int fewestZeros = 8;
    const Plane& plane = evidence.view.format().planeSlots[1];
    const Geometry& geometry = evidence.view.geometry();
    const ByteSpan bytes = evidence.view.bytesFromRow(1, 0);
    const std::int64_t zeros = std::ranges::find_if(bytes, std::identity()) - bytes.begin();
    const std::int64_t gap = zeros / plane.groupBytes * plane.groupBytes;
    const int top = largestValue(evidence.view.format().depthOf(Component::Cb));
    const int first = valueInGroup(plane.samples().front(), bytes.subspan(gap)).value_or(0);
    const bool fits = evidence.patient->fileLength.value_or(maxByteCount) >= geometry.pixelBytes + gap;
    return gap >= fewestZeros && fits && std::abs((2 * first) - top) < top / 2 ? gap : 0;
}

} // namespace

std::optional<Finding> findLateChroma(const Evidence& evidence) {
    const Format& format = evidence.view.format();
    if (format.planeCount < 2 || format.storage == PlaneStorage::InterleavedRows ||
        !evidence.view.frame().bufferSizes.empty()) {
        return std::nullopt;
    }
    const std::int64_t offset = evidence.view.geometry().planes[1].offset;
    const auto fixFor = [&](std::int64_t delay) {
        return evidence.fix(fmt::format("Start plane 2 at byte {}", offset + delay), [&](Layout& fixed) {
            fixed.planeOffsets = {0, offset + delay, 0};
            fixed.frameSize = 0;
        });
    };
    const auto lateBy = [&](std::int64_t delay, std::string_view sign) {
        return Finding{
            "stride",
            Fault,
            fmt::format("The chroma plane starts {} bytes late, so colours lie beside their objects. {}", delay, sign),
            {fixFor(delay)}};
    };
    if (const std::int64_t zeros = zerosBeforeChroma(evidence); zeros != 0) {
        return lateBy(zeros, "The bytes before it are all zero.");
    }
    if (!evidence.isPhotographic) {
        return std::nullopt;
    }
    const double stated = edgeAgreement(evidence.view);
    double best = std::max(0.2, (1.25 * stated) + 0.05);
    std::optional<Finding> finding;
    for (const std::int64_t delay : delaysToTry(evidence)) {
        const std::optional<FrameView> moved = evidence.viewUnder(fixFor(delay));
        if (const double agreement = moved ? edgeAgreement(*moved) : 0; agreement > best) {
            best = agreement;
            finding = lateBy(delay, fmt::format("Its edges then match luma's with a correlation of {:.2f}, not {:.2f}.",
                                                agreement, stated));
        }
    }
    return finding;
}

} // namespace framescope::diagnosis
