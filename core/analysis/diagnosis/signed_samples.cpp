#include "core/analysis/diagnosis/rules.hpp"

#include <numeric>

namespace framescope::diagnosis {
namespace {

struct Symptom {
    Finding::Severity severity = Fault;
    std::string text;
};

/// A smooth picture crosses the middle of its range in small steps. Signed data jumps from end to end instead.
std::optional<Symptom> jumpsBetweenEnds(const Evidence& evidence) {
    constexpr int fewestWraps = 24;
    const int range = 1 << evidence.depth();
    std::vector<int> wrapsBySize(range / 16);
    int crossings = 0;
    int changes = 0;
    for (const auto [left, right, distant] : evidence.neighbours) {
        const int step = std::abs(left - right);
        const bool changesHalf = (left < range / 2) != (right < range / 2);
        if (step > range - (range / 16)) {
            ++wrapsBySize[range - step];
        }
        changes += changesHalf ? 1 : 0;
        crossings += changesHalf && step < range / 16 ? 1 : 0;
    }
    int wraps = std::reduce(wrapsBySize.begin(), wrapsBySize.end());
    // One black beside one white is text or graphics. Chroma, though, can rest on either side of neutral.
    if (!evidence.view.format().has(Component::Cb)) {
        const int commonest = std::ranges::max(wrapsBySize);
        wraps -= !evidence.isFromSensor && 10 * commonest > 9 * wraps ? commonest : wrapsBySize[1];
    }
    const int expectedInNoise = static_cast<int>(evidence.neighbours.size()) / 256;
    if (wraps < fewestWraps || wraps < 8 * crossings || (wraps > 64 * crossings ? 16 : 4) * wraps < changes ||
        (wraps < 2 * expectedInNoise && !evidence.isPhotographic)) {
        return std::nullopt;
    }
    return Symptom{Fault, fmt::format("{} neighbours jump from one end of the range to the other, and only {} pass "
                                      "through its middle",
                                      wraps, crossings)};
}

/// Steep edges hide the jumps, but the histogram still runs on from the top of the range to the bottom, and is broken
/// in the middle, where black and white meet.
std::optional<Symptom> histogramJoinsEnds(const Evidence& evidence) {
    const int range = 1 << evidence.depth();
    const int near = range / 16;
    const int step = std::max(range / 256, 1 << evidence.fillerBits);
    const int bottom = evidence.countIn(step, near);
    const int top = evidence.countIn(range - near, range - step);
    const int clipped = std::max(evidence.countIn(0, step), evidence.countIn(range - step, range));
    const bool areEndsJoined =
        std::min(bottom, top) >= 6 && std::max(bottom, top) < 4 * std::min(bottom, top) && 4 * clipped < bottom + top;
    // Clipped black and white are left out, since they are common on both sides of the true ends.
    const auto [fewer, more] = std::minmax({evidence.countIn((range / 2) - near, (range / 2) - step),
                                            evidence.countIn((range / 2) + step, (range / 2) + near)});
    const bool isMiddleBroken = more > 8 * (fewer + 1) || 4 * fewer < std::min(bottom, top);
    // A chart's patches leave such a histogram too, but its edges pass through the middle.
    int longerSteps = 0;
    for (const auto [left, right, distant] : evidence.neighbours) {
        if ((left < range / 2) != (right < range / 2)) {
            longerSteps += std::abs(left - right) > range / 2 ? 1 : -4;
        }
    }
    if (!evidence.isFromSensor || !areEndsJoined || !isMiddleBroken || longerSteps <= 0) {
        return std::nullopt;
    }
    return Symptom{Fault, fmt::format("the histogram runs on from its top end to its bottom end, and breaks at {}, the "
                                      "middle of the range",
                                      range / 2)};
}

/// A dark picture never wraps. Its black shows instead, at the middle of the range or a sensor's pedestal above it.
std::optional<Symptom> blackInTheMiddle(const Evidence& evidence) {
    const int range = 1 << evidence.depth();
    const int unit = range / 64;
    const auto above = [&](int from, int to) {
        return evidence.countIn((range / 2) + (from * unit), (range / 2) + (to * unit));
    };
    const int all = static_cast<int>(evidence.neighbours.size());
    if (!evidence.isFromSensor || evidence.view.format().has(Component::Cb) ||
        evidence.view.format().has(Component::Z)) {
        return std::nullopt;
    }
    const bool isCliff =
        above(0, 1) > 50 * (above(-4, 0) + 1) && 20 * above(0, 1) > above(1, 4) && above(1, 4) > above(0, 1) / 20;
    // Shadows crowd near black, and highlights trail far above them. A bright picture has it the other way round.
    const bool isShadowy = 1000 * above(-4, 0) < all && 3 * above(0, 6) > all;
    const bool hasHighlights = 200 * above(16, 32) > all && above(31, 32) < all / 20;
    if (!isCliff && !isShadowy) {
        return std::nullopt;
    }
    return Symptom{
        isCliff || hasHighlights ? Fault : Note,
        fmt::format("values start just at {}, the middle of the range, as a dark picture's do at black. Line {} "
                    "stuck at 1 would look the same",
                    range / 2, evidence.depth() - 1)};
}

} // namespace

std::optional<Finding> findSigned(const Evidence& evidence) {
    // Hue wraps around by its nature.
    if (evidence.depth() < 8 || evidence.distinctValues < 16 || evidence.view.format().family == Family::Hsv) {
        return std::nullopt;
    }
    const bool wasSigned = evidence.layout().corrections.isSigned;
    for (const auto find : {&jumpsBetweenEnds, &histogramJoinsEnds, &blackInTheMiddle}) {
        if (const std::optional<Symptom> symptom = find(evidence)) {
            return Finding{"signed",
                           symptom->severity,
                           fmt::format("{} samples {}: {}.",
                                       symptom->severity == Fault ? "The" : "Either the scene is an even grey, or the",
                                       wasSigned ? "are not signed" : "are signed, with their top bit flipped",
                                       symptom->text),
                           {evidence.fix(wasSigned ? "Read as unsigned" : "Read as signed",
                                         [&](Layout& fixed) { fixed.corrections.isSigned = !wasSigned; })}};
        }
    }
    return std::nullopt;
}

} // namespace framescope::diagnosis
