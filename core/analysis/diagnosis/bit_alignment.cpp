#include "core/analysis/diagnosis/rules.hpp"
#include "core/analysis/histogram.hpp"
#include "core/analysis/metadata_rows.hpp"
#include "core/base/numbers.hpp"

#include <bit>

namespace framescope::diagnosis {
namespace {

Fix alignmentFix(const Evidence& evidence, int bits, int shift) {
    const std::string label = shift == 0 ? fmt::format("Read the low {} bits", bits)
                                         : fmt::format("Read {} bits, shifted by {}", bits, shift);
    return evidence.fix(label, [&](Layout& fixed) {
        fixed.corrections.bits = bits;
        fixed.corrections.shift = shift != 0 || evidence.depth() != maxDepth ? std::optional(shift) : std::nullopt;
    });
}

/// Whether nearly every word's bits below the sample are zero, or else repeat its top bits, as on Jetson boards.
bool isFilledBelow(const std::vector<Neighbours>& words, int bits, int shift) {
    const auto holdsMostly = [&](auto holds) {
        return 100 * std::ranges::count_if(words, holds) >= 98 * std::ssize(words);
    };
    const int below = largestValue(shift);
    return holdsMostly([&](Neighbours word) { return (word.left & below) == 0; }) ||
           (shift <= bits && holdsMostly([&](Neighbours word) { return (word.left & below) == word.left >> bits; }));
}

bool hasUncorrectedWords(const Evidence& evidence) {
    const Plane& plane = evidence.view.format().planeSlots[0];
    const Corrections& corrections = evidence.layout().corrections;
    return plane.wordBytes == 2 && 2 * plane.sampleCount == plane.groupBytes && !corrections.bits && !corrections.shift;
}

} // namespace

/// For a format that leaves part of its word as padding.
std::optional<Finding> findShiftedSamples(const Evidence& evidence) {
    constexpr std::size_t fewestSpilled = 24;
    const int depth = evidence.depth();
    if (depth == maxDepth || !hasUncorrectedWords(evidence)) {
        return std::nullopt;
    }
    const std::optional<FrameView> whole = evidence.viewUnder(alignmentFix(evidence, maxDepth, 0));
    const std::vector<Neighbours> words = whole ? neighboursIn(*whole) : std::vector<Neighbours>();
    const Plane& plane = evidence.view.format().planeSlots[0];
    const int padding = plane.mustBeZero[plane.bigEndian ? 1 : 0] | (plane.mustBeZero[plane.bigEndian ? 0 : 1] << 8);
    unsigned seen = 0;
    std::vector<Neighbours> spilled;
    for (const Neighbours word : words) {
        seen |= word.left;
        if ((word.left & padding) != 0) {
            spilled.push_back(word);
        }
    }
    // A low byte that would fit as the high byte is a matter of byte order.
    if (spilled.size() < fewestSpilled || (depth > 8 && depth < 14 && (seen & 0xff) >> (depth - 8) == 0)) {
        return std::nullopt;
    }
    const int stated = std::countr_one(static_cast<unsigned>(padding));
    const int least = std::max(0, static_cast<int>(std::bit_width(seen)) - depth);
    // Dark frames do not reach their top bit, so the highest shift that fits is the true one.
    for (int shift = maxDepth - depth; shift >= least; --shift) {
        // In a dark frame few words spill. Telemetry spills too, but is not filled like the picture.
        const bool isShown =
            50 * spilled.size() > words.size() || (shift > stated && isFilledBelow(spilled, depth, shift));
        if (shift != stated && isShown && isFilledBelow(words, depth, shift)) {
            const bool repeats = shift > 0 && (seen & largestValue(shift)) != 0;
            return Finding{"bit-alignment",
                           Fault,
                           fmt::format("The {} bits lie in bits {} to {} of each word, not {} to {}{}.", depth,
                                       shift + depth - 1, shift, stated + depth - 1, stated,
                                       repeats ? ", with their top bits repeated below them" : ""),
                           {alignmentFix(evidence, depth, shift)}};
        }
    }
    return std::nullopt;
}

/// Only a frame that reaches the top of the smaller range is sure not to be merely dark.
std::optional<Finding> findShallowSamples(const Evidence& evidence) {
    if (evidence.depth() != maxDepth || !hasUncorrectedWords(evidence)) {
        return std::nullopt;
    }
    int largest = 0;
    for (const Histogram& histogram : histogramsOf(evidence.view, withoutMetadataRows(evidence.view))) {
        largest = histogram.component != Component::A ? std::max(largest, histogram.maximum()) : largest;
    }
    const int bits = std::max(8, roundUp(static_cast<int>(std::bit_width(static_cast<unsigned>(largest))), 2));
    const bool reachesTop = largest >= 0.98 * largestValue(bits);
    if (bits >= maxDepth || evidence.distinctValues < 8 || evidence.view.format().has(Component::Z)) {
        return std::nullopt;
    }
    return Finding{
        "bit-alignment",
        reachesTop ? Fault : Note,
        fmt::format(
            "No value exceeds {}, so the picture looks black. {}", largest,
            reachesTop
                ? fmt::format("It is {}-bit data at the bottom of each 16-bit word.", bits)
                : fmt::format("Either the scene is very dark, or it is {}-bit data at the bottom of each word.", bits)),
        {alignmentFix(evidence, bits, 0)}};
}

std::optional<Finding> findIdleLowBits(const Evidence& evidence) {
    unsigned seen = 0;
    for (const Neighbours pair : evidence.neighbours) {
        seen |= pair.left;
    }
    const int idle = std::countr_zero(seen);
    if (idle == 0 || !evidence.isPhotographic) {
        return std::nullopt;
    }
    return Finding{
        "bit-alignment", Note,
        fmt::format("The lowest {} always zero, so the samples hold {} real bits. Healthy sensors often deliver this.",
                    idle == 1 ? "bit is" : fmt::format("{} bits are", idle), evidence.depth() - idle)};
}

} // namespace framescope::diagnosis
