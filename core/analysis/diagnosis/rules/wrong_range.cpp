// Full-range luma is read as limited, or the reverse. All levels here are on the 8-bit scale.

#include "core/analysis/diagnosis/rules.hpp"
#include "core/analysis/histogram.hpp"
#include "core/analysis/measures/picture_rows.hpp"
#include "core/analysis/measures/statistics.hpp"

#include <numeric>

namespace framescope::diagnosis {
namespace {

// Derived: BT.601 and BT.709 set these.
constexpr int limitedBlackLevel = 16;
constexpr int limitedWhiteLevel = 235;
constexpr int fullWhiteLevel = 255;

/// From one level to another, both included.
struct LevelBand {
    int first = 0;
    int last = 0;
};

double shareInBand(const Histogram& luma, LevelBand band) {
    const std::ptrdiff_t scale = std::ptrdiff_t{1} << (luma.depth - 8);
    const auto start = luma.counts.begin();
    return shareOf(std::reduce(start + (band.first * scale), start + ((band.last + 1) * scale)), luma.total());
}

Fix rangeFix(const Evidence& evidence, Range range) {
    Fix fix{fmt::format("Read as {} range", choiceFor(rangeChoices, range).word), evidence.view.reading()};
    fix.reading.colorimetry.range = range;
    return fix;
}

/// Noise and sharpening overshoot limited black and white, but that thins out quickly. Full-range data goes on.
std::optional<Finding> findFullReadAsLimited(const Evidence& evidence, const Histogram& luma) {
    // All tuned.
    constexpr LevelBand farBelowBlack{0, 8};
    constexpr LevelBand aroundBlack{9, 17};
    constexpr LevelBand aroundWhite{233, 243};
    constexpr LevelBand farAboveWhite{244, fullWhiteLevel};
    constexpr double minFarShare = 0.001; // Of all samples.
    constexpr double minFarPerAround = 0.25;
    const auto goesOn = [&](LevelBand around, LevelBand beyond) {
        const double share = shareInBand(luma, beyond);
        return share > minFarShare && share > minFarPerAround * shareInBand(luma, around);
    };
    if (!goesOn(aroundBlack, farBelowBlack) && !goesOn(aroundWhite, farAboveWhite)) {
        return std::nullopt;
    }
    const double clipped = 1 - shareInBand(luma, {limitedBlackLevel, limitedWhiteLevel});
    return Finding{"range",
                   Fault,
                   fmt::format("The data is full range but is read as limited: {:.1f}% of luma lies outside 16 to 235 "
                               "on the 8-bit scale, and is clipped.",
                               100 * clipped),
                   {rangeFix(evidence, Range::Full)}};
}

/// Whether clipped highlights pile up at limited white.
bool pilesUpAtWhite(const Histogram& luma) {
    constexpr int levelBelowPile = 230; // Tuned.
    constexpr double minRatio = 3;      // Tuned.
    return shareInBand(luma, {limitedWhiteLevel, limitedWhiteLevel}) >
           minRatio * shareInBand(luma, {levelBelowPile, levelBelowPile});
}

std::optional<Finding> findLimitedReadAsFull(const Evidence& evidence, const Histogram& luma) {
    constexpr double outliers = 0.0002; // Share of the samples at each end; tuned.
    constexpr int blackTolerance = 1;   // Levels to either side; tuned.
    constexpr int whiteTolerance = 2;   // Levels below; tuned.
    const int least = luma.quantile(outliers) >> (luma.depth - 8);
    const int most = luma.quantile(1 - outliers) >> (luma.depth - 8);
    const bool keepsWithin = least >= limitedBlackLevel - blackTolerance && most <= limitedWhiteLevel;
    const bool reachesBlack = least <= limitedBlackLevel + blackTolerance;
    const bool reachesWhite = most >= limitedWhiteLevel - whiteTolerance;
    if (!keepsWithin || (!reachesBlack && !reachesWhite)) {
        return std::nullopt;
    }
    Finding finding{"range",
                    Note,
                    fmt::format("Luma keeps within {} to {} on the 8-bit scale. ", least, most),
                    {rangeFix(evidence, Range::Limited)}};
    // A sensor's black level can lie at 16 by chance, but hardly its white at 235 as well.
    const bool endsAtWhite =
        most == limitedWhiteLevel && shareInBand(luma, {limitedWhiteLevel + 1, fullWhiteLevel}) == 0;
    if (reachesWhite && (reachesBlack || endsAtWhite || pilesUpAtWhite(luma))) {
        finding.severity = Fault;
        finding.message += "The data is limited range but is read as full, so black and white look grey.";
    } else {
        finding.message += "The data may be limited range, or the scene may lack deep black and white.";
    }
    return finding;
}

} // namespace

std::optional<Finding> findWrongRange(const Evidence& evidence) {
    const FrameView& view = evidence.view;
    const Format& format = view.format();
    if (!format.has(Component::Y) || format.has(Component::Yr) || evidence.depth() < 8 || !evidence.isPhotographic) {
        return std::nullopt;
    }
    const Histogram luma = histogramsOf(view, withoutMetadataRows(view)).front();
    if (view.colorimetry().rangeInUse(format) == Range::Limited) {
        return findFullReadAsLimited(evidence, luma);
    }
    return findLimitedReadAsFull(evidence, luma);
}

} // namespace framescope::diagnosis
