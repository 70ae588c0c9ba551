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
        m_text = fields;
        while (!m_text.empty()) {
            readField();
            take(' ');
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
        if (found) {
            m_text.remove_prefix(1);
        }
        return found;
    }

    constexpr void expect(char wanted, const char* rule) {
        const bool found = take(wanted);
        require(found, rule);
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
        if (m_text.starts_with('0') || m_text.starts_with('x')) {
            readPadding();
            return;
        }
        const Component component = readComponent();
        if (m_text.starts_with(':')) {
            readWholeSamples(component);
        } else {
            readPartOfSample(component);
        }
    }

    /// "0:6" or "x:4".
    constexpr void readPadding() {
        const bool mustBeZero = m_text.starts_with('0');
        m_text.remove_prefix(1);
        expect(':', "padding has a width");
        addPadding(readNumber(), mustBeZero);
    }

    /// The ":10" or ":10*4" after a component.
    constexpr void readWholeSamples(Component component) {
        take(':');
        const int depth = readNumber();
        const bool isRepeated = take('*');
        const int count = isRepeated ? readNumber() : 1;
        for (int sample = 0; sample < count; ++sample) {
            addBits(component, countOf(component), depth - 1, 0);
        }
    }

    /// The "1[9:2]" after a component.
    constexpr void readPartOfSample(Component component) {
        constexpr const char* rule = "a part is written Y1[9:2]";
        const int index = readNumber();
        expect('[', rule);
        const int high = readNumber();
        expect(':', rule);
        const int low = readNumber();
        expect(']', rule);
        require(high >= low, rule);
        addBits(component, index, high, low);
    }

    constexpr int& countOf(Component component) { return m_samplesOf[static_cast<std::size_t>(component)]; }

    constexpr int nextPlace() {
        const int wordBits = 8 * m_plane.wordBytes;
        const int word = m_bitCount / wordBits;
        const int bit = m_order == BitOrder::LowFirst ? m_bitCount % wordBits : wordBits - 1 - (m_bitCount % wordBits);
        const int byte = m_plane.bigEndian ? m_plane.wordBytes - 1 - (bit / 8) : bit / 8;
        ++m_bitCount;
        require(m_bitCount <= 8 * maxGroupBytes, "the group fits");
        return (word * wordBits) + (8 * byte) + (bit % 8);
    }

    constexpr void addPadding(int bits, bool zero) {
        for (; bits > 0; --bits) {
            const int place = nextPlace();
            if (zero) {
                m_plane.mustBeZero[place / 8] |= static_cast<std::uint8_t>(1 << (place % 8));
            }
        }
    }

    /// The slot of a component's nth sample, which is added if it is new.
    constexpr std::ptrdiff_t slotOf(Component component, int index) {
        if (const Sample* known = m_plane.find(component, index)) {
            return known - m_plane.sampleSlots.data();
        }
        ++m_plane.sampleCount;
        return m_plane.sampleCount - 1;
    }

    /// Until finish(), a sample's firstPixel holds its index among the samples of its component.
    constexpr void addBits(Component component, int index, int high, int low) {
        const std::ptrdiff_t slot = slotOf(component, index);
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
