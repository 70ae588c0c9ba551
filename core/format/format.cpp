#include "core/format/format.hpp"

#include "core/base/text.hpp"

#include <algorithm>

namespace framescope {

ColourModel Format::model() const {
    switch (family) {
    case Family::Luma:
    case Family::TwoChannels:
    case Family::DepthStereo: return ColourModel::Grey;
    case Family::PackedYuv:
    case Family::SemiPlanarYuv:
    case Family::PlanarYuv: return ColourModel::Yuv;
    case Family::Bayer: return ColourModel::Bayer;
    case Family::Hsv: return ColourModel::Hsv;
    case Family::Rgb:
    case Family::Compressed: break;
    }
    return ColourModel::Rgb;
}

ComponentShape Format::shapeOf(Component component) const {
    for (int index = 0; index < planeCount; ++index) {
        const Plane& plane = planeSlots[index];
        if (const Sample* sample = plane.find(component)) {
            return {index, sample->depth, sample->pixels, plane.rowsServed};
        }
    }
    return {};
}

std::vector<Component> Format::storedComponents() const {
    std::vector<Component> components;
    for (std::size_t index = 0; index < componentNames.size(); ++index) {
        const auto component = static_cast<Component>(index);
        if (has(component)) {
            components.push_back(component);
        }
    }
    return components;
}

std::vector<Component> Format::namedComponents() const {
    if (family == Family::Bayer) {
        return filter.colours();
    }
    if (isCompressed()) {
        return {Component::R, Component::G, Component::B};
    }
    return storedComponents();
}

Component Format::componentAt(Component stored, int x, int y) const {
    return stored == Component::Site ? filter.at(x, y) : stored;
}

int Format::toneDepth() const {
    if (isCompressed()) {
        return 8;
    }
    int depth = 0;
    for (const Component component : storedComponents()) {
        if (carriesTone(component)) {
            depth = std::max(depth, shapeOf(component).depth);
        }
    }
    // Chroma alone is shown as grey.
    return depth != 0 ? depth : shapeOf(Component::Cb).depth;
}

int Format::flipMask(Component component) const {
    if (component == Component::A || (!topBitFlipped && coding != Coding::Inverted)) {
        return 0;
    }
    const int values = 1 << shapeOf(component).depth;
    return (topBitFlipped ? values / 2 : 0) ^ (coding == Coding::Inverted ? values - 1 : 0);
}

double Format::bitsPerPixel() const {
    double bits = 0;
    for (const Plane& plane : planes()) {
        bits += 8.0 * plane.groupBytes / (plane.groupPixels * plane.rowsServed);
    }
    return bits;
}

std::string fourccCharacters(std::uint32_t fourcc) {
    if (fourcc == 0) {
        return "    ";
    }
    std::string text;
    for (int i = 0; i < 4; ++i) {
        text += static_cast<char>((fourcc >> (8 * i)) & 0x7f);
    }
    return text;
}

std::string fourccLabel(std::uint32_t fourcc) {
    return printable(trimmed(fourccCharacters(fourcc))) + ((fourcc & bigEndianFourccBit) != 0 ? "-BE" : "");
}

} // namespace framescope
