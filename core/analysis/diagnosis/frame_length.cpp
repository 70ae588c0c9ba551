#include "core/analysis/diagnosis/rules.hpp"
#include "core/base/numbers.hpp"

namespace framescope::diagnosis {

std::optional<Finding> findShortFrame(const Evidence& evidence, const std::vector<Fix>& cure) {
    const std::optional<Shortfall> shortfall = evidence.view.shortfall();
    if (!shortfall) {
        return std::nullopt;
    }
    Finding finding{"short-frame", Fault, shortfall->message(), cure};
    const int rows = evidence.view.size().height - shortfall->lackingRows;
    if (cure.empty() && rows > 0 && evidence.view.format().planeCount == 1 &&
        evidence.view.frame().position == evidence.layout().offset) {
        finding.message += " Either the transfer was cut off, or the picture has fewer rows.";
        finding.fixes.push_back(
            evidence.fix(fmt::format("Use the {} whole rows", rows), [&](Layout& fixed) { fixed.size.height = rows; }));
    }
    return finding;
}

std::optional<Finding> findTrailingBytes(const Evidence& evidence, const std::vector<Fix>& cure) {
    const Geometry& geometry = evidence.view.geometry();
    const std::int64_t length = evidence.patient->fileLength.value_or(0) - evidence.layout().offset;
    const std::int64_t spare = length % geometry.frameBytes;
    if (length <= geometry.frameBytes || spare == 0 || spare >= geometry.pixelBytes) {
        return std::nullopt;
    }
    const std::int64_t frames = length / geometry.frameBytes;
    Finding finding{"trailing-bytes", Fault,
                    fmt::format("The file has {} left over after {} of {} bytes.", counted(spare, "byte"),
                                counted(frames, "frame"), geometry.frameBytes),
                    cure};
    if (!cure.empty()) {
        return finding;
    }
    // The picture shows nothing wrong, so these follow from the length alone.
    constexpr std::int64_t largestAlignment = 4096;
    for (std::int64_t alignment = 4; alignment <= largestAlignment && finding.fixes.empty(); alignment *= 2) {
        const std::int64_t stride = roundUp(geometry.planes[0].stride, alignment);
        const Fix fix =
            evidence.fix(fmt::format("Use stride {}", stride), [&](Layout& fixed) { fixed.strides = {stride}; });
        const Result<Geometry> padded = measure(fix.reading.layout);
        if (padded && length % padded->frameBytes == 0 && evidence.costUnder(fix.reading.layout) <= evidence.cost) {
            finding.message += fmt::format(" Its length divides evenly at stride {}.", stride);
            finding.fixes.push_back(fix);
        }
    }
    if (spare % frames == 0) {
        finding.fixes.push_back(evidence.fix(fmt::format("Skip {} after each frame", counted(spare / frames, "byte")),
                                             [&](Layout& fixed) { fixed.frameSize = length / frames; }));
    }
    finding.fixes.push_back(evidence.fix(fmt::format("Skip a header of {}", counted(spare, "byte")),
                                         [&](Layout& fixed) { fixed.offset += spare; }));
    return finding;
}

} // namespace framescope::diagnosis
