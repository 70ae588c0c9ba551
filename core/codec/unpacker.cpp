#include "core/codec/unpacker.hpp"

#include "core/codec/gather_plan.hpp"
#include "core/codec/samples.hpp"

namespace framescope {

Unpacker::Unpacker(const Format& format, Component stored, Alignment alignment)
    : m_stored(stored), m_plane(format.shapeOf(stored).plane) {
    constexpr std::size_t stepsInPass = 2;
    const Plane& plane = format.planeSlots.at(m_plane);
    const std::vector<BitField> fields = fieldsOf(plane, stored);
    const int depth = fields.front().high + 1;
    const int topBit = (alignment == Alignment::Top ? depth : maxDepth) - 1;
    m_shiftUp = maxDepth - 1 - topBit;
    const auto flip = static_cast<std::uint16_t>(format.flipMask(stored) << m_shiftUp);
    const int lanes = kernels::vectorLanes();
    const int lastVectorStart = (pixelsInAdvance(plane) - 1) / lanes * lanes;
    for (std::size_t first = 0; first < fields.size(); first += stepsInPass) {
        const auto part = std::span(fields).subspan(first, std::min(stepsInPass, fields.size() - first));
        // A long group's last vector runs over into the next group. So it goes first, and is then overwritten there.
        for (int pixel = lastVectorStart; pixel >= 0; pixel -= lanes) {
            const std::optional<kernels::Gather> gather = planGather(plane, part, topBit, pixel);
            if (!gather) {
                m_passes.clear();
                return;
            }
            m_passes.push_back({.gather = *gather, .firstPixel = pixel, .flip = flip, .addsToOutput = first > 0});
        }
    }
}

void Unpacker::unpackByBits(const FrameView& view, const std::uint8_t* source, std::uint16_t* values) const {
    const Plane& plane = view.format().planeSlots[m_plane];
    const int flip = view.format().flipMask(m_stored);
    for (int x = 0; x < view.size().width; ++x) {
        const ByteSpan group(source + (std::ptrdiff_t{x / plane.groupPixels} * plane.groupBytes), plane.groupBytes);
        const int value = valueInGroup(*plane.find(m_stored, x % plane.groupPixels), group).value_or(0);
        values[x] = static_cast<std::uint16_t>((value ^ flip) << m_shiftUp);
    }
}

void Unpacker::unpack(const FrameView& view, int y, SampleRow& row) const {
    const std::uint8_t* source = readableRow(view, m_plane, y, m_spare);
    if (m_passes.empty()) {
        unpackByBits(view, source, row.data());
    }
    for (const kernels::UnpackPass& pass : m_passes) {
        kernels::unpack(pass, source, view.size().width, row.data());
    }
}

} // namespace framescope
