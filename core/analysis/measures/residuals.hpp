#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace framescope {

/// The median edge detector (MED) of LOCO-I and JPEG-LS: a sample's likely value, from three that come before it.
constexpr int predictFromNeighbours(int left, int above, int aboveLeft) {
    return std::clamp(left + above - aboveLeft, std::min(left, above), std::max(left, above));
}

/// The prediction errors of one component's samples, and what an entropy coder would need to store them.
class Residuals {
public:
    void add(int value, int left, int above, int aboveLeft);

    /// The mean for a sample, which is never more than its depth.
    [[nodiscard]] double bitsPerSample(int depth) const;
    /// The same, if the coder may first subtract the guide's errors, as it would subtract green's from red's.
    /// Shifting a guide's error left by `shift` brings it to this depth. Error i is paired with the guide's i - `lag`.
    [[nodiscard]] double bitsPerSampleGiven(const Residuals& guide, int depth, int shift, std::size_t lag = 0) const;

private:
    [[nodiscard]] double bitsByMagnitude() const;
    [[nodiscard]] double bitsByValue() const;

    std::vector<int> m_errors;
    /// For each error, how much its neighbours differ among themselves, as a number of bits. This is its context.
    std::vector<std::uint8_t> m_activity;
};

} // namespace framescope
