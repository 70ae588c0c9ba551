#pragma once

#include "core/codec/kernels/shade.hpp"
#include "core/codec/shading.hpp"

#include <vector>

namespace framescope {

/// A shading turned into the numbers that the kernels take.
class RowShader {
public:
    explicit RowShader(const Shading& shading);

    void shade(const kernels::ChannelPointers& channels, int width, std::uint32_t* pixels) const;
    /// What the kernels take, or null if this shading needs tables.
    [[nodiscard]] const kernels::ShadeParameters* parameters() const {
        return m_tables.empty() ? &m_parameters : nullptr;
    }

private:
    kernels::ShadeParameters m_parameters;
    /// Curves are looked up instead: for each channel, its part of the pixel at every top-aligned value.
    std::vector<std::vector<std::uint32_t>> m_tables;
};

} // namespace framescope
