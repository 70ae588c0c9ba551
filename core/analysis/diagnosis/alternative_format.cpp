#include "core/analysis/diagnosis/alternative_format.hpp"

#include "core/analysis/diagnosis/fixes.hpp"
#include "core/analysis/diagnosis/words.hpp"
#include "core/analysis/measures/format_groups.hpp"
#include "core/format/reinterpret.hpp"

namespace framescope::diagnosis {
namespace {

bool isPacked422(const Format& format) {
    return format.family == Family::PackedYuv && format.planeSlots[0].groupPixels == 2;
}

bool hasTwoBytePixels(const Format& format) {
    return format.bitsPerPixel() == 2 * 8;
}

/// A grey scene makes any colour format look like luma, and a plain one makes Bayer do so. So only the mistakes that
/// people do make are tried.
bool couldBeMistakenFor(const Format& stated, const Format& other) {
    const bool isRare = other.has(Component::Yr) || other.family == Family::Hsv;
    if (!samePlaneSizes(stated, other) || other.planeCount != 1 || isRare || areEquivalent(stated, other)) {
        return false;
    }
    if (holdsWords(stated)) {
        return isPacked422(other);
    }
    if (stated.family != Family::PackedYuv && stated.family != Family::Rgb) {
        return false;
    }
    const bool isReordered = other.family == stated.family && other.toneDepth() == stated.toneDepth() &&
                             other.planeSlots[0].groupPixels == stated.planeSlots[0].groupPixels;
    const bool isUsualOfCameras = holdsWords(other) || isPacked422(other) || other.name.starts_with("RGB565");
    return isReordered || (hasTwoBytePixels(other) && isUsualOfCameras);
}

AlternativeFormat bestAlternativeWith(const Evidence& evidence, const Corrections& corrections, RowBand band,
                                      double statedCost) {
    constexpr double wordsBonus = 1; // Bits a byte, where the bytes behave as words; tuned.
    const Format& stated = *evidence.layout().format;
    const bool statesTwoBytes = hasTwoBytePixels(stated) && stated.planeSlots[0].wordBytes == 1;
    const bool showsWords = statesTwoBytes && looksLikeWords(evidence, corrections.swapBytes, band);
    AlternativeFormat best;
    for (const RowPacking& packing : rowPackings()) {
        const Format& other = *packing.representative;
        // Saturated colours cost more than any luma does, so cost alone cannot show that chroma is a high byte.
        const bool lacksProof = stated.family == Family::PackedYuv && holdsWords(other) && !showsWords;
        if (lacksProof || !couldBeMistakenFor(stated, other)) {
            continue;
        }
        const std::optional<double> cost = evidence.costUnder(layoutAs(evidence, other, corrections), band);
        if (!cost) {
            continue;
        }
        double saving = statedCost - *cost + priorPenaltyOf(stated) - priorPenaltyOf(other);
        if (showsWords && holdsWords(other)) {
            saving += wordsBonus;
        }
        if (saving > best.saving) {
            best = {&other, corrections, saving};
        }
    }
    return best;
}

} // namespace

AlternativeFormat bestAlternativeFormat(const Evidence& evidence, RowBand band) {
    if (!evidence.costTellsFormats() || evidence.isCleanRamp || hasProvenWords(evidence, band)) {
        return {};
    }
    const std::optional<double> statedCost = evidence.costUnder(evidence.layout(), band);
    if (!statedCost) {
        return {};
    }
    AlternativeFormat best;
    for (const Corrections& corrections : evidence.correctionsToTry()) {
        const AlternativeFormat alternative = bestAlternativeWith(evidence, corrections, band, *statedCost);
        if (alternative.saving > best.saving) {
            best = alternative;
        }
    }
    return best;
}

} // namespace framescope::diagnosis
