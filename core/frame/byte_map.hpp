#pragma once

#include "core/format/bit_map.hpp"
#include "core/frame/frame_view.hpp"

namespace framescope {

/// What one byte of a frame is for.
struct BytePurpose {
    enum class Kind : std::uint8_t { Pixels, RowPadding, Unused };

    Kind kind = Kind::Unused;
    int plane = 0;
    int x = 0; ///< The first pixel that it serves.
    int y = 0;
    bool startsRow = false;
    std::array<BitRole, 8> roles{};
};

/// From a frame's bytes back to its pixels.
class ByteMap {
public:
    explicit ByteMap(const FrameView& view);

    /// The offset counts from the start of the frame.
    [[nodiscard]] BytePurpose purposeOf(std::int64_t offset) const;

private:
    Geometry m_geometry;
    std::int64_t m_frameSize;
    /// For each plane, the roles of its group's bits, and the first picture row that each stored row serves.
    std::array<std::vector<BitRole>, maxPlanes> m_roles;
    std::array<std::vector<int>, maxPlanes> m_pictureRows;
};

} // namespace framescope
