#include "tests/bench/evaluation/scoring.hpp"

#include "core/format/relation.hpp"

#include <algorithm>

namespace framescope::evaluation {
namespace {

/// The same samples, or would be with red and blue or Cb and Cr exchanged, which no bytes can tell.
bool readsAsTruth(const Case& test, const Reading& fixed, const Reading& truth) {
    const Result<Geometry> a = measure(fixed.layout);
    const Result<Geometry> b = measure(truth.layout);
    return a && b && areTwins(*a->format, *b->format) && a->planes == b->planes &&
           a->size == test.reading.layout.size &&
           fixed.colorimetry.rangeInUse(*a->format) == truth.colorimetry.rangeInUse(*b->format);
}

} // namespace

int rankOfTruth(const Guess& guess, const Layout& truth) {
    for (int index = 0; index < std::ssize(guess.candidates); ++index) {
        const Candidate& candidate = guess.candidates[index];
        if ((candidate.layout.format == truth.format || std::ranges::count(candidate.sameAs, truth.format) != 0) &&
            candidate.layout.size == truth.size && candidate.layout.offset == truth.offset &&
            candidate.layout.corrections == truth.corrections &&
            measure(candidate.layout)->planes[0].stride == measure(truth)->planes[0].stride) {
            return index + 1;
        }
    }
    return 0;
}

bool findsFault(const std::vector<Finding>& findings, std::string_view kind, const Case& test) {
    const auto undoesFault = [&](const Fix& fix) { return readsAsTruth(test, fix.reading, *test.truth); };
    return std::ranges::any_of(findings, [&](const Finding& finding) {
        const bool isSevereEnough = finding.severity == Finding::Severity::Fault || kind == "metadata-rows";
        const bool mentionsIt = finding.message.find(test.mustMention) != std::string::npos;
        const bool hasFix = !test.truth || std::ranges::any_of(finding.fixes, undoesFault);
        return finding.kind == kind && isSevereEnough && mentionsIt && hasFix;
    });
}

bool hasFault(const std::vector<Finding>& findings) {
    return std::ranges::count(findings, Finding::Severity::Fault, &Finding::severity) != 0;
}

} // namespace framescope::evaluation
