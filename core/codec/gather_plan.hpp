#pragma once

#include "core/codec/kernels/gather.hpp"
#include "core/frame/frame_view.hpp"

namespace framescope {

/// Bits of a component that, in every sample, run on within two bytes. One step of a gather takes them.
struct BitField {
    Component component = Component::Y;
    int high = 0;
    int low = 0;
};

/// From the highest bits down.
std::vector<BitField> fieldsOf(const Plane& plane, Component component);

/// A vector's lanes, or one group where those are no whole number of groups.
int pixelsInAdvance(const Plane& plane);

/// A step for each field. `topBit` is the bit of a value that belongs at the top of its lane.
kernels::Gather planGather(const Plane& plane, std::span<const BitField> fields, int topBit, int firstPixel = 0);

/// For pixels of up to 4 samples, each a byte or a word, given which of them become a screen pixel's blue, green, red
/// and alpha. An alpha of -1 is opaque.
kernels::Gather planPlacing(int pixelBytes, int sampleBytes, const std::array<int, 4>& samples);

/// The row of a plane that serves picture row y, readable as far as any kernel reads. Where the frame ends too soon
/// for that, it is a copy in `spare`, with zeros for absent bytes.
const std::uint8_t* readableRow(const FrameView& view, int plane, int y, Bytes& spare);

} // namespace framescope
