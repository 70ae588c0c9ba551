#pragma once

// How well a layout explains some bytes, as the bits that a simple lossless coder would need for each of them.
// Under the right layout samples follow from their neighbours, and cost least.

#include "core/base/bytes.hpp"
#include "core/format/layout.hpp"

namespace framescope {

/// Where a plane's rows lie, with as many as the bytes hold from there.
PlaneGeometry rowsWithin(ByteSpan bytes, std::int64_t offset, std::int64_t stride, std::int64_t rowBytes);

/// Judges patches that lie at the same bytes whatever the layout, so that costs can be compared.
class CostMeter {
public:
    /// Patches are spread over bytes [first, end). The bytes must outlive this.
    CostMeter(ByteSpan bytes, std::int64_t first, std::int64_t end, int patches);

    /// In bits for each byte, with a charge for colours that no picture has. Empty if the plane is too small.
    [[nodiscard]] std::optional<double> costOf(const Format& format, int plane, const PlaneGeometry& rows) const;

private:
    ByteSpan m_bytes;
    std::vector<std::int64_t> m_starts;
};

} // namespace framescope
