// Frames in a row are the same, byte for byte. A sensor's noise never comes twice, but a test pattern may stand still.

#include "core/analysis/diagnosis/rules.hpp"
#include "core/base/text.hpp"

#include <algorithm>

namespace framescope::diagnosis {

std::optional<Finding> findRepeatedFrames(const Evidence& evidence) {
    constexpr int minValues = 16;      // Distinct ones, in a frame with noise; tuned.
    constexpr double minCost = 0.5;    // Bits a byte, in a frame with noise; tuned.
    constexpr int minFaultRepeats = 2; // Tuned. A change of frame rate repeats single frames.
    constexpr std::size_t noBytes = 0;
    const std::vector<std::size_t>& digests = evidence.sequence;
    int repeats = 0;
    for (std::size_t index = 1; index < digests.size(); ++index) {
        if (digests[index] != noBytes && digests[index] == digests[index - 1]) {
            ++repeats;
        }
    }
    if (repeats == 0) {
        return std::nullopt;
    }
    const std::int64_t frames = std::ssize(digests) - std::ranges::count(digests, noBytes);
    Finding finding{"repeated-frames", Note,
                    fmt::format("{} of {} in a row {} the one before, byte for byte. ", repeats,
                                counted(frames, "frame"), repeats == 1 ? "repeats" : "repeat")};
    const bool hasNoise = evidence.distinctValues >= minValues && evidence.cost > minCost;
    if (hasNoise) {
        finding.severity = repeats >= minFaultRepeats ? Fault : Note;
        finding.message += "A sensor's noise never repeats, so a buffer is being delivered again without being filled.";
    } else {
        finding.message += "That is normal for a still test pattern or a screen.";
    }
    return finding;
}

} // namespace framescope::diagnosis
