#include "core/analysis/diagnose.hpp"

#include "core/analysis/diagnosis/plain_reading.hpp"
#include "core/analysis/diagnosis/rules.hpp"
#include "core/base/file.hpp"

namespace framescope {
namespace {

using namespace diagnosis;

/// What is wrong with single bits of the samples. One wrong bit makes the next rule see faults too.
std::optional<Finding> findWrongBit(const Evidence& evidence) {
    const std::optional<Finding> crossed = findCrossedLines(evidence);
    if (std::optional<Finding> stuck = findStuckLine(evidence, crossed.has_value())) {
        return stuck;
    }
    return crossed ? crossed : findSigned(evidence);
}

/// The one other layout that explains the bytes best, if any clearly beats the present one.
std::optional<Finding> bestExplanation(const Evidence& evidence) {
    // Shifted samples show an exact pattern, which outweighs any estimate of cost.
    if (std::optional<Finding> shifted = findShiftedSamples(evidence)) {
        return shifted;
    }
    const bool isReadAsBars = showsBars(evidence);
    if (std::optional<Finding> bars = isReadAsBars ? std::nullopt : findMisreadBars(evidence)) {
        return bars;
    }
    std::vector<Explanation> explanations = explainByStride(evidence);
    if (!isReadAsBars && !evidence.isPlainPattern) {
        if (std::optional<Finding> mixed = findMixedFormats(evidence)) {
            return mixed;
        }
        for (const auto explain : {&explainByByteOrder, &explainByComponentOrder, &explainByPacking}) {
            std::ranges::move(explain(evidence), std::back_inserter(explanations));
        }
    }
    if (explanations.empty()) {
        return findLateChroma(evidence);
    }
    // Wrong bits can make another format fit better than the stated one, though not as well as their own fix.
    if (const std::optional<Finding> bit = findWrongBit(evidence);
        bit && bit->severity == Fault && !bit->fixes.empty()) {
        if (const std::optional<double> cost = evidence.costUnder(bit->fixes.front().reading.layout)) {
            explanations.push_back({*bit, *cost});
        }
    }
    return std::ranges::min(explanations, {}, &Explanation::cost).finding;
}

std::vector<Finding> applyRules(const Patient& patient) {
    const Evidence evidence(patient);
    std::vector<Finding> findings;
    const auto add = [&](std::optional<Finding> finding) {
        if (finding) {
            findings.push_back(std::move(*finding));
        }
        return finding.has_value();
    };
    if (!patient.view.frame().isDecoded) {
        // Values mean nothing under a wrong layout.
        if (!add(bestExplanation(evidence)) && !add(findShallowSamples(evidence)) && !add(findWrongBit(evidence))) {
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

} // namespace

std::size_t digestOf(const Frame& frame) {
    return frame.bytes.empty() ? 0 : std::hash<std::string_view>()(textOf(frame.bytes));
}

std::vector<Finding> diagnose(const Patient& patient) {
    const Reading plain = plainReadingOf(patient.view);
    if (plain == patient.view.reading()) {
        return applyRules(patient);
    }
    std::vector<Finding> findings =
        applyRules({FrameView::open(patient.view.frame(), plain).value(), patient.fileLength, patient.sequence});
    for (Finding& finding : findings) {
        restate(finding, plain.layout, patient.view.reading().layout);
    }
    return findings;
}

} // namespace framescope
