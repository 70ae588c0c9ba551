#pragma once

#include "core/codec/gather_plan.hpp"
#include "core/codec/shading.hpp"

namespace framescope {

/// The gathers with which a kernel unpacks and shades a row in one pass. Other rows go through ChannelRows.
class OnePassRows {
public:
    using SpareRows = std::array<Bytes, maxPlanes>;

    OnePassRows(const Format& format, const Shading& shading);

    /// Empty if the shading needs neighbours or alpha, or the samples' bits are scattered. Valid while this is.
    [[nodiscard]] std::optional<kernels::ShadeSource> source() const;
    /// A kernel can start only at multiples of this.
    [[nodiscard]] int startPixels() const { return m_startPixels; }

    /// Points the source at row y.
    void moveTo(const FrameView& view, int y, kernels::ShadeSource& source, SpareRows& spare) const;

private:
    void planGathers(const Format& format, const Shading& shading);

    kernels::ShadeSource::Path m_path = kernels::ShadeSource::Path::Gathered;
    std::vector<kernels::Gather> m_gathers;
    std::vector<int> m_planes;
    int m_startPixels = 1;
};

} // namespace framescope
