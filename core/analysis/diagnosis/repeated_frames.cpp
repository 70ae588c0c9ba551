#include "core/analysis/diagnosis/rules.hpp"

namespace framescope::diagnosis {

std::optional<Finding> findRepeatedFrames(const Evidence& evidence) {
    const std::vector<std::size_t>& frames = evidence.patient->sequence;
    int repeats = 0;
    for (std::size_t index = 1; index < frames.size(); ++index) {
        repeats += frames[index] != 0 && frames[index] == frames[index - 1] ? 1 : 0;
    }
    if (repeats == 0) {
        return std::nullopt;
    }
    // A sensor's noise never comes twice. A test pattern has none, and may well stand still.
    constexpr double leastNoise = 0.5;
    const bool isFromSensor = evidence.distinctValues >= 16 && evidence.cost > leastNoise;
    return Finding{
        "repeated-frames", isFromSensor && repeats >= 2 ? Fault : Note,
        fmt::format("{} of {} in a row {} the one before, byte for byte. {}", repeats,
                    counted(std::ssize(frames) - std::ranges::count(frames, std::size_t{0}), "frame"),
                    repeats == 1 ? "repeats" : "repeat",
                    isFromSensor
                        ? "A sensor's noise never repeats, so a buffer is being delivered again without being filled."
                        : "That is normal for a still test pattern or a screen.")};
}

} // namespace framescope::diagnosis
