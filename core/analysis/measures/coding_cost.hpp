#pragma once

// The coding cost says how well a layout explains some bytes: it is the number of bits that a simple lossless coder
// would need for each byte, if it took the bytes to have that layout. Under the right layout each sample follows from
// its neighbours, and the cost is lowest. This is the minimum description length (MDL) principle.
//
// Take two rows of a Y10 slope with a little noise. Each sample of the second is predicted from the samples to its
// left, above it, and above left (the first column has no left, and is not coded):
//
//     bytes        fd 00  fe 00  00 01  01 01
//                  fe 00  00 01  ff 00  02 01
//
//     as Y10       253    254    256    257        as Y16_BE    64768  65024      1    257
//                  254    256    255    258                     65024      1  65280    513
//     predicted           254    256    256                            65024      1  65280
//     error                +2     -1     +2                           -65023 +65279 -64767
//
// The small errors take two or three bits each, and the large ones all sixteen. A wrong stride costs more in the same
// way, since the row above is then another part of the picture.
//
// The cost has three parts, each from a few small patches of the plane:
//   1. the samples' prediction errors (residuals.hpp);
//   2. the padding and alpha bits, wherever they are not constant;
//   3. a penalty for colours that no picture has, since a coder does not care which component is called luma.

#include "core/base/bytes.hpp"
#include "core/format/layout.hpp"

#include <cstdint>
#include <optional>
#include <vector>

namespace framescope {

/// Where a plane's rows lie, with as many as the bytes hold from there.
PlaneGeometry rowsWithin(ByteSpan bytes, std::int64_t offset, std::int64_t stride, std::int64_t rowBytes);

/// Judges patches that lie at the same bytes whatever the layout, so that costs can be compared.
class CostMeter {
public:
    /// Patches are spread over bytes [first, end). The bytes must outlive this.
    CostMeter(ByteSpan bytes, std::int64_t first, std::int64_t end, int patches);

    /// In bits a byte. Empty if the plane is too small for a patch.
    [[nodiscard]] std::optional<double> costOf(const Format& format, int plane, const PlaneGeometry& rows) const;

private:
    ByteSpan m_bytes;
    std::vector<std::int64_t> m_starts;
};

} // namespace framescope
