// The fields of one group:
//
//     R:5        the next R sample, 5 bits deep        x:4    padding that may hold anything
//     Y:10*4     four of them                          0:6    padding that must be zero
//     Y1[9:2]    bits 9 to 2 of the second Y sample    Y1[0]  one bit of it

#include "core/format/notation_fields.hpp"

#include <bit>

namespace framescope::notation {
namespace {

constexpr std::array storableComponents = {Component::Y, Component::Cb, Component::Cr, Component::R,
                                           Component::G, Component::B,  Component::A,  Component::H,
                                           Component::S, Component::V,  Component::Z,  Component::Yr};

class FieldsReader {
public:
    FieldsReader(Cursor& cursor, Words words) : m_cursor(&cursor), m_words(words) {
        m_plane.wordBytes = words.bytes;
        m_plane.bigEndian = words.isBigEndian && words.bytes > 1;
    }

    Plane read() {
        for (m_cursor->skipSpace(); !m_cursor->isAt(')'); m_cursor->skipSpace()) {
            m_cursor->require(!m_cursor->isAtEnd(), "a plane's fields end with )");
            m_fieldStart = m_cursor->place();
            readField();
        }
        m_cursor->require(m_plane.sampleCount > 0, "a plane holds at least one sample");
        const int wordBits = 8 * m_words.bytes;
        if (m_bitCount % wordBits != 0) {
            throw Mistake(m_cursor->place(), fmt::format("the fields fill whole words of {} bits, but these have {}",
                                                         wordBits, counted(m_bitCount, "bit")));
        }
        m_plane.groupBytes = m_bitCount / 8;
        m_plane.groupPixels = *std::ranges::max_element(m_samplesOf);
        for (int slot = 0; slot < m_plane.sampleCount; ++slot) {
            finish(slot);
        }
        m_cursor->take(')');
        return m_plane;
    }

private:
    void requireOfField(bool holds, std::string_view rule) const { Cursor::requireAt(m_fieldStart, holds, rule); }

    void readField() {
        const bool mustBeZero = m_cursor->take('0');
        const std::string_view name = mustBeZero ? "" : m_cursor->takeLetters();
        if (mustBeZero || equalIgnoringCase(name, "x")) {
            readPadding(mustBeZero);
            return;
        }
        const auto* component = std::ranges::find_if(
            storableComponents, [&](Component known) { return equalIgnoringCase(nameOf(known), name); });
        requireOfField(component != storableComponents.end(),
                       "a field starts with Y, Cb, Cr, R, G, B, A, H, S, V, Z or Yr, or for padding with x or 0");
        if (m_cursor->take(':')) {
            readWholeSamples(*component);
        } else {
            readPartOfSample(*component);
        }
    }

    void readPadding(bool mustBeZero) {
        constexpr std::string_view rule = "padding has a width, as in x:4";
        m_cursor->expect(':', rule);
        for (int bits = m_cursor->takeNumber(1, 8 * maxGroupBytes, rule); bits > 0; --bits) {
            const int place = nextPlace();
            if (mustBeZero) {
                m_plane.mustBeZero[place / 8] |= static_cast<std::uint8_t>(1 << (place % 8));
            }
        }
    }

    void readWholeSamples(Component component) {
        const int depth = m_cursor->takeNumber(1, maxDepth, "a sample has from 1 to 16 bits");
        const bool isRepeated = m_cursor->take('*');
        const int count = isRepeated ? m_cursor->takeNumber(1, maxGroupSamples, "a group has from 1 to 32 samples") : 1;
        for (int sample = 0; sample < count; ++sample) {
            addBits(component, countOf(component), depth - 1, 0);
        }
    }

    void readPartOfSample(Component component) {
        constexpr std::string_view rule =
            "a sample is written Y:10, and a part of one Y1[9:2], with its high bit first";
        const int index = m_cursor->takeNumber(0, maxGroupSamples - 1, rule);
        m_cursor->expect('[', rule);
        const int high = m_cursor->takeNumber(0, maxDepth - 1, "a sample's bits are numbered from 0 to at most 15");
        const int low = m_cursor->take(':') ? m_cursor->takeNumber(0, high, rule) : high;
        m_cursor->expect(']', rule);
        addBits(component, index, high, low);
    }

    int& countOf(Component component) { return m_samplesOf[static_cast<std::size_t>(component)]; }

    int nextPlace() {
        requireOfField(m_bitCount < 8 * maxGroupBytes, "a group has at most 32 bytes");
        const int wordBits = 8 * m_words.bytes;
        const int wordStart = m_bitCount / wordBits * wordBits;
        const int step = m_bitCount++ % wordBits;
        const int bit = m_words.startsAtLowestBit ? step : wordBits - 1 - step;
        const int byte = m_plane.bigEndian ? m_words.bytes - 1 - (bit / 8) : bit / 8;
        requireOfField(wordStart + wordBits <= 8 * maxGroupBytes, "a group has at most 32 bytes");
        return wordStart + (8 * byte) + (bit % 8);
    }

    /// The slot of a component's nth sample, which is added if it is new. Until finish(), its firstPixel is that n.
    std::ptrdiff_t slotOf(Component component, int index) {
        if (const Sample* known = m_plane.find(component, index)) {
            return known - m_plane.sampleSlots.data();
        }
        requireOfField(m_plane.sampleCount < maxGroupSamples, "a group has from 1 to 32 samples");
        m_plane.sampleSlots[m_plane.sampleCount] = {.component = component,
                                                    .firstPixel = static_cast<std::uint8_t>(index)};
        m_firstMention[m_plane.sampleCount] = m_fieldStart;
        countOf(component) = std::max(countOf(component), index + 1);
        return m_plane.sampleCount++;
    }

    void addBits(Component component, int index, int high, int low) {
        const std::ptrdiff_t slot = slotOf(component, index);
        Sample& sample = m_plane.sampleSlots[slot];
        sample.depth = static_cast<std::uint8_t>(std::max<int>(sample.depth, high + 1));
        for (int step = 0; step <= high - low; ++step) {
            const int bit = m_words.startsAtLowestBit ? low + step : high - step;
            if (((m_bitsSeen[slot] >> bit) & 1U) != 0) {
                throw Mistake(m_fieldStart, fmt::format("no bit is stored twice, but bit {} of {}{} is", bit,
                                                        nameOf(component), index));
            }
            m_bitsSeen[slot] |= 1U << bit;
            sample.place[bit] = static_cast<std::uint8_t>(nextPlace());
        }
    }

    void finish(int slot) {
        Sample& sample = m_plane.sampleSlots[slot];
        m_fieldStart = m_firstMention[slot];
        if (const int lacking = std::countr_one(m_bitsSeen[slot]); lacking < sample.depth) {
            throw Mistake(m_fieldStart, fmt::format("every bit of a sample is stored, but bit {} of {}{} is not",
                                                    lacking, nameOf(sample.component), sample.firstPixel));
        }
        const int count = countOf(sample.component);
        requireOfField(std::ranges::count(m_plane.samples(), sample.component, &Sample::component) == count,
                       "a component's samples are numbered from 0, with none left out");
        const auto first = std::ranges::find(m_plane.samples(), sample.component, &Sample::component);
        requireOfField(first->depth == sample.depth, "all samples of a component have one depth");
        requireOfField(m_plane.groupPixels % count == 0, "a component's samples share the group's pixels evenly");
        sample.pixels = static_cast<std::uint8_t>(m_plane.groupPixels / count);
        sample.firstPixel = static_cast<std::uint8_t>(sample.firstPixel * sample.pixels);
        requireOfField(sample.pixels == 1 || isChroma(sample.component),
                       "every pixel of a group has a sample of its own, except of Cb and Cr");
    }

    Cursor* m_cursor;
    Words m_words;
    Plane m_plane;
    std::size_t m_fieldStart = 0;
    int m_bitCount = 0;
    std::array<int, componentNames.size()> m_samplesOf{};
    std::array<unsigned, maxGroupSamples> m_bitsSeen{};
    std::array<std::size_t, maxGroupSamples> m_firstMention{};
};

} // namespace

Plane readFields(Cursor& cursor, Words words) {
    return FieldsReader(cursor, words).read();
}

} // namespace framescope::notation
