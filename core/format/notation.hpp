#pragma once

// The notation of the format table, read and checked at compile time.
//
//     R:5        the next R sample, 5 bits deep        x:4    padding that may hold anything
//     Y:10*4     four of them                          0:6    padding that must be zero
//     Y1[9:2]    bits 9 to 2 of the second Y sample

#include "core/format/format.hpp"

#include <algorithm>
#include <stdexcept>

namespace framescope::notation {

/// A throw cannot be part of a constant, so a broken row fails the build and the compiler shows the rule.
constexpr void require(bool holds, const char* rule) {
    if (!holds) {
        throw std::logic_error(rule);
    }
}

enum class BitOrder : std::uint8_t { HighFirst, LowFirst };

class PlaneReader {
public:
    constexpr PlaneReader(int wordBytes, bool bigEndian, BitOrder order) : m_order(order) {
        m_plane.wordBytes = wordBytes;
        m_plane.bigEndian = bigEndian;
    }

    constexpr Plane read(std::string_view fields) {
        for (m_text = fields; !m_text.empty(); take(' ')) {
            readField();
        }
        require(m_bitCount % (8 * m_plane.wordBytes) == 0, "the fields fill whole words");
        m_plane.groupBytes = m_bitCount / 8;
        m_plane.groupPixels = *std::ranges::max_element(m_samplesOf);
        for (int index = 0; index < m_plane.sampleCount; ++index) {
            finish(m_plane.sampleSlots[index], m_bitsSeen[index]);
        }
        return m_plane;
    }

private:
    constexpr bool take(char wanted) {
        const bool found = m_text.starts_with(wanted);
        m_text.remove_prefix(found ? 1 : 0);
        return found;
    }

    constexpr int readNumber() {
        const std::size_t length = std::min(m_text.find_first_not_of("0123456789"), m_text.size());
        require(length > 0, "a number stands here");
        int number = 0;
        for (const char digit : m_text.substr(0, length)) {
            number = (number * 10) + (digit - '0');
        }
        m_text.remove_prefix(length);
        return number;
    }

    constexpr Component readComponent() {
        const std::string_view name = m_text.substr(0, m_text.find_first_of(":0123456789"));
        const auto* found = std::ranges::find(componentNames, name);
        require(found != componentNames.end(), "the component is known");
        m_text.remove_prefix(name.size());
        return static_cast<Component>(found - componentNames.begin());
    }

    constexpr void readField() {
        if (const bool zero = take('0'); zero || take('x')) {
            require(take(':'), "padding has a width");
            addPadding(readNumber(), zero);
            return;
        }
        const Component component = readComponent();
        if (take(':')) {
            const int depth = readNumber();
            for (int repeat = take('*') ? readNumber() : 1; repeat > 0; --repeat) {
                addBits(component, countOf(component), depth - 1, 0);
            }
            return;
        }
        const int index = readNumber();
        const int high = take('[') ? readNumber() : -1;
        const int low = take(':') ? readNumber() : -1;
        require(take(']') && low >= 0 && high >= low, "a part is written Y1[9:2]");
        addBits(component, index, high, low);
    }

    constexpr int& countOf(Component component) { return m_samplesOf[static_cast<std::size_t>(component)]; }

    constexpr int nextPlace() {
        const int wordBits = 8 * m_plane.wordBytes;
        const int word = m_bitCount / wordBits;
        const int bit = m_order == BitOrder::LowFirst ? m_bitCount % wordBits : wordBits - 1 - (m_bitCount % wordBits);
        const int byte = m_plane.bigEndian ? m_plane.wordBytes - 1 - (bit / 8) : bit / 8;
        require(++m_bitCount <= 8 * maxGroupBytes, "the group fits");
        return (word * wordBits) + (8 * byte) + (bit % 8);
    }

    constexpr void addPadding(int bits, bool zero) {
        for (; bits > 0; --bits) {
            const int place = nextPlace();
            m_plane.mustBeZero[place / 8] |= static_cast<std::uint8_t>((zero ? 1 : 0) << (place % 8));
        }
    }

    /// Until finish(), a sample's firstPixel holds its index among the samples of its component.
    constexpr void addBits(Component component, int index, int high, int low) {
        const Sample* known = m_plane.find(component, index);
        const auto slot = known != nullptr ? known - m_plane.sampleSlots.data() : m_plane.sampleCount++;
        require(slot < maxGroupSamples && high < maxDepth, "the sample fits");
        require(index <= countOf(component), "samples first appear in order");
        countOf(component) = std::max(countOf(component), index + 1);
        Sample& sample = m_plane.sampleSlots[slot];
        sample.component = component;
        sample.firstPixel = static_cast<std::uint8_t>(index);
        sample.depth = static_cast<std::uint8_t>(std::max<int>(sample.depth, high + 1));
        for (int step = 0; step <= high - low; ++step) {
            const int bit = m_order == BitOrder::LowFirst ? low + step : high - step;
            require((m_bitsSeen[slot] & (1 << bit)) == 0, "no bit is stored twice");
            m_bitsSeen[slot] |= 1 << bit;
            sample.place[bit] = static_cast<std::uint8_t>(nextPlace());
        }
    }

    constexpr void finish(Sample& sample, int bitsSeen) {
        require(bitsSeen == (1 << sample.depth) - 1, "no bit is missing");
        require(m_plane.groupPixels % countOf(sample.component) == 0, "a component's samples share the pixels evenly");
        sample.pixels = static_cast<std::uint8_t>(m_plane.groupPixels / countOf(sample.component));
        sample.firstPixel = static_cast<std::uint8_t>(sample.firstPixel * sample.pixels);
        require(m_plane.find(sample.component)->depth == sample.depth, "a component has one depth");
    }

    Plane m_plane;
    BitOrder m_order;
    std::string_view m_text;
    int m_bitCount = 0;
    std::array<int, componentNames.size()> m_samplesOf{};
    std::array<int, maxGroupSamples> m_bitsSeen{};
};

/// Little-endian words in memory order, each from its highest bit down.
constexpr Plane le(int wordBits, std::string_view fields) {
    return PlaneReader(wordBits / 8, false, BitOrder::HighFirst).read(fields);
}

/// Big-endian words in memory order, each from its highest bit down.
constexpr Plane be(int wordBits, std::string_view fields) {
    return PlaneReader(wordBits / 8, true, BitOrder::HighFirst).read(fields);
}

constexpr Plane bytes(std::string_view fields) {
    return le(8, fields);
}

/// One long little-endian word, from its lowest bit up.
constexpr Plane lowBitsFirst(int wordBits, std::string_view fields) {
    return PlaneReader(wordBits / 8, false, BitOrder::LowFirst).read(fields);
}

/// The same plane with each sample serving `across` pixels of `down` rows.
constexpr Plane subsampled(int across, int down, Plane plane) {
    plane.groupPixels *= across;
    plane.rowsServed = down;
    for (Sample& sample : plane.samples()) {
        sample.firstPixel = static_cast<std::uint8_t>(sample.firstPixel * across);
        sample.pixels = static_cast<std::uint8_t>(sample.pixels * across);
    }
    return plane;
}

} // namespace framescope::notation
