#pragma once

#include "core/codec/one_pass_rows.hpp"
#include "core/codec/row_shader.hpp"
#include "core/frame/frame_view.hpp"

namespace framescope {

struct Region {
    int x = 0;
    int y = 0;
    int width = 0;
    int height = 0;

    static Region whole(Size size) { return {0, 0, size.width, size.height}; }

    /// The part inside a picture, or nothing.
    [[nodiscard]] std::optional<Region> within(Size size) const {
        const Region part{x, y, std::min(width, size.width - x), std::min(height, size.height - y)};
        if (x < 0 || y < 0 || part.width <= 0 || part.height <= 0) {
            return std::nullopt;
        }
        return part;
    }
    bool operator==(const Region&) const = default;
};

/// Rows of 0xAARRGGBB pixels that belong to the caller.
struct ScreenRows {
    std::uint32_t* pixels = nullptr;
    std::ptrdiff_t stride = 0; ///< In pixels.
};

/// The size of a region at a mip level. Each level halves both sides, rounding up.
Size reducedSize(Region region, int mipLevel);

/// Stripes where a frame has no bytes, over whatever the remaining planes gave.
std::uint32_t markedAsMissing(std::uint32_t pixel, int x, int y);

/// Turns a frame into screen pixels on the vector kernels, within 1 level of the plain decoder.
class Decoder {
public:
    Decoder(FrameView view, const Display& display);

    /// The region lies inside the frame. Each mip level above 0 averages 2x2 pixels of the level before.
    void decode(Region region, int mipLevel, ScreenRows out) const;
    void decode(ScreenRows out) const { decode(Region::whole(m_view.size()), 0, out); }

private:
    class Band;

    FrameView m_view;
    Shading m_shading;
    RowShader m_shader;
    OnePassRows m_onePass;
};

} // namespace framescope
