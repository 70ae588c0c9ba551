// Luma or Bayer samples are cheaper to code in another packing, as when Y10P is read as Y10.

#include "core/analysis/diagnosis/alternative_format.hpp"
#include "core/analysis/diagnosis/fixes.hpp"
#include "core/analysis/diagnosis/rules.hpp"
#include "core/analysis/diagnosis/words.hpp"
#include "core/analysis/measures/format_groups.hpp"
#include "core/format/diagram.hpp"
#include "core/format/table.hpp"

#include <algorithm>
#include <set>

namespace framescope::diagnosis {
namespace {

bool isOtherPacking(const Format& stated, const Format& other) {
    const bool hasSameColours = other.family == stated.family && other.filter == stated.filter;
    const bool eitherIsPacked = other.planeSlots[0].groupPixels > 1 || stated.planeSlots[0].groupPixels > 1;
    return &other != &stated && hasSameColours && eitherIsPacked && other.toneDepth() > 8;
}

/// The strides to try for rows that take `tight` bytes without padding.
std::set<std::int64_t> stridesForPacking(const Evidence& evidence, std::int64_t tight) {
    const PlaneGeometry& rows = evidence.view.geometry().planes[0];
    const std::vector<std::int64_t>& periods = evidence.periodicity.strides;
    std::set<std::int64_t> strides = {rows.stride};
    // Padding costs nothing to code, so a stride that reads it as samples would win for no reason.
    const bool isSurelyPadded = rows.stride > rows.rowBytes && std::ranges::count(periods, rows.stride) != 0;
    if (!isSurelyPadded) {
        strides.insert(tight);
        strides.insert(periods.begin(), periods.end());
    }
    // Rows twice as long are two rows.
    std::erase_if(strides, [&](std::int64_t stride) { return stride < tight || stride >= 2 * tight; });
    return strides;
}

std::vector<Fix> packingFixesTo(const Evidence& evidence, const Format& other) {
    const Layout& stated = evidence.layout();
    const std::int64_t tight = rowBytesFor(other.planeSlots[0], stated.size.width);
    std::vector<Fix> fixes;
    for (const Corrections& corrections : evidence.correctionsToTry()) {
        for (const std::int64_t stride : stridesForPacking(evidence, tight)) {
            Layout layout{.format = &other,
                          .size = stated.size,
                          .offset = stated.offset,
                          .rowOrder = stated.rowOrder,
                          .corrections = corrections};
            std::string label = fmt::format("Read as {}", other.name);
            if (stride != tight) {
                layout.strides = {stride};
                label += fmt::format(" with stride {}", stride);
            }
            fixes.push_back(fixTo(evidence, label, layout));
        }
    }
    return fixes;
}

} // namespace

std::vector<Explanation> explainByPacking(const Evidence& evidence) {
    const Format& stated = *evidence.layout().format;
    const bool mayBePacked =
        (stated.family == Family::Luma || stated.family == Family::Bayer) && stated.toneDepth() >= 8;
    if (!evidence.cost || !evidence.costTellsFormats() || !mayBePacked || hasProvenWords(evidence)) {
        return {};
    }
    std::vector<Explanation> explanations;
    for (const Format& other : usualFormats()) {
        if (!isOtherPacking(stated, other)) {
            continue;
        }
        for (const Fix& fix : packingFixesTo(evidence, other)) {
            const std::optional<double> cost = evidence.costUnder(fix.reading.layout);
            if (!cost || *evidence.cost - *cost <= clearFormatSaving) {
                continue;
            }
            const std::string message =
                fmt::format("The samples are packed as {} ({}), not as {} ({}). {}", other.name, groupSummaryOf(other),
                            stated.name, groupSummaryOf(stated), costSentence(*evidence.cost, *cost));
            const Finding finding{"packing", Fault, message, {fix}};
            explanations.push_back({finding, *cost + priorPenaltyOf(other) - priorPenaltyOf(stated)});
        }
    }
    return explanations;
}

} // namespace framescope::diagnosis
