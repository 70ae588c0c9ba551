#include "core/analysis/diagnosis/rules.hpp"
#include "core/analysis/metadata_rows.hpp"

namespace framescope::diagnosis {

std::optional<Finding> findSetPadding(const Evidence& evidence, const std::vector<Fix>& cure) {
    const FrameView& view = evidence.view;
    const Region rows = withoutMetadataRows(view);
    std::int64_t groups = 0;
    std::int64_t stray = 0;
    std::int64_t firstStray = 0;
    for (int index = 0; index < view.format().planeCount; ++index) {
        const Plane& plane = view.format().planeSlots[index];
        for (int byte = 0; byte < plane.groupBytes; ++byte) {
            const std::uint8_t mask = plane.mustBeZero[byte];
            for (int y = rows.y; mask != 0 && y < rows.y + rows.height; y += plane.rowsServed) {
                const ByteSpan row = view.bytesFromRow(index, y);
                const std::int64_t end = std::min(std::ssize(row), view.geometry().planes[index].rowBytes);
                for (std::int64_t at = byte; at < end; at += plane.groupBytes, ++groups) {
                    if ((row[at] & mask) != 0 && stray++ == 0) {
                        firstStray = view.positionOf(view.geometry().rowOffset(index, y) + at);
                    }
                }
            }
        }
    }
    if (stray == 0) {
        return std::nullopt;
    }
    Finding finding{"padding-not-zero", Fault,
                    fmt::format("Padding that {} requires to be zero is set in {} of {} places, first in byte {}.",
                                view.format().name, stray, groups, firstStray),
                    cure};
    // With no other cause known, the samples may simply be deeper than the format says.
    const Fix deeper = evidence.fix("Read all 16 bits", [](Layout& fixed) { fixed.corrections.bits = maxDepth; });
    if (cure.empty() && evidence.viewUnder(deeper)) {
        finding.message += " The samples may be deeper than the format, or the driver leaves other data there.";
        finding.fixes = {deeper};
    }
    return finding;
}

} // namespace framescope::diagnosis
