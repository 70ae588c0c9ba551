#include "core/analysis/diagnosis/words.hpp"

#include "core/analysis/measures/statistics.hpp"

#include <algorithm>
#include <cstdlib>

namespace framescope::diagnosis {
namespace {

struct BytePair {
    int low = 0;
    int high = 0;
};

/// Counts of how pairs of bytes behave along a row. The alternative to words is YUYV or UYVY, in which one byte of
/// each pair is chroma, and lies near neutral.
class WordSigns {
public:
    /// The pairs are three in a row. The first and the third would hold the same component in YUYV too.
    void add(BytePair first, BytePair second, BytePair third) {
        constexpr int neutral = 128;
        constexpr int usualChroma = 32;  // Byte values from neutral; tuned.
        constexpr int strongChroma = 64; // Byte values from neutral; tuned.
        constexpr int minWrapStep = 192; // Byte values; tuned.
        ++m_words;
        if (std::abs(first.high - neutral) > usualChroma) {
            const int highStep = std::abs(first.high - second.high);
            m_steadyHighs += highStep == 0 ? 1 : 0;
            m_nearlySteadyHighs += highStep <= 1 ? 1 : 0;
            m_movingLows += highStep == 0 && first.low != second.low ? 1 : 0;
        }
        m_farLows += std::abs(first.low - neutral) > strongChroma ? 1 : 0;
        const int lowStep = third.low - first.low;
        if (std::abs(lowStep) > minWrapStep) {
            const int expectedCarry = lowStep > 0 ? -1 : 1;
            ++m_wraps;
            m_carries += third.high - first.high == expectedCarry ? 1 : 0;
        }
    }

    /// When the low byte wraps around, the high byte steps by one. Only numbers do that.
    [[nodiscard]] bool showCarries() const {
        constexpr int minWraps = 30;          // Tuned.
        constexpr double minCarryShare = 0.7; // Of the wraps; tuned.
        return m_wraps >= minWraps && shareOf(m_carries, m_wraps) > minCarryShare;
    }

    /// Values in a narrow band never wrap. They show by a high byte that rests where chroma would not.
    [[nodiscard]] bool showNarrowBand() const {
        // All are shares of the words; tuned.
        constexpr double mostlyMoving = 0.7;
        constexpr double mostlySteady = 0.9;
        constexpr double sometimesMoving = 0.2;
        constexpr double mostlyNearlySteady = 0.8;
        constexpr double oftenFar = 0.3;
        const double moving = shareOf(m_movingLows, m_words);
        const bool isQuiet = shareOf(m_steadyHighs, m_words) > mostlySteady && moving > sometimesMoving;
        const bool neitherIsChroma =
            shareOf(m_nearlySteadyHighs, m_words) > mostlyNearlySteady && shareOf(m_farLows, m_words) > oftenFar;
        return moving > mostlyMoving || isQuiet || neitherIsChroma;
    }

private:
    int m_words = 0;
    int m_wraps = 0;             ///< The low byte jumps from one end of its range to the other.
    int m_carries = 0;           ///< It does, and the high byte steps by one to make up for it.
    int m_steadyHighs = 0;       ///< The high byte is far from neutral, and stays the same.
    int m_nearlySteadyHighs = 0; ///< The high byte is far from neutral, and steps by one at most.
    int m_movingLows = 0;        ///< The low byte changes under a steady high byte.
    int m_farLows = 0;           ///< The low byte is too far from neutral to be usual chroma.
};

} // namespace

bool holdsWords(const Format& format) {
    const Plane& plane = format.planeSlots[0];
    return plane.wordBytes == 2 && plane.sampleCount == 1 && !plane.bigEndian;
}

bool hasUncorrectedWords(const Evidence& evidence) {
    const Plane& plane = evidence.view.format().planeSlots[0];
    const Corrections& corrections = evidence.layout().corrections;
    return plane.wordBytes == 2 && 2 * plane.sampleCount == plane.groupBytes && !corrections.bits && !corrections.shift;
}

bool looksLikeWords(const Evidence& evidence, bool isSwapped, RowBand band) {
    constexpr int rowsSampled = 64; // Of the whole frame, roughly; tuned for speed.
    const FrameView& view = evidence.view;
    const int height = view.size().height;
    const int lowByte = isSwapped ? 1 : 0;
    WordSigns signs;
    for (auto y = static_cast<int>(band.from * height); y < band.to * height; y += std::max(1, height / rowsSampled)) {
        const ByteSpan row = view.bytesFromRow(0, y);
        const auto pairAt = [&](std::int64_t word) {
            return BytePair{.low = row[(2 * word) + lowByte], .high = row[(2 * word) + 1 - lowByte]};
        };
        const std::int64_t words = std::min(view.geometry().planes[0].rowBytes, std::ssize(row)) / 2;
        for (std::int64_t word = 0; word + 2 < words; ++word) {
            signs.add(pairAt(word), pairAt(word + 1), pairAt(word + 2));
        }
    }
    return signs.showCarries() || signs.showNarrowBand();
}

bool hasProvenWords(const Evidence& evidence, RowBand band) {
    const Layout& layout = evidence.layout();
    if (layout.corrections.shift) {
        return true;
    }
    return holdsWords(*layout.format) && looksLikeWords(evidence, layout.corrections.swapBytes, band);
}

} // namespace framescope::diagnosis
