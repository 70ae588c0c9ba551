#include "core/analysis/diagnosis/rules.hpp"
#include "core/analysis/guessing/row_classes.hpp"
#include "core/format/diagram.hpp"
#include "core/format/table.hpp"

#include <set>

namespace framescope::diagnosis {

std::vector<Explanation> explainByPacking(const Evidence& evidence) {
    constexpr double clearSaving = 0.4;
    const Format& stated = *evidence.layout().format;
    if (!evidence.cost || (stated.family != Family::Luma && stated.family != Family::Bayer) || stated.toneDepth() < 8 ||
        hasProvenWords(evidence)) {
        return {};
    }
    const auto isPacked = [](const Format& format) { return format.planeSlots[0].groupPixels > 1; };
    // Padding costs nothing to code, so a layout that reads it as samples would win for no reason.
    const PlaneGeometry& rows = evidence.view.geometry().planes[0];
    const auto takesInPadding = [&](std::int64_t stride) {
        return rows.stride > rows.rowBytes && stride != rows.stride &&
               std::ranges::count(evidence.periodicity.strides, rows.stride) != 0;
    };
    std::vector<Explanation> explanations;
    for (const Format& other : allFormats()) {
        if (other.family != stated.family || other.filter != stated.filter || &other == &stated ||
            other.toneDepth() < 10 || (!isPacked(other) && !isPacked(stated))) {
            continue;
        }
        const std::int64_t tight = rowBytesFor(other.planeSlots[0], evidence.view.size().width);
        std::set<std::int64_t> strides(evidence.periodicity.strides.begin(), evidence.periodicity.strides.end());
        strides.insert({tight, evidence.view.geometry().planes[0].stride});
        // Rows twice as long are two rows.
        std::erase_if(strides, [&](std::int64_t stride) { return stride < tight || stride >= 2 * tight; });
        for (const Corrections& corrections : evidence.correctionsToTry()) {
            for (const std::int64_t stride : strides) {
                const Fix fix = evidence.fix(fmt::format("Read as {}{}", other.name,
                                                         stride != tight ? fmt::format(" with stride {}", stride) : ""),
                                             [&](Layout& fixed) {
                                                 fixed = {.format = &other,
                                                          .size = fixed.size,
                                                          .strides = {stride != tight ? stride : 0},
                                                          .offset = fixed.offset,
                                                          .rowOrder = fixed.rowOrder,
                                                          .corrections = corrections};
                                             });
                if (const std::optional<double> cost = evidence.costUnder(fix.reading.layout);
                    cost && !takesInPadding(stride) && *evidence.cost - *cost > clearSaving) {
                    const std::string message = fmt::format(
                        "The samples are packed as {} ({}), not as {} ({}). {}", other.name, groupSummaryOf(other),
                        stated.name, groupSummaryOf(stated), costEvidence(*evidence.cost, *cost));
                    explanations.push_back(
                        {{"packing", Fault, message, {fix}}, *cost + rarityOf(other) - rarityOf(stated)});
                }
            }
        }
    }
    return explanations;
}

} // namespace framescope::diagnosis
