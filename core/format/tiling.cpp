// In the zigzag order, two rows of tiles are stored together. A last row with no partner is stored from left to right.
//
//     0  1  6  7   8  9 14 15
//     2  3  4  5  10 11 12 13

#include "core/format/tiling.hpp"

namespace framescope {
namespace {

constexpr int tilesInBlock = 4;

bool isInZigzag(const TileGrid& grid, std::int64_t row) {
    return grid.tiling.order == Tiling::Order::Zigzag && row < grid.down / 2 * 2;
}

} // namespace

std::int64_t TileGrid::indexOf(TilePlace tile) const {
    if (!isInZigzag(*this, tile.row)) {
        return (tile.row * across) + tile.column;
    }
    const std::int64_t block = tile.column / 2;
    const std::int64_t rowInBlock = (tile.row + block) % 2;
    return (tile.row / 2 * 2 * across) + (block * tilesInBlock) + (2 * rowInBlock) + (tile.column % 2);
}

TilePlace TileGrid::placeOf(std::int64_t index) const {
    if (!isInZigzag(*this, index / across)) {
        return {index % across, index / across};
    }
    const std::int64_t block = index % (2 * across) / tilesInBlock;
    const std::int64_t rowInBlock = index % tilesInBlock / 2;
    return {(2 * block) + (index % 2), (index / (2 * across) * 2) + ((rowInBlock + block) % 2)};
}

} // namespace framescope
