#include "core/analysis/measures/residuals.hpp"

#include "core/analysis/measures/statistics.hpp"
#include "core/format/format.hpp"

#include <array>
#include <cstdlib>

namespace framescope {

void Residuals::add(int value, int left, int above, int aboveLeft) {
    const int activity = std::abs(left - aboveLeft) + std::abs(above - aboveLeft);
    m_errors.push_back(value - predictFromNeighbours(left, above, aboveLeft));
    m_activity.push_back(static_cast<std::uint8_t>(bitsToHold(activity)));
}

double Residuals::bitsPerSample(int depth) const {
    const double bits = std::min(bitsByMagnitude(), bitsByValue());
    return std::min<double>(depth, bits / static_cast<double>(m_errors.size()));
}

double Residuals::bitsPerSampleGiven(const Residuals& guide, int depth, int shift, std::size_t lag) const {
    Residuals joint = *this;
    for (std::size_t index = lag; index < m_errors.size(); ++index) {
        const int error = guide.m_errors[index - lag];
        joint.m_errors[index] -= shift >= 0 ? error * (1 << shift) : error / (1 << -shift);
    }
    return std::min(bitsPerSample(depth), joint.bitsPerSample(depth));
}

/// As JPEG codes a coefficient: the error's magnitude class is entropy-coded, and its sign and low bits are stored raw.
/// The class is the error's bit length and its second highest bit. Each context has a histogram of its own.
double Residuals::bitsByMagnitude() const {
    constexpr int contexts = (maxDepth / 2) + 2; // Derived: two bit lengths of activity to a context.
    constexpr int classes = 2 * (maxDepth + 3);  // Derived: two for each bit length that an error can have.
    std::array<std::array<int, classes>, contexts> histograms{};
    double bits = 0;
    for (std::size_t index = 0; index < m_errors.size(); ++index) {
        const int magnitude = std::abs(m_errors[index]);
        const int length = bitsToHold(magnitude);
        const int secondBit = length > 1 ? (magnitude >> (length - 2)) & 1 : 0;
        const int context = (m_activity[index] + 1) / 2;
        ++histograms[context][(2 * length) + secondBit];
        bits += length > 1 ? length - 1 : length;
    }
    for (const auto& histogram : histograms) {
        bits += entropyBits(histogram);
    }
    return bits;
}

/// Each distinct error is a symbol, listed once in a dictionary. This suits samples that were scaled up from fewer
/// bits, whose errors are large but few.
double Residuals::bitsByValue() const {
    constexpr double entryOverhead = 4;             // Bits for a dictionary entry, beside its value; tuned.
    constexpr int slotOfZero = 1 << (maxDepth + 1); // Derived: an error less a guide's error is smaller than this.
    // The table is too large to clear for each call, so the second loop leaves it all zero again.
    thread_local std::vector<int> table(std::size_t{2} * slotOfZero);
    int* countOf = table.data() + slotOfZero;
    for (const int error : m_errors) {
        ++countOf[error];
    }
    std::vector<int> histogram;
    double dictionaryBits = 0;
    for (const int error : m_errors) {
        if (countOf[error] != 0) {
            histogram.push_back(countOf[error]);
            dictionaryBits += entryOverhead + bitsToHold(std::abs(error));
            countOf[error] = 0;
        }
    }
    return entropyBits(histogram) + dictionaryBits;
}

} // namespace framescope
