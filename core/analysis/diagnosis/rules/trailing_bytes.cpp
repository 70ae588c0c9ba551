// The file is not a whole number of frames.

#include "core/analysis/diagnosis/fixes.hpp"
#include "core/analysis/diagnosis/rules.hpp"
#include "core/base/numbers.hpp"
#include "core/base/text.hpp"

namespace framescope::diagnosis {
namespace {

/// The layout with the least aligned stride that makes the file whole frames, and the picture no worse.
std::optional<Layout> alignedLayoutFillingFile(const Evidence& evidence) {
    constexpr std::int64_t maxAlignment = 4096; // Bytes. Derived: a page of memory.
    for (std::int64_t alignment = 4; alignment <= maxAlignment; alignment *= 2) {
        Layout layout = evidence.layout();
        layout.strides = {roundUp(evidence.view.geometry().planes[0].stride, alignment)};
        const Result<Geometry> geometry = measure(layout);
        const bool fillsFile = geometry && evidence.bytesOfFrames() % geometry->frameBytes == 0;
        if (fillsFile && evidence.costUnder(layout) <= evidence.cost) {
            return layout;
        }
    }
    return std::nullopt;
}

} // namespace

std::optional<Finding> findTrailingBytes(const Evidence& evidence) {
    const Geometry& geometry = evidence.view.geometry();
    const std::int64_t length = evidence.bytesOfFrames();
    const std::int64_t frames = length / geometry.frameBytes;
    const std::int64_t spare = length % geometry.frameBytes;
    // The last frame need not have the padding after its last pixel.
    if (frames < 1 || spare == 0 || spare >= geometry.pixelBytes) {
        return std::nullopt;
    }
    Finding finding{"trailing-bytes", Fault,
                    fmt::format("The file has {} left over after {} of {} bytes.", counted(spare, "byte"),
                                counted(frames, "frame"), geometry.frameBytes),
                    evidence.fixesOfCause()};
    if (!finding.fixes.empty()) {
        return finding;
    }
    // The picture shows nothing wrong, so these fixes follow from the length alone.
    if (const std::optional<Layout> aligned = alignedLayoutFillingFile(evidence)) {
        finding.message += fmt::format(" At stride {} it would be whole frames.", aligned->strides[0]);
        finding.fixes.push_back(fixTo(evidence, fmt::format("Use stride {}", aligned->strides[0]), *aligned));
    }
    if (spare % frames == 0) {
        Layout withGaps = evidence.layout();
        withGaps.frameSize = length / frames;
        const std::string label = fmt::format("Skip {} after each frame", counted(spare / frames, "byte"));
        finding.fixes.push_back(fixTo(evidence, label, withGaps));
    }
    Layout withHeader = evidence.layout();
    withHeader.offset += spare;
    finding.fixes.push_back(fixTo(evidence, fmt::format("Skip a header of {}", counted(spare, "byte")), withHeader));
    return finding;
}

} // namespace framescope::diagnosis
