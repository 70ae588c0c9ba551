// Bits that the format requires to be zero are set.

#include "core/analysis/diagnosis/fixes.hpp"
#include "core/analysis/diagnosis/rules.hpp"
#include "core/analysis/measures/picture_rows.hpp"

#include <algorithm>

namespace framescope::diagnosis {
namespace {

struct PaddingCount {
    std::int64_t bytes = 0; ///< Those that have such bits.
    std::int64_t set = 0;
    std::int64_t firstSet = 0; ///< Its position in the source.
};

/// Counts one byte of each of a plane's groups.
void countPadding(const FrameView& view, Region picture, int planeIndex, int byte, PaddingCount& count) {
    const Plane& plane = view.format().planeSlots[planeIndex];
    for (int y = picture.y; y < picture.y + picture.height; y += plane.rowsServed) {
        const ByteSpan row = view.bytesFromRow(planeIndex, y);
        const std::int64_t end = std::min(std::ssize(row), view.geometry().planes[planeIndex].rowBytes);
        for (std::int64_t at = byte; at < end; at += plane.groupBytes) {
            ++count.bytes;
            if ((row[at] & plane.mustBeZero[byte]) == 0) {
                continue;
            }
            if (count.set == 0) {
                count.firstSet = view.positionOf(view.geometry().rowOffset(planeIndex, y) + at);
            }
            ++count.set;
        }
    }
}

} // namespace

std::optional<Finding> findSetPadding(const Evidence& evidence) {
    const FrameView& view = evidence.view;
    const Region picture = withoutMetadataRows(view);
    PaddingCount count;
    for (int index = 0; index < view.format().planeCount; ++index) {
        const Plane& plane = view.format().planeSlots[index];
        for (int byte = 0; byte < plane.groupBytes; ++byte) {
            if (plane.mustBeZero[byte] != 0) {
                countPadding(view, picture, index, byte, count);
            }
        }
    }
    if (count.set == 0) {
        return std::nullopt;
    }
    Finding finding{
        "padding-not-zero", Fault,
        fmt::format("{} has padding bits that must be zero. They are set in {} of {} places, first in byte {}.",
                    view.format().name, count.set, count.bytes, count.firstSet),
        evidence.fixesOfCause()};
    // With no other cause known, the samples may simply be deeper than the format says.
    Layout deeper = evidence.layout();
    deeper.corrections.bits = maxDepth;
    if (finding.fixes.empty() && measure(deeper)) {
        finding.message += " The samples may be deeper than the format, or the driver leaves other data there.";
        finding.fixes.push_back(fixTo(evidence, "Read all 16 bits", deeper));
    }
    return finding;
}

} // namespace framescope::diagnosis
