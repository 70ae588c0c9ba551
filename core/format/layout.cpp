#include "core/format/layout.hpp"

#include "core/base/numbers.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

namespace framescope {
namespace {

/// A row holds whole tiles, and in the zigzag order whole blocks of them.
std::int64_t strideUnitOf(const Plane& plane) {
    return std::int64_t{std::max(1, plane.tiling.bytes)} * (plane.tiling.order == Tiling::Order::Zigzag ? 2 : 1);
}

/// As V4L2 derives it: a later plane is padded in the same proportion as the first.
std::int64_t derivedStride(const Format& format, int index, const Layout& layout) {
    const Plane& first = format.planeSlots[0];
    const Plane& plane = format.planeSlots[index];
    const Plane& second = format.planeSlots[1];
    if (index == 2 && layout.strides[1] != 0 && plane.groupBytes == second.groupBytes &&
        plane.groupPixels == second.groupPixels) {
        return layout.strides[1];
    }
    const std::int64_t scaled =
        layout.strides[0] * plane.groupBytes * first.groupPixels / (std::int64_t{plane.groupPixels} * first.groupBytes);
    const std::int64_t alignment =
        std::lcm<std::int64_t>(layout.strides[0] == 0 ? plane.strideAlignment : 1, strideUnitOf(plane));
    return roundUp(std::max(scaled, rowBytesFor(plane, layout.size.width)), alignment);
}

Status checkByteCounts(const Layout& layout) {
    for (int index = 0; index < maxPlanes; ++index) {
        if (layout.strides[index] < 0 || layout.strides[index] > maxStride) {
            return fail(ErrorCode::BadLayout,
                        "The stride {} is out of range. Give the bytes from one row to the next, at most {}.",
                        layout.strides[index], maxStride);
        }
        if (index >= std::max(1, layout.format->planeCount) &&
            (layout.strides[index] != 0 || layout.planeOffsets[index] != 0)) {
            return fail(ErrorCode::BadLayout, "{} has {}, but a stride or offset is given for plane {}. Remove it.",
                        layout.format->name, counted(layout.format->planeCount, "plane"), index + 1);
        }
    }
    const auto& [first, second, third, fourth] = layout.planeOffsets;
    for (const std::int64_t count : {layout.offset, layout.frameSize, first, second, third, fourth}) {
        if (count < 0 || count > maxByteCount) {
            return fail(ErrorCode::BadLayout,
                        "The offset or frame size {} is out of range. Give a number of bytes from 0 to {}.", count,
                        maxByteCount);
        }
    }
    return {};
}

Result<PlaneGeometry> measurePlane(const Format& format, int index, const Layout& layout) {
    const Plane& plane = format.planeSlots[index];
    const std::int64_t rowBytes = rowBytesFor(plane, layout.size.width);
    const std::int64_t stride =
        layout.strides[index] != 0 ? layout.strides[index] : derivedStride(format, index, layout);
    if (stride < rowBytes) {
        return fail(ErrorCode::BadLayout,
                    "The stride {} is less than the {} bytes that a row of {} {} pixels takes{}. "
                    "Use a stride of at least {}, or a smaller width.",
                    stride, rowBytes, layout.size.width, format.name,
                    format.planeCount > 1 ? fmt::format(" in plane {}", index + 1) : "", rowBytes);
    }
    if (stride % strideUnitOf(plane) != 0) {
        return fail(ErrorCode::BadLayout, "The stride {} cuts a tile of {}. Use a multiple of {}.", stride, format.name,
                    strideUnitOf(plane));
    }
    PlaneGeometry geometry{.stride = stride,
                           .rowBytes = rowBytes,
                           .rows = divideUp(layout.size.height, plane.rowsServed),
                           .runStride = stride};
    if (Tiling tiling = plane.tiling; tiling.exists()) {
        if (tiling.order == Tiling::Order::Columns) {
            tiling.rows = geometry.rows;
        }
        geometry.tiles = {.tiling = tiling,
                          .across = stride / tiling.bytes,
                          .down = divideUp(geometry.rows, tiling.rows),
                          .tileStride = std::int64_t{tiling.bytes} * tiling.rows};
    }
    return geometry;
}

Status placePlanes(const Layout& layout, Geometry& geometry) {
    std::int64_t nextOffset = 0;
    for (int index = 0; index < layout.format->planeCount; ++index) {
        FS_TRY(plane, measurePlane(*layout.format, index, layout));
        plane.offset = layout.planeOffsets[index] != 0 ? layout.planeOffsets[index] : nextOffset;
        nextOffset = plane.paddedEnd();
        geometry.planes[index] = plane;
    }
    return {};
}

/// Each column holds the rows of the first plane, and then those of the second. The stride counts all its rows.
Status shareColumns(const Layout& layout, Geometry& geometry) {
    FS_CHECK(placePlanes(tightLayout(*layout.format, layout.size), geometry));
    PlaneGeometry& luma = geometry.planes[0];
    PlaneGeometry& chroma = geometry.planes[1];
    const int columnBytes = luma.tiles.tiling.bytes;
    luma.offset = layout.planeOffsets[0];
    chroma.offset = layout.planeOffsets[1] != 0 ? layout.planeOffsets[1] : luma.offset + luma.tiles.tileStride;
    const std::int64_t leastRows =
        divideUp<std::int64_t>(std::max<std::int64_t>(chroma.offset - luma.offset, 0), columnBytes) + chroma.rows;
    const std::int64_t rows = layout.strides[0] != 0 ? layout.strides[0] : leastRows;
    if (rows < std::max<std::int64_t>(leastRows, luma.rows) || rows > 4 * maxSide) {
        return fail(ErrorCode::BadLayout,
                    "In {} the stride is the rows of a column, which cannot be {}. Use at least {}, or leave it out.",
                    layout.format->name, rows, leastRows);
    }
    for (PlaneGeometry* plane : {&luma, &chroma}) {
        plane->stride = rows;
        plane->runStride = rows;
        plane->tiles.tileStride = rows * columnBytes;
    }
    return {};
}

/// Whether a pair of swapped bytes can lie in two rows. Where a group has an odd number of bytes, pairs are counted
/// from the start of the frame, so they cannot be swapped by rewriting the format unless every row starts and ends
/// evenly.
bool pairsStraddleRows(const Format& format, const Geometry& geometry) {
    for (int index = 0; index < format.planeCount; ++index) {
        const PlaneGeometry& plane = geometry.planes[index];
        const bool hasWholeWords = format.planeSlots[index].groupBytes % 2 == 0;
        const bool rowsAreEven = plane.rowBytes % 2 == 0 && plane.stride % 2 == 0 && plane.offset % 2 == 0;
        if ((!hasWholeWords && (!rowsAreEven || plane.isTiled())) || !canSwapBytesIn(format.planeSlots[index])) {
            return true;
        }
    }
    return false;
}

void interleaveRows(const Format& format, Geometry& geometry) {
    PlaneGeometry& luma = geometry.planes[0];
    PlaneGeometry& chroma = geometry.planes[1];
    luma.rowsPerRun = format.planeSlots[1].rowsServed;
    luma.runStride = (luma.rowsPerRun * luma.stride) + chroma.stride;
    chroma.runStride = luma.runStride;
    chroma.offset = luma.offset + (luma.rowsPerRun * luma.stride);
}

} // namespace

Result<Size> checkedSize(std::int64_t width, std::int64_t height) {
    if (width < 1 || height < 1) {
        return fail(ErrorCode::BadLayout, "The size {}x{} has no pixels. Give a width and a height of at least 1.",
                    width, height);
    }
    if (width > maxSide || height > maxSide || width * height > maxPixels) {
        return fail(ErrorCode::BadLayout,
                    "The size {}x{} is too large: the limit is {} a side and 1 gigapixel a frame. "
                    "Check the size, or read the data as several frames.",
                    width, height, maxSide);
    }
    return Size{static_cast<int>(width), static_cast<int>(height)};
}

Result<Size> parseSize(std::string_view text) {
    const std::vector<std::string_view> sides = split(text, "xX");
    const auto width = parseInteger(sides.front());
    const auto height = parseInteger(sides.back());
    if (sides.size() != 2 || !width || !height) {
        return fail(ErrorCode::BadArgument, "{} is not a size. Write WIDTHxHEIGHT, such as 1280x720, up to {} a side.",
                    inQuotes(text), maxSide);
    }
    return checkedSize(*width, *height);
}

std::string toText(Size size) {
    return fmt::format("{}x{}", size.width, size.height);
}

std::int64_t rowBytesFor(const Plane& plane, int width) {
    return std::int64_t{divideUp(width, plane.groupPixels)} * plane.groupBytes;
}

std::int64_t PlaneGeometry::offsetOf(RowPlace place) const {
    if (!isTiled()) {
        return offset + (place.row / rowsPerRun * runStride) + (place.row % rowsPerRun * stride) + place.byte;
    }
    const Tiling& tile = tiles.tiling;
    const std::int64_t index = tiles.indexOf({place.byte / tile.bytes, place.row / tile.rows});
    return offset + (index * tiles.tileStride) + (place.row % tile.rows * tile.bytes) + (place.byte % tile.bytes);
}

std::optional<RowPlace> PlaneGeometry::placeOf(std::int64_t at) const {
    const std::int64_t inPlane = at - offset;
    if (inPlane < 0 || at >= paddedEnd()) {
        return std::nullopt;
    }
    if (!isTiled()) {
        const std::int64_t rowInRun = inPlane % runStride / stride;
        const RowPlace place{(inPlane / runStride * rowsPerRun) + rowInRun, inPlane % runStride % stride};
        return rowInRun < rowsPerRun ? std::optional(place) : std::nullopt;
    }
    const Tiling& tile = tiles.tiling;
    const auto [column, row] = tiles.placeOf(inPlane / tiles.tileStride);
    const std::int64_t inTile = inPlane % tiles.tileStride;
    const RowPlace place{(row * tile.rows) + (inTile / tile.bytes), (column * tile.bytes) + (inTile % tile.bytes)};
    return inTile / tile.bytes < tile.rows ? std::optional(place) : std::nullopt;
}

std::int64_t PlaneGeometry::pixelsEnd() const {
    if (!isTiled()) {
        return rowOffset(rows - 1) + rowBytes;
    }
    const std::int64_t lastTile = (tiles.across * tiles.down) - 1;
    return offset + (lastTile * tiles.tileStride) + (std::int64_t{tiles.tiling.bytes} * tiles.tiling.rows);
}

std::int64_t PlaneGeometry::paddedEnd() const {
    return isTiled() ? pixelsEnd() : rowOffset(rows - 1) + stride;
}

std::int64_t Geometry::reorderedWordBytes() const {
    return std::bit_ceil(static_cast<unsigned>(byteMask) + 1);
}

std::int64_t Geometry::storedOffset(std::int64_t offset, std::int64_t frameLength) const {
    const bool isInWholeWord = (offset | (reorderedWordBytes() - 1)) < frameLength;
    return isInWholeWord ? offset ^ byteMask : offset;
}

std::int64_t Geometry::paddedBytes() const {
    std::int64_t end = 0;
    for (const PlaneGeometry& plane : std::span(planes).first(format->planeCount)) {
        end = std::max(end, plane.paddedEnd());
    }
    // A last column is as long as the others, though its rows end sooner.
    const TileGrid& tiles = planes[0].tiles;
    end = std::max(end, tiles.across * tiles.down * tiles.tileStride);
    return frameBytes != 0 ? std::min(end, frameBytes) : end;
}

int Geometry::storedRow(int plane, int y) const {
    const int rowsServed = format->planeSlots[plane].rowsServed;
    if (rowOrder == RowOrder::TopDown) {
        return y >> std::countr_zero(static_cast<unsigned>(rowsServed));
    }
    const int rows = planes[plane].rows;
    if (rowOrder == RowOrder::BottomUp) {
        return rows - 1 - (y / rowsServed);
    }
    if (rowOrder == RowOrder::InterleavedFields) {
        const int row = (y / 2 / rowsServed * 2) + (y % 2);
        // Where the chroma rows do not come out even, the field's last one serves its last rows too.
        return row < rows ? row : std::max(0, row - 2);
    }
    const bool topFirst = rowOrder == RowOrder::TopFieldFirst;
    const bool inFirstField = (y % 2 == 0) == topFirst;
    const int firstFieldRows = topFirst ? divideUp(rows, 2) : rows / 2;
    return std::min(rows - 1, (inFirstField ? 0 : firstFieldRows) + (y / 2 / rowsServed));
}

Result<Geometry> measure(const Layout& layout) {
    if (layout.format == nullptr) {
        return fail(ErrorCode::BadLayout, "No format is set. Choose one.");
    }
    FS_CHECK(checkedSize(layout.size.width, layout.size.height));
    FS_CHECK(checkByteCounts(layout));
    // Corrections never move a row.
    const Format& format = *layout.format;
    Geometry geometry{.size = layout.size, .rowOrder = layout.rowOrder};
    const bool isInterleaved = format.storage == PlaneStorage::InterleavedRows;
    FS_CHECK(isInterleaved && format.isTiled() ? shareColumns(layout, geometry) : placePlanes(layout, geometry));
    if (isInterleaved && !format.isTiled()) {
        interleaveRows(format, geometry);
    }
    Corrections corrections = layout.corrections;
    geometry.byteMask = static_cast<int>(std::exchange(corrections.reordering, Reordering::None));
    if (corrections.swapBytes && pairsStraddleRows(format, geometry)) {
        geometry.byteMask ^= 1;
        corrections.swapBytes = false;
    }
    if (corrections == Corrections{}) {
        // It outlives every layout of it, and guessing measures thousands.
        geometry.format = {std::shared_ptr<void>(), &format};
    } else {
        FS_TRY(correctedFormat, corrected(format, corrections));
        geometry.format = std::make_shared<const Format>(correctedFormat);
    }
    for (const PlaneGeometry& plane : std::span(geometry.planes).first(format.planeCount)) {
        geometry.pixelBytes = std::max(geometry.pixelBytes, plane.pixelsEnd());
    }
    geometry.frameBytes = geometry.paddedBytes();
    if (layout.frameSize != 0) {
        if (layout.frameSize < geometry.pixelBytes) {
            return fail(ErrorCode::BadLayout,
                        "The frame size {} is less than the {} bytes that {} {} takes. "
                        "Use a frame size of at least {}, or a smaller height.",
                        layout.frameSize, geometry.pixelBytes, toText(layout.size), format.name, geometry.pixelBytes);
        }
        geometry.frameBytes = layout.frameSize;
    }
    return geometry;
}

} // namespace framescope
