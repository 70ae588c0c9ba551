#include "core/analysis/guessing/ranking.hpp"

#include "core/analysis/measures/format_groups.hpp"
#include "core/format/relation.hpp"

#include <algorithm>
#include <cmath>

namespace framescope {
namespace {

bool readSameSamples(const Layout& first, const Layout& second) {
    const Geometry a = measure(first).value();
    const Geometry b = measure(second).value();
    return first.offset == second.offset && a.size == b.size && a.planes == b.planes &&
           looksTheSame(*a.format, *b.format);
}

/// With known bits or a known shift, formats of different depths read the very same samples. The first stands for all.
std::vector<ScoredLayout> withoutRepeatedSamples(const std::vector<ScoredLayout>& scored) {
    std::vector<ScoredLayout> distinct;
    for (const ScoredLayout& each : scored) {
        const auto isRepeat = [&](const ScoredLayout& other) { return readSameSamples(each.layout, other.layout); };
        if (std::ranges::none_of(distinct, isRepeat)) {
            distinct.push_back(each);
        }
    }
    return distinct;
}

/// Many heights of one format and width would crowd out the other formats.
bool hasEnoughHeightsOf(const Guess& guess, const Layout& layout) {
    constexpr int maxHeights = 2; // Tuned.
    const auto differsOnlyInHeight = [&](const Candidate& other) {
        return areEquivalent(*other.layout.format, *layout.format) && other.layout.size.width == layout.size.width;
    };
    return std::ranges::count_if(guess.candidates, differsOnlyInHeight) >= maxHeights;
}

Candidate candidateFor(const Layout& layout, double confidence, const GuessInput& input) {
    Candidate candidate{
        .layout = input.inWholeSource(layout), .confidence = confidence, .sameAs = equivalentsOf(*layout.format)};
    // The search names each group of equivalent formats by its commonest, and the known one may be another of them.
    if (input.known().format != nullptr) {
        candidate.layout.format = input.known().format;
    }
    std::erase(candidate.sameAs, candidate.layout.format);
    candidate.frames = input.frameCount(candidate.layout);
    return candidate;
}

} // namespace

Guess rankLayouts(std::vector<ScoredLayout> scored, const GuessInput& input) {
    constexpr std::size_t maxCandidates = 6; // Tuned: a row of thumbnails.
    constexpr double untriedWeight = 0.02;   // For all layouts never tried, where the best one has 1; tuned.
    std::erase_if(scored, [&](const ScoredLayout& each) {
        return !measure(each.layout) || !measure(input.inWholeSource(each.layout));
    });
    std::ranges::stable_sort(scored, {}, &ScoredLayout::cost);
    if (input.known().corrections.bits || input.known().corrections.shift) {
        scored = withoutRepeatedSamples(scored);
    }
    const auto weightOf = [&](const ScoredLayout& each) {
        return std::exp((scored.front().cost - each.cost) / bitsPerLogOdds);
    };
    double totalWeight = untriedWeight;
    for (const ScoredLayout& each : scored) {
        totalWeight += weightOf(each);
    }
    Guess guess;
    for (const ScoredLayout& each : scored) {
        if (guess.candidates.size() < maxCandidates && !hasEnoughHeightsOf(guess, each.layout)) {
            guess.candidates.push_back(candidateFor(each.layout, weightOf(each) / totalWeight, input));
        }
    }
    return guess;
}

} // namespace framescope
