#include "core/analysis/diagnosis/rules.hpp"

namespace framescope::diagnosis {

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
    if (wraps < fewestWraps || wraps < 8 * crossings || 4 * wraps < changes ||
        (wraps < 2 * expectedInNoise && !evidence.isPhotographic())) {
        return std::nullopt;
    }
    const bool wasSigned = evidence.layout().corrections.isSigned;
    return Finding{"signed",
                   Fault,
                   fmt::format("The samples {}: {} neighbours jump from one end of the range to the other, and only {} "
                               "pass through its middle.",
                               wasSigned ? "are not signed" : "are signed, with their top bit flipped", wraps,
                               crossings),
                   {evidence.fix(wasSigned ? "Read as unsigned" : "Read as signed",
                                 [&](Layout& fixed) { fixed.corrections.isSigned = !wasSigned; })}};
}

} // namespace framescope::diagnosis
