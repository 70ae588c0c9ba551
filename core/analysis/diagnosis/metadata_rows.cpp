#include "core/analysis/metadata_rows.hpp"
#include "core/analysis/diagnosis/rules.hpp"

namespace framescope::diagnosis {

std::optional<Finding> findMetadataRows(const Evidence& evidence) {
    const Region picture = withoutMetadataRows(evidence.view);
    const int below = evidence.view.size().height - picture.y - picture.height;
    if (picture.y + below == 0) {
        return std::nullopt;
    }
    std::vector<std::string> parts;
    for (const auto& [count, end] : {std::pair{picture.y, "first"}, {below, "last"}}) {
        if (count != 0) {
            parts.push_back(fmt::format("the {} {}", end, count == 1 ? "row" : counted(count, "row")));
        }
    }
    Finding finding{"metadata-rows", Note,
                    fmt::format("Nothing in {} continues the picture; sensors put telemetry or register values there. "
                                "Auto-fit leaves that out.",
                                joined(parts, " and "))};
    const bool keepsFilter = evidence.view.format().family != Family::Bayer || picture.y % 2 == 0;
    if (evidence.view.format().planeCount == 1 && keepsFilter) {
        finding.fixes.push_back(evidence.fix("Crop to the picture", [&](Layout& fixed) {
            fixed.size.height = picture.height;
            fixed.offset += picture.y * evidence.view.geometry().planes[0].stride;
            fixed.frameSize = evidence.patient->fileLength ? evidence.view.geometry().frameBytes : 0;
        }));
    }
    return finding;
}

} // namespace framescope::diagnosis
