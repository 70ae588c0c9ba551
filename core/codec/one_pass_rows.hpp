#pragma once

#include "core/codec/shading.hpp"
#include "core/codec/unpacker.hpp"

namespace framescope {

/// Finds the rows that a kernel can unpack and shade in one pass. The others go through ChannelRows.
class OnePassRows {
public:
    OnePassRows(const Format& format, const Shading& shading);

    /// Row y from pixel x on. Empty if the shading needs neighbours or alpha, the packing is irregular, or the
    /// frame's bytes end in or just after the row.
    [[nodiscard]] std::optional<kernels::StoredRow> row(const FrameView& view, int x, int y) const;

private:
    std::vector<kernels::UnpackStep> m_steps;
    std::array<int, 3> m_planes{};
    kernels::StoredRow m_shape;
};

} // namespace framescope
