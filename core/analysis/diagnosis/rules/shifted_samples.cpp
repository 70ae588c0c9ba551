// The format leaves part of each word as padding, and the samples lie at another place in the word than it says.

#include "core/analysis/diagnosis/fixes.hpp"
#include "core/analysis/diagnosis/rules.hpp"
#include "core/analysis/diagnosis/words.hpp"
#include "core/analysis/measures/statistics.hpp"
#include "core/base/numbers.hpp"

#include <algorithm>
#include <bit>
#include <iterator>

namespace framescope::diagnosis {
namespace {

/// Whether nearly every word's bits below the sample are zero, or else repeat its top bits, as on Jetson boards.
bool isFilledBelow(const std::vector<Neighbours>& words, int bits, int shift) {
    constexpr double minShare = 0.98; // Of the words; tuned. It leaves room for rows of telemetry.
    const int below = largestValue(shift);
    int zeros = 0;
    int repeats = 0;
    for (const Neighbours word : words) {
        zeros += (word.left & below) == 0 ? 1 : 0;
        repeats += (word.left & below) == word.left >> bits ? 1 : 0;
    }
    return shareOf(zeros, std::ssize(words)) >= minShare ||
           (shift <= bits && shareOf(repeats, std::ssize(words)) >= minShare);
}

/// The bits of a word that must be zero.
unsigned paddingMaskOf(const Plane& plane) {
    const int lowByte = plane.bigEndian ? 1 : 0;
    return static_cast<unsigned>(plane.mustBeZero[lowByte] | (plane.mustBeZero[1 - lowByte] << 8));
}

/// A low byte that would always fit as the high byte is a matter of byte order.
bool fitsSwapped(unsigned bitsSet, int depth) {
    constexpr int maxTellingDepth = 13; // Tuned. Deeper samples leave too few bits of the high byte free.
    const auto lowByte = static_cast<std::uint8_t>(bitsSet);
    return depth > 8 && depth <= maxTellingDepth && lowByte <= largestValue(depth - 8);
}

} // namespace

std::optional<Finding> findShiftedSamples(const Evidence& evidence) {
    constexpr std::size_t minSpilled = 24;     // Words; tuned.
    constexpr double clearSpilledShare = 0.02; // Of the words; tuned.
    const int depth = evidence.depth();
    if (depth == maxDepth || !hasUncorrectedWords(evidence)) {
        return std::nullopt;
    }
    const std::optional<FrameView> asWords = evidence.viewUnder(alignmentFix(evidence, maxDepth, 0).reading.layout);
    if (!asWords) {
        return std::nullopt;
    }
    const std::vector<Neighbours> words = neighboursIn(*asWords);
    const unsigned padding = paddingMaskOf(evidence.view.format().planeSlots[0]);
    const unsigned bitsSet = bitsEverSet(words);
    std::vector<Neighbours> spilled;
    std::ranges::copy_if(words, std::back_inserter(spilled),
                         [&](Neighbours word) { return (word.left & padding) != 0; });
    if (spilled.size() < minSpilled || fitsSwapped(bitsSet, depth)) {
        return std::nullopt;
    }
    const bool manySpill = shareOf(std::ssize(spilled), std::ssize(words)) > clearSpilledShare;
    const int statedShift = std::countr_one(padding);
    const int leastShift = std::max(0, bitsToHold(static_cast<int>(bitsSet)) - depth);
    // Dark frames do not reach their top bit, so the highest shift that fits is the true one.
    for (int shift = maxDepth - depth; shift >= leastShift; --shift) {
        // In a dark frame few words spill. Telemetry spills too, but is not filled like the picture.
        const bool isShown = manySpill || (shift > statedShift && isFilledBelow(spilled, depth, shift));
        if (shift == statedShift || !isShown || !isFilledBelow(words, depth, shift)) {
            continue;
        }
        std::string message = fmt::format("The {} bits lie in bits {} to {} of each word, not {} to {}.", depth,
                                          shift + depth - 1, shift, statedShift + depth - 1, statedShift);
        if ((bitsSet & largestValue(shift)) != 0) {
            message += " Their top bits are repeated below them.";
        }
        return Finding{"bit-alignment", Fault, message, {alignmentFix(evidence, depth, shift)}};
    }
    return std::nullopt;
}

} // namespace framescope::diagnosis
