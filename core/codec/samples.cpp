#include "core/codec/samples.hpp"

namespace framescope {

std::optional<int> valueInGroup(const Sample& sample, ByteSpan group) {
    int value = 0;
    for (int bit = 0; bit < sample.depth; ++bit) {
        const int place = sample.place[bit];
        if (place / 8 >= std::ssize(group)) {
            return std::nullopt;
        }
        value |= ((group[place / 8] >> (place % 8)) & 1) << bit;
    }
    return value;
}

std::optional<int> readSample(const FrameView& view, Component component, int x, int y) {
    const ComponentShape shape = view.format().shapeOf(component);
    if (!shape.exists() || !view.size().contains(x, y)) {
        return std::nullopt;
    }
    const Plane& plane = view.format().planeSlots[shape.plane];
    const std::int64_t groupStart = std::int64_t{x / plane.groupPixels} * plane.groupBytes;
    const Sample* sample = plane.find(component, x % plane.groupPixels);
    Bytes spare;
    const std::optional<int> value =
        valueInGroup(*sample, view.bytesOfRow(shape.plane, y, groupStart, plane.groupBytes, spare));
    if (!value) {
        return std::nullopt;
    }
    return *value ^ view.format().flipMask(component);
}

} // namespace framescope
