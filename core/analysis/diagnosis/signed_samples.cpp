#include "core/analysis/diagnosis/rules.hpp"

#include <numeric>

namespace framescope::diagnosis {
namespace {

/// A dark picture never wraps. Its black shows instead, as a cliff at exactly the middle of the range.
bool hasBlackInTheMiddle(const Evidence& evidence) {
    const int range = 1 << evidence.depth();
    const auto countIn = [&](int from, int to) {
        return std::reduce(evidence.counts.begin() + (range / 2) + from, evidence.counts.begin() + (range / 2) + to);
    };
    const int near = range / 64;
    return !evidence.view.format().has(Component::Cb) && evidence.isPhotographic() &&
           countIn(0, near) > 50 * (countIn(-4 * near, 0) + 1) && 20 * countIn(0, near) > countIn(near, 4 * near) &&
           countIn(near, 4 * near) > countIn(0, near) / 20;
}

} // namespace

std::optional<Finding> findSigned(const Evidence& evidence) {
    constexpr int fewestWraps = 24;
    const int range = 1 << evidence.depth();
    // Hue wraps around by its nature.
    if (evidence.depth() < 8 || evidence.distinctValues < 16 || evidence.view.format().family == Family::Hsv) {
        return std::nullopt;
    }
    // A smooth picture crosses the middle of its range in small steps. Signed data jumps from end to end instead.
    int wraps = 0;
    int crossings = 0;
    int changes = 0;
    for (const auto [left, right, distant] : evidence.neighbours) {
        const int step = std::abs(left - right);
        const bool changesHalf = (left < range / 2) != (right < range / 2);
        // Exact black beside exact white is text or graphics.
        wraps += step > range - (range / 16) && (step < range - 1 || evidence.view.format().has(Component::Cb)) ? 1 : 0;
        changes += changesHalf ? 1 : 0;
        crossings += changesHalf && step < range / 16 ? 1 : 0;
    }
    const int expectedInNoise = static_cast<int>(evidence.neighbours.size()) / 256;
    const bool wrapsAround = wraps >= fewestWraps && wraps >= 8 * crossings && 4 * wraps >= changes &&
                             (wraps >= 2 * expectedInNoise || evidence.isPhotographic());
    if (!wrapsAround && !hasBlackInTheMiddle(evidence)) {
        return std::nullopt;
    }
    const std::string reason =
        wrapsAround
            ? fmt::format(
                  "{} neighbours jump from one end of the range to the other, and only {} pass through its middle",
                  wraps, crossings)
            : fmt::format("values start abruptly at {}, the middle of the range, as a dark picture's do at black",
                          range / 2);
    const bool wasSigned = evidence.layout().corrections.isSigned;
    return Finding{"signed",
                   Fault,
                   fmt::format("The samples {}: {}.",
                               wasSigned ? "are not signed" : "are signed, with their top bit flipped", reason),
                   {evidence.fix(wasSigned ? "Read as unsigned" : "Read as signed",
                                 [&](Layout& fixed) { fixed.corrections.isSigned = !wasSigned; })}};
}

} // namespace framescope::diagnosis
