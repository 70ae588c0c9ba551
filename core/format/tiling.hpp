#pragma once

#include <cstdint>

namespace framescope {

/// A tiled plane is cut into rectangles of bytes. Each is stored whole, row by row, before the next.
struct Tiling {
    enum class Order : std::uint8_t {
        Rows,    ///< From left to right, and then down.
        Zigzag,  ///< In blocks of 2x2 tiles, which are a Z and a Z upside down in turn.
        Columns, ///< Each tile is as high as the plane.
    };

    int bytes = 0; ///< Across. Zero for a plane that is not tiled.
    int rows = 0;
    Order order = Order::Rows;

    [[nodiscard]] constexpr bool exists() const { return bytes != 0; }
    bool operator==(const Tiling&) const = default;
};

/// A tile's column and row among the tiles.
struct TilePlace {
    std::int64_t column = 0;
    std::int64_t row = 0;

    bool operator==(const TilePlace&) const = default;
};

/// The tiles of one plane of a frame.
struct TileGrid {
    Tiling tiling; ///< With the rows of a column filled in.
    std::int64_t across = 0;
    std::int64_t down = 0;
    std::int64_t tileStride = 0; ///< The bytes from one stored tile to the next.

    /// How many tiles are stored before this one.
    [[nodiscard]] std::int64_t indexOf(TilePlace tile) const;
    [[nodiscard]] TilePlace placeOf(std::int64_t index) const;

    bool operator==(const TileGrid&) const = default;
};

} // namespace framescope
