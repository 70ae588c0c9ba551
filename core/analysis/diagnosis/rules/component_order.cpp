// The frame is cheaper to code as another format with pixels of the same size, as when UYVY is read as YUYV.

#include "core/analysis/diagnosis/alternative_format.hpp"
#include "core/analysis/diagnosis/fixes.hpp"
#include "core/analysis/diagnosis/rules.hpp"
#include "core/analysis/diagnosis/words.hpp"
#include "core/analysis/measures/bayer_greens.hpp"
#include "core/format/relation.hpp"

#include <algorithm>

namespace framescope::diagnosis {
namespace {

/// Coding cost cannot tell on which diagonal a Bayer format has its greens.
const Format& withRightGreens(const Evidence& evidence, const AlternativeFormat& alternative) {
    const Format& format = *alternative.format;
    if (format.family != Family::Bayer) {
        return format;
    }
    const std::optional<FrameView> view = evidence.viewUnder(layoutAs(evidence, format, alternative.corrections));
    if (!view) {
        return format;
    }
    const DiagonalDifferences differences = diagonalDifferencesOf(*view);
    return differences.readAsGreen > differences.readAsRedAndBlue ? *withOtherGreens(format).front() : format;
}

std::string highByteSentence(const Evidence& evidence) {
    int largest = 0;
    for (const Neighbours pair : neighboursIn(evidence.view, Component::Cb)) {
        largest = std::max<int>(largest, pair.left);
    }
    return fmt::format("What is read as chroma is the high byte of 16-bit samples, and never exceeds {}.", largest);
}

} // namespace

std::vector<Explanation> explainByComponentOrder(const Evidence& evidence) {
    const AlternativeFormat alternative = bestAlternativeFormat(evidence);
    if (!evidence.cost || alternative.format == nullptr || alternative.saving < clearFormatSaving) {
        return {};
    }
    const Format& format = withRightGreens(evidence, alternative);
    const Fix fix = formatFix(evidence, format, alternative.corrections);
    const double cost = evidence.costUnder(fix.reading.layout).value_or(0);
    const bool readsWordsAsChroma = evidence.view.format().has(Component::Cb) && holdsWords(format);
    const std::string sign = readsWordsAsChroma ? highByteSentence(evidence) : costSentence(*evidence.cost, cost);
    Finding finding{
        "component-order",
        Fault,
        fmt::format("The bytes are laid out as {}, not {}. {}", format.name, evidence.layout().format->name, sign),
        {fix}};
    if (const Format* exchanged = exchangedAmong(equivalentsOf(format), format)) {
        finding.message +=
            fmt::format(" The bytes cannot tell {} from {}; choose by the colours.", format.name, exchanged->name);
        finding.fixes.push_back(formatFix(evidence, *exchanged, alternative.corrections));
    }
    return {{finding, cost}};
}

} // namespace framescope::diagnosis
