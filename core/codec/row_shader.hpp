#pragma once

#include "core/codec/kernels/shade.hpp"
#include "core/codec/shading.hpp"

#include <vector>

namespace framescope {

/// A run of one row's pixels, and where they go.
struct PixelRun {
    int x = 0;
    int width = 0;
    std::uint32_t* out = nullptr;
    /// Write past the cache where possible, which is faster for a picture too large to stay in it.
    bool streams = false;
};

/// A shading turned into the numbers that the kernels take.
class RowShader {
public:
    explicit RowShader(const Shading& shading);

    /// Null if this shading needs tables, or no kernel has the source's shape.
    [[nodiscard]] kernels::ShadeKernel kernelFor(const kernels::ShadeSource& source) const;
    /// The kernel can start at multiples of `startPixels`, a power of two and at most a vector.
    void shade(kernels::ShadeKernel kernel, const kernels::ShadeSource& source, int startPixels,
               const PixelRun& run) const;
    void shade(const kernels::ChannelPointers& channels, const PixelRun& run) const;

private:
    kernels::ShadeParameters m_parameters;
    int m_lanes = kernels::vectorLanes();
    /// Gamma, colour maps and single bits are no straight line, so they are looked up. For each channel, this holds its
    /// part of the screen pixel at every top-aligned value. Empty if a kernel does the shading.
    std::vector<std::vector<std::uint32_t>> m_tables;
};

} // namespace framescope
