#include "tests/support/boards/pixel_formats.hpp"

#include "tests/support/boards/kernel.hpp"

#include <cstring>

namespace framescope::test::boards {
namespace {

/// Rows repeat so soon because a whole frame, sample by sample, would slow every test.
constexpr unsigned distinctRows = 8;

std::vector<unsigned> bayerFourccs(unsigned bits, Packing packing) {
    const bool isCsi2 = packing == Packing::Csi2;
    if (bits == 10 && isCsi2) {
        return {V4L2_PIX_FMT_SRGGB10P, V4L2_PIX_FMT_SGRBG10P, V4L2_PIX_FMT_SGBRG10P, V4L2_PIX_FMT_SBGGR10P};
    }
    if (bits == 12 && isCsi2) {
        return {V4L2_PIX_FMT_SRGGB12P, V4L2_PIX_FMT_SGRBG12P, V4L2_PIX_FMT_SGBRG12P, V4L2_PIX_FMT_SBGGR12P};
    }
    switch (bits) {
    case 8: return {V4L2_PIX_FMT_SRGGB8, V4L2_PIX_FMT_SGRBG8, V4L2_PIX_FMT_SGBRG8, V4L2_PIX_FMT_SBGGR8};
    case 10: return {V4L2_PIX_FMT_SRGGB10, V4L2_PIX_FMT_SGRBG10, V4L2_PIX_FMT_SGBRG10, V4L2_PIX_FMT_SBGGR10};
    case 12: return {V4L2_PIX_FMT_SRGGB12, V4L2_PIX_FMT_SGRBG12, V4L2_PIX_FMT_SGBRG12, V4L2_PIX_FMT_SBGGR12};
    default: return {V4L2_PIX_FMT_SRGGB16, V4L2_PIX_FMT_SGRBG16, V4L2_PIX_FMT_SGBRG16, V4L2_PIX_FMT_SBGGR16};
    }
}

void putBits(std::uint8_t* bytes, unsigned position, unsigned value) {
    std::uint8_t* byte = bytes + (position / 8);
    for (unsigned rest = value << (position % 8); rest != 0; rest >>= 8) {
        *byte++ |= static_cast<std::uint8_t>(rest);
    }
}

std::vector<std::uint8_t> packedRow(const PixelFormat& layout, unsigned width, unsigned row, unsigned sequence) {
    constexpr unsigned longestGroup = 5;
    const unsigned bits = layout.sampleBits;
    const unsigned samples = bits == 8 ? layout.rowBytes(width) : width;
    std::vector<std::uint8_t> bytes(layout.rowBytes(width) + longestGroup);
    for (unsigned column = 0; column < samples; ++column) {
        const unsigned sample = sampleAt(column, row, sequence, bits);
        if (layout.packing == Packing::Words) {
            putBits(bytes.data(), column * 16, sample << layout.shift);
        } else if (layout.packing == Packing::LowBitsFirst || bits <= 8) {
            putBits(bytes.data(), column * bits, sample);
        } else {
            const unsigned lowBits = bits - 8;
            const unsigned groupSize = 8 / lowBits;
            const unsigned groupStart = column / groupSize * groupSize * bits;
            const unsigned place = column % groupSize;
            putBits(bytes.data(), groupStart + (place * 8), sample >> lowBits);
            putBits(bytes.data(), groupStart + (groupSize * 8) + (place * lowBits), sample % (1U << lowBits));
        }
    }
    bytes.resize(layout.rowBytes(width));
    return bytes;
}

} // namespace

unsigned sampleAt(unsigned column, unsigned row, unsigned sequence, unsigned bits) {
    return (1 + (column * 3) + ((row % distinctRows) * 17) + (sequence * 5)) % (1U << bits);
}

std::vector<unsigned> bayerCodes(unsigned bits) {
    switch (bits) {
    case 8:
        return {MEDIA_BUS_FMT_SRGGB8_1X8, MEDIA_BUS_FMT_SGRBG8_1X8, MEDIA_BUS_FMT_SGBRG8_1X8, MEDIA_BUS_FMT_SBGGR8_1X8};
    case 10:
        return {MEDIA_BUS_FMT_SRGGB10_1X10, MEDIA_BUS_FMT_SGRBG10_1X10, MEDIA_BUS_FMT_SGBRG10_1X10,
                MEDIA_BUS_FMT_SBGGR10_1X10};
    case 12:
        return {MEDIA_BUS_FMT_SRGGB12_1X12, MEDIA_BUS_FMT_SGRBG12_1X12, MEDIA_BUS_FMT_SGBRG12_1X12,
                MEDIA_BUS_FMT_SBGGR12_1X12};
    default:
        return {MEDIA_BUS_FMT_SRGGB16_1X16, MEDIA_BUS_FMT_SGRBG16_1X16, MEDIA_BUS_FMT_SGBRG16_1X16,
                MEDIA_BUS_FMT_SBGGR16_1X16};
    }
}

std::vector<unsigned> withBayerCodes(std::vector<unsigned> codes) {
    for (const unsigned bits : {8U, 10U, 12U}) {
        for (const unsigned code : bayerCodes(bits)) {
            if (!has(codes, code)) {
                codes.push_back(code);
            }
        }
    }
    return codes;
}

bool isBayer(unsigned code) {
    constexpr unsigned bayerFamily = 0x30;
    return code >> 8 == bayerFamily;
}

void addBayer(PixelFormats& formats, unsigned bits, Packing packing) {
    const std::vector<unsigned> fourccs = bayerFourccs(bits, packing);
    const std::vector<unsigned> codes = bayerCodes(bits);
    for (std::size_t order = 0; order < codes.size(); ++order) {
        formats.push_back({fourccs[order], codes[order], packing == Packing::Words ? 16 : bits, bits, packing});
    }
}

PixelFormat semiPlanar(unsigned fourcc, unsigned code, unsigned chromaStep, bool hasChromaBuffer) {
    return {.fourcc = fourcc, .code = code, .chromaStep = chromaStep, .hasChromaBuffer = hasChromaBuffer};
}

void paintRows(std::span<std::uint8_t> memory, const PixelFormat& layout, const MemoryFormat& format, unsigned firstRow,
               unsigned rows, unsigned sequence) {
    for (unsigned first = 0; first < std::min(rows, distinctRows); ++first) {
        const std::vector<std::uint8_t> bytes = packedRow(layout, format.width, firstRow + first, sequence);
        for (std::size_t row = first; row < rows; row += distinctRows) {
            if ((row * format.stride) + bytes.size() <= memory.size()) {
                std::memcpy(&memory[row * format.stride], bytes.data(), bytes.size());
            }
        }
    }
}

} // namespace framescope::test::boards
