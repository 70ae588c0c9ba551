#include "core/codec/shading.hpp"

#include "core/base/numbers.hpp"

namespace framescope {
namespace {

// Limited range, top-aligned.
constexpr Scale limitedLuma{topAligned(16, 8), topAligned(219, 8)};
constexpr Scale limitedChroma{neutralChroma, topAligned(224, 8)};

Scale fullScale(int depth) {
    return {0, topAligned(largestValue(depth), depth)};
}

/// Components shallower than the tone depth, like the red of RGB565, take the same share of their own range.
Scale levelsScale(Levels levels, int toneDepth, int depth) {
    const int black = std::clamp(levels.black, 0, largestValue(toneDepth) - 1);
    const int white = std::clamp(levels.white, black + 1, largestValue(toneDepth));
    const double step = static_cast<double>(fullScale(depth).span) / largestValue(toneDepth);
    return {static_cast<int>(std::lround(black * step)), static_cast<int>(std::lround((white - black) * step))};
}

Scale displayScale(const Format& format, const Colorimetry& colorimetry, const Display& display, Component input) {
    const bool isBayer = format.model() == ColourModel::Bayer;
    const Component stored = isBayer ? Component::Site : input;
    const int depth = format.shapeOf(stored).depth;
    Scale scale = nominalScale(format, colorimetry, stored);
    if (display.levels && carriesTone(stored)) {
        scale = levelsScale(*display.levels, format.toneDepth(), depth);
    }
    if (isBayer && (input == Component::R || input == Component::B)) {
        constexpr double gainLimit = 64;
        const double gain =
            std::clamp(input == Component::R ? display.redGain : display.blueGain, 1 / gainLimit, gainLimit);
        scale.span = std::max(1, static_cast<int>(std::lround(scale.span / gain)));
    }
    return scale;
}

Shading::Kind colourKindOf(ColourModel model) {
    switch (model) {
    case ColourModel::Yuv: return Shading::Kind::Yuv;
    case ColourModel::Hsv: return Shading::Kind::Hsv;
    default: return Shading::Kind::Rgb;
    }
}

Shading::Sites sitesFor(const FilterPattern& filter, BayerView view) {
    if (view != BayerView::Demosaic) {
        return Shading::Sites::Tinted;
    }
    return filter.isBayer() ? Shading::Sites::Demosaiced : Shading::Sites::Nearest;
}

ChromaFactors chromaFactorsOf(Matrix matrix) {
    const LumaWeights weights = lumaWeightsOf(matrix);
    const double crInRed = 2 * (1 - weights.red);
    const double cbInBlue = 2 * (1 - weights.blue);
    return {crInRed, -cbInBlue * weights.blue / weights.green(), -crInRed * weights.red / weights.green(), cbInBlue};
}

} // namespace

Scale nominalScale(const Format& format, const Colorimetry& colorimetry, Component stored) {
    const int depth = format.shapeOf(stored).depth;
    if (stored == Component::A) {
        return fullScale(depth);
    }
    if (stored == Component::H) {
        return {0, topAligned(colorimetry.hueRangeInUse() == HueRange::To180 ? 180 : 256, 8)};
    }
    if (colorimetry.rangeInUse(format) == Range::Limited) {
        return isChroma(stored) ? limitedChroma : limitedLuma;
    }
    // Shallow Y'CbCr is shifted up to 8 bits, not stretched, so that neutral chroma stays neutral.
    const int span = fullScale(format.model() == ColourModel::Yuv ? std::max(depth, 8) : depth).span;
    return {isChroma(stored) ? neutralChroma : 0, span};
}

Levels nominalLevels(const Format& format, const Colorimetry& colorimetry) {
    const int depth = format.toneDepth();
    if (colorimetry.rangeInUse(format) == Range::Full) {
        return {0, largestValue(depth)};
    }
    const int shift = maxDepth - depth;
    return {limitedLuma.zero >> shift, (limitedLuma.zero + limitedLuma.span) >> shift};
}

Shading::Shading(const Format& format, const Colorimetry& colorimetry, const Display& display)
    : chroma(chromaFactorsOf(colorimetry.matrixInUse())), smoothChroma(display.smoothChroma) {
    const std::vector<Component> named = format.namedComponents();
    const bool isSolo = display.solo && std::ranges::count(named, *display.solo) != 0;
    const bool isBayer = format.model() == ColourModel::Bayer;
    const Component first = isSolo ? *display.solo : format.storedComponents().front();
    if (display.bit && *display.bit >= 0 && *display.bit < format.depthOf(first)) {
        // Nothing may mix neighbours, or the bits would not be the stored ones.
        inputs[0] = first;
        bitMask = topAligned(1 << *display.bit, format.depthOf(first));
        sites = isBayer && isSolo ? Sites::Tinted : Sites::AsStored;
        smoothChroma = false;
        return;
    }
    if (isSolo) {
        inputs[0] = *display.solo;
    } else if (format.model() == ColourModel::Grey || (isBayer && display.bayerView == BayerView::Mosaic)) {
        inputs[0] = format.storedComponents().front();
    } else if (isBayer) {
        inputs = {Component::R, Component::G, Component::B};
        kind = Kind::Rgb;
    } else {
        std::copy_n(named.begin(), inputs.size(), inputs.begin());
        kind = colourKindOf(format.model());
    }
    for (int channel = 0; channel < channelCount(); ++channel) {
        scales[channel] = displayScale(format, colorimetry, display, inputs[channel]);
    }
    if (kind == Kind::Grey && !carriesTone(inputs[0])) {
        // Alone, chroma, hue, saturation and alpha are shown as they are stored.
        scales[0] = fullScale(format.depthOf(inputs[0]));
    }
    if (isBayer && inputs[0] != Component::Site) {
        sites = sitesFor(format.filter, display.bayerView);
    }
    usesAlpha = display.alpha && !isSolo && format.has(Component::A);
    if (usesAlpha) {
        scales[alphaChannel] = nominalScale(format, colorimetry, Component::A);
    }
    if (isBayer && display.gamma > 0) {
        gamma = display.gamma;
    }
    if (kind == Kind::Grey) {
        colourMap = display.colourMap;
    }
}

Colour Shading::shade(const Channels& channels) const {
    const auto unit = [&](int channel) {
        const double linear = scales[channel].toUnit(channels[channel]);
        return gamma == 1 ? linear : std::pow(std::clamp(linear, 0.0, 1.0), 1 / gamma);
    };
    const double first = bitMask != 0 ? std::min(1, channels[0] & bitMask) : unit(0);
    Colour colour{first, first, first};
    switch (kind) {
    case Kind::Grey:
        if (colourMap != ColourMap::Grey) {
            colour = mappedColour(colourMap, first);
        }
        break;
    case Kind::Rgb: colour = {first, unit(1), unit(2)}; break;
    case Kind::Yuv: {
        const double cb = unit(1);
        const double cr = unit(2);
        colour = {first + (chroma.crInRed * cr), first + (chroma.cbInGreen * cb) + (chroma.crInGreen * cr),
                  first + (chroma.cbInBlue * cb)};
        break;
    }
    case Kind::Hsv: colour = colourFromHsv(first, unit(1), std::clamp(unit(2), 0.0, 1.0)); break;
    }
    if (usesAlpha) {
        colour.alpha = scales[alphaChannel].toUnit(channels[alphaChannel]);
    }
    return colour;
}

} // namespace framescope
