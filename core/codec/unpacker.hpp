#pragma once

#include "core/codec/kernels/gather.hpp"
#include "core/codec/sample_row.hpp"
#include "core/frame/frame_view.hpp"

namespace framescope {

/// Whether a 10-bit 1 is unpacked as 1, or shifted to the top of its 16 bits as 64.
enum class Alignment : std::uint8_t { Value, Top };

/// Reads a whole row of one component with the vector kernels: one value for each pixel, chroma repeated. One
/// thread uses it at a time.
class Unpacker {
public:
    Unpacker(const Format& format, Component stored, Alignment alignment);

    /// Absent bytes read as zero.
    void unpack(const FrameView& view, int y, SampleRow& row) const;

    [[nodiscard]] int plane() const { return m_plane; }

private:
    void unpackByBits(const FrameView& view, const std::uint8_t* source, std::uint16_t* values) const;

    Component m_stored;
    int m_plane = 0;
    int m_shiftUp = 0;
    std::vector<kernels::UnpackPass> m_passes; ///< Empty if no gather can reach the samples.
    mutable Bytes m_spare;
};

} // namespace framescope
