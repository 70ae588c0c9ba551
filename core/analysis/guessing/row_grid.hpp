#pragma once

#include "core/base/bytes.hpp"

namespace framescope {

/// Where rows of a known stride start, and how much of each is picture.
struct RowGrid {
    std::int64_t offset = 0;
    std::int64_t stride = 0;
    std::int64_t pictureBytes = 0; ///< Up to the last column that is not padding.
    /// The padding could also be a plain margin of the picture.
    bool isPaddingDoubtful = false;
    /// The picture's two edges meet in a straight line at the offset, as they do only under the true stride.
    bool hasSeam = false;
    bool isDoubled = false; ///< As clear a seam lies half way along, so each of these rows is likely two.
    double seam = 0;        ///< How far it stands out, in standard deviations.

    [[nodiscard]] std::int64_t paddingBytes() const { return stride - pictureBytes; }
};

/// As a length, says that the rows start at the first byte.
inline constexpr std::int64_t noHeader = -1;

/// `head` is the start of a source of `length` bytes; a length of 0 gives no hint.
RowGrid findRowGrid(ByteSpan head, std::int64_t length, std::int64_t stride, int pixelPeriod);

/// The grids of those strides that the padding allows.
std::vector<RowGrid> findRowGrids(ByteSpan head, std::int64_t length, std::span<const std::int64_t> strides,
                                  int pixelPeriod);

} // namespace framescope
