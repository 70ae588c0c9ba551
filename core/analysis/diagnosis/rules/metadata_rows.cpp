// The first or last rows hold something other than picture.

#include "core/analysis/diagnosis/fixes.hpp"
#include "core/analysis/diagnosis/rules.hpp"
#include "core/analysis/measures/picture_rows.hpp"
#include "core/base/text.hpp"

namespace framescope::diagnosis {

std::optional<Finding> findMetadataRows(const Evidence& evidence) {
    const Format& format = evidence.view.format();
    const Region picture = withoutMetadataRows(evidence.view);
    const int above = picture.y;
    const int below = evidence.view.size().height - picture.height - above;
    if (above + below == 0) {
        return std::nullopt;
    }
    std::vector<std::string> places;
    for (const auto& [count, end] : {std::pair{above, "first"}, {below, "last"}}) {
        if (count != 0) {
            places.push_back(fmt::format("the {} {}", end, count == 1 ? "row" : counted(count, "row")));
        }
    }
    Finding finding{"metadata-rows", Note,
                    fmt::format("Nothing in {} looks like the rest of the picture. Sensors put telemetry or register "
                                "values there. Auto-fit leaves that out.",
                                joined(places, " and "))};
    const bool keepsFilter = format.family != Family::Bayer || above % 2 == 0;
    if (format.planeCount == 1 && keepsFilter) {
        const Layout cropped = croppedToRows(evidence, evidence.layout(), above, picture.height);
        finding.fixes.push_back(fixTo(evidence, "Crop to the picture", cropped));
    }
    return finding;
}

} // namespace framescope::diagnosis
