#pragma once

#include "core/base/choices.hpp"
#include "core/base/error.hpp"
#include "core/format/corrections.hpp"
#include "core/format/format.hpp"

#include <memory>

namespace framescope {

inline constexpr std::int64_t maxSide = 65'536;
inline constexpr std::int64_t maxPixels = 1'000'000'000;
/// These two keep every product and sum of layout values far inside 64 bits.
inline constexpr std::int64_t maxStride = std::int64_t{1} << 32;
inline constexpr std::int64_t maxByteCount = std::int64_t{1} << 60;

struct Size {
    int width = 0;
    int height = 0;

    [[nodiscard]] std::int64_t pixels() const { return std::int64_t{width} * height; }
    [[nodiscard]] bool contains(int x, int y) const { return x >= 0 && y >= 0 && x < width && y < height; }
    bool operator==(const Size&) const = default;
};

/// A size within the limits.
Result<Size> checkedSize(std::int64_t width, std::int64_t height);
/// "1280x800".
Result<Size> parseSize(std::string_view text);
std::string toText(Size size);

enum class RowOrder : std::uint8_t {
    TopDown,
    TopFieldFirst,
    BottomFieldFirst,
    /// Top down, but each field has chroma of its own. In 4:2:0, chroma row 0 serves rows 0 and 2, and row 1 serves 1
    /// and 3.
    InterleavedFields,
    BottomUp,
};

constexpr bool hasFields(RowOrder order) {
    return order != RowOrder::TopDown && order != RowOrder::BottomUp;
}

inline constexpr std::array<Choice<RowOrder>, 5> rowOrderChoices = {{
    {RowOrder::TopDown, "top-down", "Top down"},
    {RowOrder::TopFieldFirst, "seq-tb", "Top field, then bottom"},
    {RowOrder::BottomFieldFirst, "seq-bt", "Bottom field, then top"},
    {RowOrder::InterleavedFields, "interlaced", "Interlaced, with chroma by field"},
    {RowOrder::BottomUp, "bottom-up", "Bottom up"},
}};

using PlaneValues = std::array<std::int64_t, maxPlanes>;

/// How to read a source's bytes. A zero stride, plane offset or frame size follows from the other values.
struct Layout {
    const Format* format = nullptr;
    Size size;
    PlaneValues strides{};
    PlaneValues planeOffsets{}; ///< From the start of the frame.
    std::int64_t offset = 0;    ///< Of the first frame in a raw file; within each frame of any other source.
    std::int64_t frameSize = 0;
    RowOrder rowOrder = RowOrder::TopDown;
    Corrections corrections;

    bool operator==(const Layout&) const = default;
};

inline Layout tightLayout(const Format& format, Size size) {
    return {.format = &format, .size = size};
}

/// A byte of a plane, by its stored row and its place along that row.
struct RowPlace {
    std::int64_t row = 0;
    std::int64_t byte = 0;
};

struct PlaneGeometry {
    std::int64_t offset = 0;
    std::int64_t stride = 0;   ///< Where planes share their columns, the rows of a column, as the Raspberry Pi has it.
    std::int64_t rowBytes = 0; ///< Whole groups, without the row's padding.
    int rows = 0;
    /// Rows come in runs, which matters only where planes are interleaved.
    int rowsPerRun = 1;
    std::int64_t runStride = 0;
    TileGrid tiles;

    [[nodiscard]] bool isTiled() const { return tiles.tiling.exists(); }
    /// Only where the plane is not tiled does the rest of the row follow its first byte.
    [[nodiscard]] std::int64_t rowOffset(int row) const {
        // This is asked for every row of every frame, so the usual case is spared the division.
        if (isTiled()) {
            return offsetOf({row, 0});
        }
        if (rowsPerRun == 1) {
            return offset + (row * runStride);
        }
        return offset + ((row / rowsPerRun) * runStride) + ((row % rowsPerRun) * stride);
    }
    [[nodiscard]] std::int64_t offsetOf(RowPlace place) const;
    /// The reverse. The place may be padding, beyond `rowBytes` or in tiles below `rows`. Empty outside the plane.
    [[nodiscard]] std::optional<RowPlace> placeOf(std::int64_t at) const;
    /// After the last pixel's last byte, or the last tile's.
    [[nodiscard]] std::int64_t pixelsEnd() const;
    [[nodiscard]] std::int64_t paddedEnd() const;

    bool operator==(const PlaneGeometry&) const = default;
};

/// A layout that has been checked, with every derived value filled in.
struct Geometry {
    std::shared_ptr<const Format> format; ///< With the corrections applied.
    Size size;
    RowOrder rowOrder = RowOrder::TopDown;
    std::array<PlaneGeometry, maxPlanes> planes{};
    std::int64_t pixelBytes = 0; ///< Up to the last byte of the last pixel.
    std::int64_t frameBytes = 0; ///< From one frame to the next.
                                 /// Not zero where the parts of words are reordered in a way that the format cannot
                                 /// say, as with `--swap-bytes` on
    /// GREY 3 pixels wide. The byte at any of the offsets above is then stored at that offset XOR this.
    int byteMask = 0;

    /// Where a frame of this length holds the byte at an offset above, and the reverse. A word that it cuts is in
    /// order.
    [[nodiscard]] std::int64_t storedOffset(std::int64_t offset, std::int64_t frameLength) const;
    [[nodiscard]] std::int64_t reorderedWordBytes() const;
    /// Up to the end of the last row's padding, leaving out any gap before the next frame.
    [[nodiscard]] std::int64_t paddedBytes() const;
    /// The row of a plane that serves a row of the picture.
    [[nodiscard]] int storedRow(int plane, int y) const;
    [[nodiscard]] std::int64_t rowOffset(int plane, int y) const {
        return planes[plane].rowOffset(storedRow(plane, y));
    }
};

Result<Geometry> measure(const Layout& layout);

std::int64_t rowBytesFor(const Plane& plane, int width);

} // namespace framescope
