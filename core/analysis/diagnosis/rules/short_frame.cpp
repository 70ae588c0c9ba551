// The frame has fewer bytes than its layout needs.

#include "core/analysis/diagnosis/fixes.hpp"
#include "core/analysis/diagnosis/rules.hpp"

namespace framescope::diagnosis {

std::optional<Finding> findShortFrame(const Evidence& evidence) {
    const FrameView& view = evidence.view;
    const std::optional<Shortfall> shortfall = view.shortfall();
    if (!shortfall) {
        return std::nullopt;
    }
    Finding finding{"short-frame", Fault, shortfall->message(), evidence.fixesOfCause()};
    // A smaller height would move any later plane, and any frame but the first.
    const bool canLoseRows = view.format().planeCount == 1 && view.frame().position == evidence.layout().offset;
    const int wholeRows = view.size().height - shortfall->lackingRows;
    if (finding.fixes.empty() && canLoseRows && wholeRows > 0) {
        Layout shorter = evidence.layout();
        shorter.size.height = wholeRows;
        finding.message += " Either the transfer was cut off, or the picture has fewer rows.";
        finding.fixes.push_back(fixTo(evidence, fmt::format("Use the {} whole rows", wholeRows), shorter));
    }
    return finding;
}

} // namespace framescope::diagnosis
