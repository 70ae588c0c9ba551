// How the DMA engines lay samples out in memory.
#pragma once

#include "tests/support/boards/board.hpp"

namespace framescope::test::boards {

enum class Packing : std::uint8_t {
    /// Little-endian words of 16 bits.
    Words,
    /// A group's high bytes, then a byte of their low bits.
    Csi2,
    /// A stream of bits, least significant first. With 8 bits, plain bytes.
    LowBitsFirst,
};

struct PixelFormat {
    unsigned fourcc = 0;
    unsigned code = 0;
    /// In the first plane.
    unsigned bitsPerPixel = 8;
    unsigned sampleBits = 8;
    Packing packing = Packing::LowBitsFirst;
    /// Of a sample within its word.
    unsigned shift = 0;
    /// Luma rows to one row of interleaved chroma. 0 without a chroma plane.
    unsigned chromaStep = 0;
    bool hasChromaBuffer = false;

    [[nodiscard]] unsigned rowBytes(unsigned width) const { return ((width * bitsPerPixel) + 7) / 8; }
    [[nodiscard]] unsigned chromaRows(unsigned height) const { return chromaStep != 0 ? height / chromaStep : 0; }
};

using PixelFormats = std::vector<PixelFormat>;

/// RGGB, GRBG, GBRG and BGGR, so that a horizontal flip toggles bit 0 of the index and a vertical one bit 1.
std::vector<unsigned> bayerCodes(unsigned bits);
/// Those of 8, 10 and 12 bits, after the others given.
std::vector<unsigned> withBayerCodes(std::vector<unsigned> codes);
bool isBayer(unsigned code);
/// Appends the four orders.
void addBayer(PixelFormats& formats, unsigned bits, Packing packing = Packing::LowBitsFirst);
PixelFormat semiPlanar(unsigned fourcc, unsigned code, unsigned chromaStep, bool hasChromaBuffer = false);

/// Writes rows of sampleAt(), numbered from `firstRow`, as far as the memory goes.
void paintRows(std::span<std::uint8_t> memory, const PixelFormat& layout, const MemoryFormat& format, unsigned firstRow,
               unsigned rows, unsigned sequence);

} // namespace framescope::test::boards
