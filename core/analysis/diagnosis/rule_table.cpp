// Which rules there are, and in which order they are asked. docs/diagnosis.md says how to add one.

#include "core/analysis/diagnosis/rule_table.hpp"

#include "core/analysis/diagnosis/rules.hpp"

#include <algorithm>
#include <array>
#include <iterator>

namespace framescope::diagnosis {
namespace {

/// When a rule is asked. The first four judge stored bytes, and so are left out for a frame that was decoded.
enum class Stage : std::uint8_t {
    /// Until one of them finds something. One wrong thing makes most later rules see faults that are not there.
    Cause,
    /// Unless the cause is a fault. These need the samples to be read rightly, and do not disturb each other.
    Detail,
    /// Always. These are true under the present reading, but often follow from the cause, and then offer its fixes.
    Symptom,
    /// The same, also where the samples are not examined.
    Length,
    /// Always, also for a decoded frame.
    Sequence,
};

struct Rule {
    Stage stage;
    std::optional<Finding> (*find)(const Evidence&);
};

std::optional<Finding> findCheapestLayout(const Evidence& evidence);
std::optional<Finding> findWrongBit(const Evidence& evidence);

/// Rules are asked from the top down. Layout comes before values, since values mean nothing under a wrong layout.
constexpr auto ruleTable = std::to_array<Rule>({
    // Exact patterns come first, since they outweigh any estimate of cost.
    {Stage::Cause, &findShiftedSamples},
    {Stage::Cause, &findMisreadBars},
    // A frame of two formats would otherwise be reported as wholly the cheaper one.
    {Stage::Cause, &findMixedFormats},
    {Stage::Cause, &findCheapestLayout},
    // Chroma is held against luma, which is now known to be read rightly.
    {Stage::Cause, &findLateChroma},
    // The idle top bits of shallow data would otherwise pass for stuck lines.
    {Stage::Cause, &findShallowSamples},
    {Stage::Cause, &findWrongBit},
    // A wrong bit puts values outside the limited range too.
    {Stage::Cause, &findWrongRange},

    {Stage::Detail, &findBayerOrder},
    {Stage::Detail, &findMetadataRows},
    {Stage::Detail, &findIdleLowBits},

    {Stage::Symptom, &findSetPadding},
    {Stage::Length, &findShortFrame},
    {Stage::Length, &findTrailingBytes},

    {Stage::Sequence, &findRepeatedFrames},
});

/// These compete, since a wrong layout makes several others look better than it. The cheapest is reported.
constexpr std::array layoutRules = {&explainByStride, &explainByByteOrder, &explainByComponentOrder, &explainByPacking};

/// The first that finds something is reported. The most certain sign comes first: a line that never changes. Crossed
/// lines come before the sign, since crossing the top line also makes values jump between the halves of the range.
constexpr std::array bitRules = {&findStuckLine, &findCrossedLines, &findSignedSamples};

std::optional<Finding> findWrongBit(const Evidence& evidence) {
    for (const auto find : bitRules) {
        if (std::optional<Finding> finding = find(evidence)) {
            return finding;
        }
    }
    return std::nullopt;
}

std::optional<Finding> findCheapestLayout(const Evidence& evidence) {
    std::vector<Explanation> explanations;
    for (const auto explain : layoutRules) {
        std::ranges::move(explain(evidence), std::back_inserter(explanations));
    }
    if (explanations.empty()) {
        return std::nullopt;
    }
    // A wrong bit can make another format fit better than the stated one, though not as well as its own fix does.
    const std::optional<Finding> wrongBit = findWrongBit(evidence);
    if (wrongBit && wrongBit->severity == Fault && !wrongBit->fixes.empty()) {
        if (const std::optional<double> cost = evidence.costUnder(wrongBit->fixes.front().reading.layout)) {
            explanations.push_back({*wrongBit, *cost});
        }
    }
    return std::ranges::min(explanations, {}, &Explanation::cost).finding;
}

bool isAsked(Stage stage, const Evidence& evidence) {
    if (evidence.view.frame().isDecoded) {
        return stage == Stage::Sequence;
    }
    if (!evidence.isExamined) {
        return stage == Stage::Length || stage == Stage::Sequence;
    }
    switch (stage) {
    case Stage::Cause: return !evidence.cause;
    case Stage::Detail: return !evidence.cause || evidence.cause->severity != Fault;
    default: return true;
    }
}

} // namespace

std::vector<Finding> applyRules(const DiagnosisInput& input) {
    Evidence evidence(input);
    std::vector<Finding> findings;
    for (const Rule& rule : ruleTable) {
        if (!isAsked(rule.stage, evidence)) {
            continue;
        }
        const std::optional<Finding> finding = rule.find(evidence);
        if (finding) {
            findings.push_back(*finding);
        }
        if (rule.stage == Stage::Cause) {
            evidence.cause = finding;
        }
    }
    if (!evidence.isExamined && !input.view.frame().isDecoded) {
        findings.push_back({.kind = "not-examined",
                            .severity = Finding::Severity::Note,
                            .message = fmt::format("Only the frame's length, and whether frames repeat, were checked. "
                                                   "The other rules do not apply to {}.",
                                                   whatIsBeyondTheRules(input.view))});
    }
    std::ranges::stable_sort(findings, {}, &Finding::severity);
    return findings;
}

} // namespace framescope::diagnosis
