// The frame shows colour bars under another format or byte order, and not under its own.

#include "core/analysis/diagnosis/fixes.hpp"
#include "core/analysis/diagnosis/rules.hpp"
#include "core/analysis/measures/format_groups.hpp"
#include "core/format/reinterpret.hpp"
#include "core/format/relation.hpp"
#include "core/format/table.hpp"

#include <limits>

namespace framescope::diagnosis {
namespace {

bool hasOneComponent(const Format& format) {
    return format.model() == ColourModel::Grey || format.family == Family::Bayer;
}

bool isWorthTryingOnBars(const Format& stated, const Format& other) {
    if (&other == &stated) {
        return false;
    }
    // Any packing of the same depth may be meant. Another depth is a matter of alignment, which has its own rules.
    if (hasOneComponent(stated) && hasOneComponent(other)) {
        return other.toneDepth() == stated.toneDepth();
    }
    return samePlaneSizes(stated, other);
}

std::vector<Fix> fixesToTryOnBars(const Evidence& evidence) {
    std::vector<Fix> fixes;
    for (const Format& other : usualFormats()) {
        if (!isWorthTryingOnBars(*evidence.layout().format, other)) {
            continue;
        }
        for (const Corrections& corrections : evidence.correctionsToTry()) {
            fixes.push_back(formatFix(evidence, other, corrections));
        }
    }
    fixes.push_back(byteSwapFix(evidence));
    return fixes;
}

std::string_view kindOfMistake(const Format& stated, const Format& right) {
    const bool isSwapped = stated.planeSlots[0].wordBytes == 2 &&
                           relationOf(stated, right).kinds == std::vector{Relation::Kind::BytesSwapped};
    if (isSwapped || &right == &stated) {
        return "byte-order";
    }
    if (hasOneComponent(stated) && hasOneComponent(right)) {
        return stated.filter != right.filter ? "bayer-order" : "packing";
    }
    return "component-order";
}

} // namespace

std::optional<Finding> findMisreadBars(const Evidence& evidence) {
    constexpr double levelsPerBit = 50; // Screen levels for a bit a byte of prior penalty; tuned.
    if (evidence.showsBars) {
        return std::nullopt;
    }
    std::optional<Fix> best;
    double bestScore = std::numeric_limits<double>::infinity();
    for (const Fix& fix : fixesToTryOnBars(evidence)) {
        const std::optional<double> error = evidence.barsErrorUnder(fix.reading.layout);
        if (!error) {
            continue;
        }
        const double score = *error + (levelsPerBit * priorPenaltyOf(*fix.reading.layout.format));
        if (score < bestScore) {
            best = fix;
            bestScore = score;
        }
    }
    if (!best) {
        return std::nullopt;
    }
    const Format& stated = *evidence.layout().format;
    const Format& right = *best->reading.layout.format;
    const std::string condition = &right == &stated ? "with the bytes of each word the other way round"
                                                    : fmt::format("as {}, not as {}", right.name, stated.name);
    return Finding{kindOfMistake(stated, right),
                   Fault,
                   fmt::format("The frame is a test pattern. Its colour bars come in the right order (white, yellow, "
                               "cyan, green, magenta, red, blue, black) only when it is read {}.",
                               condition),
                   {*best}};
}

} // namespace framescope::diagnosis
