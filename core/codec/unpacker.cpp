#include "core/codec/unpacker.hpp"

#include "core/codec/gather_plan.hpp"

namespace framescope {

Unpacker::Unpacker(const Format& format, Component stored, Alignment alignment)
    : m_plane(format.shapeOf(stored).plane) {
    constexpr std::size_t stepsInPass = 2;
    const Plane& plane = format.planeSlots.at(m_plane);
    const std::vector<BitField> fields = fieldsOf(plane, stored);
    const int depth = fields.front().high + 1;
    const int topBit = (alignment == Alignment::Top ? depth : maxDepth) - 1;
    const auto flip = static_cast<std::uint16_t>(format.flipMask(stored) << (maxDepth - 1 - topBit));
    const int lanes = kernels::vectorLanes();
    const int lastVectorStart = (pixelsInAdvance(plane) - 1) / lanes * lanes;
    for (std::size_t first = 0; first < fields.size(); first += stepsInPass) {
        const auto part = std::span(fields).subspan(first, std::min(stepsInPass, fields.size() - first));
        // A long group's last vector runs over into the next group. So it goes first, and is then overwritten there.
        for (int pixel = lastVectorStart; pixel >= 0; pixel -= lanes) {
            m_passes.push_back({.gather = planGather(plane, part, topBit, pixel),
                                .firstPixel = pixel,
                                .flip = flip,
                                .addsToOutput = first > 0});
        }
    }
}

void Unpacker::unpack(const FrameView& view, int y, SampleRow& row) const {
    Bytes spare;
    const std::uint8_t* source = readableRow(view, m_plane, y, spare);
    for (const kernels::UnpackPass& pass : m_passes) {
        kernels::unpack(pass, source, view.size().width, row.data());
    }
}

} // namespace framescope
