#include "core/analysis/diagnose.hpp"

#include "core/analysis/diagnosis/rules.hpp"

namespace framescope {
namespace {

using namespace diagnosis;

/// The one other layout that explains the bytes best, if any clearly beats the present one.
std::optional<Finding> bestExplanation(const Evidence& evidence) {
    // Shifted samples show an exact pattern, which outweighs any estimate of cost.
    if (std::optional<Finding> shifted = findShiftedSamples(evidence)) {
        return shifted;
    }
    if (std::optional<Finding> mixed = findMixedFormats(evidence)) {
        return mixed;
    }
    std::vector<Explanation> explanations;
    for (const auto explain : {&explainByStride, &explainByByteOrder, &explainByComponentOrder, &explainByPacking}) {
        std::ranges::move(explain(evidence), std::back_inserter(explanations));
    }
    if (explanations.empty()) {
        return findLateChroma(evidence);
    }
    return std::ranges::min(explanations, {}, &Explanation::cost).finding;
}

} // namespace

std::vector<Finding> diagnose(const Patient& patient) {
    const Evidence evidence(patient);
    std::vector<Finding> findings;
    const auto add = [&](std::optional<Finding> finding) {
        if (finding) {
            findings.push_back(std::move(*finding));
        }
        return finding.has_value();
    };
    if (!patient.view.frame().isDecoded) {
        // Values mean nothing under a wrong layout, and one wrong bit makes the next rule see faults too.
        if (!add(bestExplanation(evidence)) && !add(findShallowSamples(evidence)) && !add(findStuckLine(evidence)) &&
            !add(findSigned(evidence)) && !add(findCrossedLines(evidence))) {
            add(findWrongRange(evidence));
        }
        const auto cause = std::ranges::find(findings, Finding::Severity::Fault, &Finding::severity);
        const std::vector<Fix> cure = cause != findings.end() ? cause->fixes : std::vector<Fix>();
        if (cause == findings.end()) {
            add(findBayerOrder(evidence));
            add(findMetadataRows(evidence));
            add(findIdleLowBits(evidence));
        }
        for (const auto find : {&findSetPadding, &findShortFrame, &findTrailingBytes}) {
            add(find(evidence, cure));
        }
    }
    add(findRepeatedFrames(evidence));
    std::ranges::stable_sort(findings, {}, &Finding::severity);
    return findings;
}

} // namespace framescope
