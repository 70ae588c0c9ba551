#pragma once

#include "core/codec/kernels/gather.hpp"
#include "core/frame/frame_view.hpp"

#include <optional>
#include <span>
#include <vector>

namespace framescope {

/// Bits `high` to `low` of a component, which in every sample lie side by side within two bytes. One step of a gather
/// takes them.
struct BitField {
    Component component = Component::Y;
    int high = 0;
    int low = 0;
};

/// The fewest fields that make up a component, from its highest bits down.
std::vector<BitField> fieldsOf(const Plane& plane, Component component);

/// The pixels from one vector to the next: as many whole groups as its lanes hold, and at least one.
int pixelsInAdvance(const Plane& plane);

/// A gather with a step for each field. `topBit` is the bit of a value that belongs at the top of its lane. Empty if
/// the bytes of one vector lie too far apart, as in some typed formats.
std::optional<kernels::Gather> planGather(const Plane& plane, std::span<const BitField> fields, int topBit,
                                          int firstPixel = 0);

/// For each byte of a screen pixel (blue, green, red, alpha), the index of its sample within a stored pixel.
using Swizzle = std::array<int, 4>;
/// In a swizzle, makes the byte 255.
inline constexpr int opaqueSample = -1;

/// A gather that only reorders samples into screen pixels, for half a vector of them. Each sample is a byte, or a
/// 16-bit word that the kernel first narrows to a byte. Empty if one shuffle cannot reach all the samples.
std::optional<kernels::Gather> planSwizzle(int pixelBytes, int sampleBytes, const Swizzle& swizzle);

/// The row of a plane that serves picture row y, readable as far as any kernel reads. Where the frame ends too soon
/// for that, or is tiled, it is a copy in `spare`, with zeros for absent bytes.
const std::uint8_t* readableRow(const FrameView& view, int plane, int y, Bytes& spare);

} // namespace framescope
