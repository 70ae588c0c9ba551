#include "core/analysis/diagnosis/rules.hpp"
#include "core/analysis/histogram.hpp"
#include "core/analysis/metadata_rows.hpp"

#include <numeric>

namespace framescope::diagnosis {

std::optional<Finding> findWrongRange(const Evidence& evidence) {
    const Format& format = evidence.view.format();
    if (!format.has(Component::Y) || format.has(Component::Yr) || evidence.depth() < 8 || !evidence.isPhotographic) {
        return std::nullopt;
    }
    const Histogram luma = histogramsOf(evidence.view, withoutMetadataRows(evidence.view)).front();
    const int scale = 1 << (luma.depth - 8);
    const auto shareOf = [&](int from, int to) {
        return static_cast<double>(
                   std::reduce(luma.counts.begin() + (from * scale), luma.counts.begin() + ((to + 1) * scale))) /
               static_cast<double>(luma.total());
    };
    const auto readAs = [&](Range range) {
        Fix fix{fmt::format("Read as {} range", choiceFor(rangeChoices, range).word), evidence.view.reading()};
        fix.reading.colorimetry.range = range;
        return fix;
    };
    if (evidence.view.colorimetry().rangeInUse(format) == Range::Limited) {
        // Noise and sharpening overshoot black and white, but that thins out quickly beyond them.
        const auto goesOn = [](double far, double near) { return far > 0.001 && far > near / 4; };
        if (!goesOn(shareOf(0, 8), shareOf(9, 17)) && !goesOn(shareOf(244, 255), shareOf(233, 243))) {
            return std::nullopt;
        }
        return Finding{"range",
                       Fault,
                       fmt::format("The data is full range but is read as limited: {:.1f}% of luma lies outside 16 to "
                                   "235 on the 8-bit scale, and is clipped.",
                                   100 * (1 - shareOf(16, 235))),
                       {readAs(Range::Full)}};
    }
    constexpr double outliers = 0.0002;
    const int least = luma.quantile(outliers) / scale;
    const int most = luma.quantile(1 - outliers) / scale;
    const bool stopsAtBlack = least >= 15 && least <= 17;
    const bool stopsAtWhite = most >= 233 && most <= 235;
    if (least < 15 || most > 235 || (!stopsAtBlack && !stopsAtWhite)) {
        return std::nullopt;
    }
    // A sensor's black level can lie at 16 by chance, but hardly its white at 235 as well.
    const bool isSure = stopsAtWhite && (stopsAtBlack || shareOf(235, 235) > 3 * shareOf(230, 230) ||
                                         (most == 235 && shareOf(236, 255) == 0));
    return Finding{"range",
                   isSure ? Fault : Note,
                   fmt::format("Luma keeps within {} to {} on the 8-bit scale. {}", least, most,
                               isSure ? "The data is limited range but is read as full, so black and white look grey."
                                      : "The data may be limited range, or the scene may lack deep black and white."),
                   {readAs(Range::Limited)}};
}

} // namespace framescope::diagnosis
