#include "core/codec/plain_decoder.hpp"

#include "core/codec/interpolation.hpp"
#include "core/codec/mosaic_taps.hpp"
#include "core/codec/samples.hpp"

namespace framescope {
namespace {

int alignedSample(const FrameView& view, Component component, int x, int y) {
    const ComponentShape shape = view.format().shapeOf(component);
    const std::optional<int> value = readSample(view, component, x, y);
    // Where a frame is cut within a group, what is left of that pixel does not colour its neighbours.
    const bool isCutOff = !view.isComplete() && x >= view.presentPixels(shape.plane, y);
    if (!value || isCutOff) {
        return absentValueOf(component);
    }
    return topAligned(*value, shape.depth);
}

int smoothedChroma(const FrameView& view, Component component, int x, int y) {
    const ComponentShape shape = view.format().shapeOf(component);
    const ChromaTaps across = chromaTaps(x, shape.pixelsServed, view.size().width);
    const ChromaTaps down = chromaRowTaps(view.geometry(), y, shape.rowsServed);
    const auto alongRow = [&](int row) {
        return std::lerp(alignedSample(view, component, across.first, row),
                         alignedSample(view, component, across.second, row), across.secondShare);
    };
    return static_cast<int>(std::lround(std::lerp(alongRow(down.first), alongRow(down.second), down.secondShare)));
}

/// Bilinear: the site itself, or else the mean of the sites of that colour among its eight neighbours.
int demosaiced(const FrameView& view, Component colour, int x, int y) {
    const int reach = view.format().componentAt(Component::Site, x, y) == colour ? 0 : 1;
    int sum = 0;
    int count = 0;
    for (int row = y - reach; row <= y + reach; ++row) {
        for (int column = x - reach; column <= x + reach; ++column) {
            if (view.format().componentAt(Component::Site, column, row) == colour) {
                sum += alignedSample(view, Component::Site, mirrored(column, view.size().width),
                                     mirrored(row, view.size().height));
                ++count;
            }
        }
    }
    return (sum + (count / 2)) / std::max(count, 1);
}

int meanOfNearest(const FrameView& view, Component colour, int x, int y) {
    const FilterPattern& filter = view.format().filter;
    int sum = 0;
    for (const auto [across, down] : tapsFor(filter, colour, x, y)) {
        sum += alignedSample(view, Component::Site, movedInside(x + across, view.size().width, filter.width),
                             movedInside(y + down, view.size().height, filter.height));
    }
    return (sum + 2) / 4;
}

int plainChannel(const FrameView& view, const Shading& shading, Component input, int x, int y) {
    switch (shading.sites) {
    case Shading::Sites::Demosaiced: return demosaiced(view, input, x, y);
    case Shading::Sites::Nearest: return meanOfNearest(view, input, x, y);
    case Shading::Sites::Tinted:
        if (!tints(view.format().filter.at(x, y), input, shading.channelCount() == 1)) {
            return 0;
        }
        return alignedSample(view, Component::Site, x, y);
    case Shading::Sites::AsStored: break;
    }
    if (shading.smoothChroma && isChroma(input)) {
        return smoothedChroma(view, input, x, y);
    }
    return alignedSample(view, input, x, y);
}

} // namespace

Colour plainColour(const FrameView& view, const Shading& shading, int x, int y) {
    Channels channels{};
    for (int channel = 0; channel < shading.channelCount(); ++channel) {
        channels[channel] = plainChannel(view, shading, shading.inputs[channel], x, y);
    }
    if (shading.usesAlpha) {
        channels[alphaChannel] = alignedSample(view, Component::A, x, y);
    }
    return shading.shade(channels);
}

} // namespace framescope
