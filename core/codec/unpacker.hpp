#pragma once

#include "core/codec/kernels/gather.hpp"
#include "core/codec/sample_row.hpp"
#include "core/frame/frame_view.hpp"

namespace framescope {

enum class Alignment : std::uint8_t { Value, Top };

/// Reads a whole row of one component with the vector kernels: one value for each pixel, chroma repeated.
class Unpacker {
public:
    Unpacker(const Format& format, Component stored, Alignment alignment);

    /// Absent bytes read as zero.
    void unpack(const FrameView& view, int y, SampleRow& row) const;

    [[nodiscard]] int plane() const { return m_plane; }

private:
    int m_plane = 0;
    std::vector<kernels::UnpackPass> m_passes;
};

} // namespace framescope
