#pragma once

#include "core/format/bit_map.hpp"
#include "core/format/layout.hpp"

namespace framescope {

enum class ByteOrder : std::uint8_t { Memory, Word };

struct DiagramByte {
    int plane = 0;
    int offset = 0;                 ///< From the start of the row.
    std::array<BitRole, 8> roles{}; ///< By bit number, with pixels counted from the start of the row.
};

/// The bytes that hold the first `pixels` pixels of a row, plane after plane, in whole groups.
std::vector<DiagramByte> diagramOf(const Format& format, int pixels, ByteOrder order, int y = 0);

/// Whether `reference` holds another bit in this bit's place, or has no such place.
bool differsFrom(std::span<const DiagramByte> reference, const DiagramByte& byte, int bit);

/// A run of pixels that ends on a whole group of every format, or the longest group if that run would be unwieldy.
int commonPixels(std::span<const Format* const> formats);

/// "row 2560 bytes, frame 1843200 bytes", in tight rows.
std::string sizeSummaryOf(const Format& format, Size size);

/// "4 pixels in 5 bytes", for each plane.
std::string groupSummaryOf(const Format& format);

} // namespace framescope
