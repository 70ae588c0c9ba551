#include "core/analysis/colour_bars.hpp"
#include "core/analysis/diagnosis/rules.hpp"
#include "core/analysis/guessing/row_classes.hpp"
#include "core/format/reinterpret.hpp"
#include "core/format/relation.hpp"
#include "core/format/table.hpp"

namespace framescope::diagnosis {
namespace {

/// Text or another pattern may cover some rows.
std::optional<double> barsErrorOnSomeRow(const Evidence& evidence, const Layout& layout) {
    for (const int y : {layout.size.height - 1, layout.size.height / 2, 0}) {
        if (const std::optional<double> error = barsErrorOf(evidence.view.frame(), layout, y)) {
            return error;
        }
    }
    return std::nullopt;
}

bool hasOneComponent(const Format& format) {
    return format.model() == ColourModel::Grey || format.family == Family::Bayer;
}

std::string_view kindOfMistake(const Format& stated, const Layout& right) {
    const bool isSwapped = stated.planeSlots[0].wordBytes == 2 &&
                           relationOf(stated, *right.format).kinds == std::vector{Relation::Kind::BytesSwapped};
    if (isSwapped || right.format == &stated) {
        return "byte-order";
    }
    if (hasOneComponent(stated) && hasOneComponent(*right.format)) {
        return stated.filter != right.format->filter ? "bayer-order" : "packing";
    }
    return "component-order";
}

} // namespace

bool showsBars(const Evidence& evidence) {
    return barsErrorOnSomeRow(evidence, evidence.layout()).has_value();
}

std::optional<Finding> findMisreadBars(const Evidence& evidence) {
    constexpr double levelsForEachBit = 50;
    const Format& stated = *evidence.layout().format;
    std::vector<Fix> fixes;
    for (const Format& other : allFormats()) {
        // Another depth is a matter of alignment, which has its own rules.
        const bool isRival = hasOneComponent(stated) && hasOneComponent(other) ? other.toneDepth() == stated.toneDepth()
                                                                               : samePlaneSizes(stated, other);
        if (isRival && &other != &stated) {
            for (const Corrections& corrections : evidence.correctionsToTry()) {
                fixes.push_back(evidence.fix(fmt::format("Read as {}", other.name), [&](Layout& fixed) {
                    fixed.format = &other;
                    fixed.corrections = corrections;
                }));
            }
        }
    }
    fixes.push_back(swappingFix(evidence));
    const Fix* best = nullptr;
    double least = std::numeric_limits<double>::infinity();
    for (const Fix& fix : fixes) {
        const Layout& layout = fix.reading.layout;
        if (const std::optional<double> error = barsErrorOnSomeRow(evidence, layout)) {
            const double charge = *error + (levelsForEachBit * rarityOf(*layout.format));
            best = charge < least ? &fix : best;
            least = std::min(least, charge);
        }
    }
    if (best == nullptr) {
        return std::nullopt;
    }
    return Finding{kindOfMistake(stated, best->reading.layout),
                   Fault,
                   fmt::format("The frame is a test pattern. Its colour bars run white, yellow, cyan, green, magenta, "
                               "red, blue, black only {}.",
                               best == &fixes.back()
                                   ? "with the bytes of each word the other way round"
                                   : fmt::format("as {}, not as {}", best->reading.layout.format->name, stated.name)),
                   {*best}};
}

} // namespace framescope::diagnosis
