#pragma once

// Given a stride, this finds where the rows start and how much of each is padding. It needs no format.
//
// The bytes are folded at the stride, so that each column holds the same place in every row. Here is a stride of 8,
// with a header of 2 bytes, rows of 4 pixels and 4 bytes of padding:
//
//     column    0   1   2   3   4   5   6   7
//               hh  hh  10  12  15  90  00  00
//               00  00  11  13  80  91  00  00
//               00  00  11  70  82  93  00  00
//
// The picture's own edge wanders from column 5 to column 3. But before column 2 there is a jump in every row: a *seam*,
// where one row ends and the next starts. So the offset is 2. The 4 columns before the seam (1, 0, 7 and 6) never
// change, so they are padding, and 4 bytes are picture. At a wrong stride the seam would slant, and no column would
// show it, so a seam also speaks for the stride.

#include "core/base/bytes.hpp"
#include "core/format/format.hpp"

#include <cstdint>
#include <span>
#include <vector>

namespace framescope {

/// Where rows of a known stride start, and how much of each is picture.
struct RowGrid {
    std::int64_t offset = 0;
    std::int64_t stride = 0;
    std::int64_t pictureBytes = 0; ///< Up to the last column that is not padding.
    /// The padding could also be a plain margin of the picture.
    bool isPaddingDoubtful = false;
    /// There is a clear seam at the offset.
    bool hasSeam = false;
    /// As clear a seam lies half way along, so each of these rows is likely two.
    bool isDoubled = false;
    /// How far the seam stands out, in standard deviations.
    double seam = 0;

    [[nodiscard]] std::int64_t paddingBytes() const { return stride - pictureBytes; }
    /// How many of a plane's groups cover the picture. A last one may reach into the padding, but not past the stride.
    [[nodiscard]] std::int64_t groupsOf(const Plane& plane) const;
};

/// As a length, says that the rows start at the first byte.
inline constexpr std::int64_t noHeader = -1;

/// `head` is the start of a source of `length` bytes; a length of 0 gives no hint. `pixelPeriod` is the distance
/// between bytes that have the same role, as findPeriodicity() gives it.
RowGrid findRowGrid(ByteSpan head, std::int64_t length, std::int64_t stride, int pixelPeriod);

/// The grids of those strides that the padding allows.
std::vector<RowGrid> findRowGrids(ByteSpan head, std::int64_t length, std::span<const std::int64_t> strides,
                                  int pixelPeriod);

} // namespace framescope
