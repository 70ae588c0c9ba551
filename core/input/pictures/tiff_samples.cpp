// The samples of a TIFF page, from strips or tiles. libtiff only decompresses them, since its own conversion to RGBA
// premultiplies alpha, mirrors rows and cuts values to 8 bits.
#include "core/base/cancellation.hpp"
#include "core/base/numbers.hpp"
#include "core/format/table.hpp"
#include "core/input/limits.hpp"
#include "core/input/pictures/tiff_page.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>

namespace framescope {
namespace {

/// A strip or a tile, decompressed. A strip is a tile as wide as the picture.
struct TiffBlock {
    int left = 0;
    int top = 0;
    int width = 0;  ///< Within the picture.
    int height = 0; ///< Within the picture.
    std::int64_t storedWidth = 0;
    int plane = 0;
    ByteSpan bytes;
};

tl::unexpected<Error> libtiffFailed() {
    return fail(Error{ErrorCode::Corrupt, ""});
}

/// `bytesFor` says how many bytes a block of a stored width and a height must have.
Status forEachTiffBlock(TIFF* tiff, const TiffPage& page, int planes,
                        const std::function<std::int64_t(std::int64_t, int)>& bytesFor,
                        const std::function<void(const TiffBlock&)>& use) {
    const bool isTiled = TIFFIsTiled(tiff) != 0;
    const std::int64_t across =
        isTiled ? std::int64_t{tiffField<std::uint32_t>(tiff, TIFFTAG_TILEWIDTH)} : page.size.width;
    const std::int64_t down = tiffField<std::uint32_t>(tiff, isTiled ? TIFFTAG_TILELENGTH : TIFFTAG_ROWSPERSTRIP);
    const std::int64_t blockBytes = isTiled ? TIFFTileSize(tiff) : TIFFStripSize(tiff);
    constexpr std::int64_t mostBlockBytes = 4 * mostUnpackedBytes;
    if (across < 1 || down < 1 || blockBytes < 1 || blockBytes > mostBlockBytes) {
        return fail(ErrorCode::Corrupt, "the size of its strips or tiles is impossible");
    }
    Bytes bytes(blockBytes);
    for (int plane = 0; plane < planes; ++plane) {
        for (std::int64_t top = 0; top < page.size.height; top += down) {
            for (std::int64_t left = 0; left < page.size.width; left += across) {
                throwIfCancelled();
                const auto x = static_cast<std::uint32_t>(left);
                const auto y = static_cast<std::uint32_t>(top);
                const auto sample = static_cast<std::uint16_t>(plane);
                const std::int64_t length =
                    isTiled ? TIFFReadTile(tiff, bytes.data(), x, y, 0, sample)
                            : TIFFReadEncodedStrip(tiff, TIFFComputeStrip(tiff, y, sample), bytes.data(), -1);
                const auto height = static_cast<int>(std::min(down, page.size.height - top));
                if (length < bytesFor(across, height)) {
                    return libtiffFailed();
                }
                use({static_cast<int>(left), static_cast<int>(top),
                     static_cast<int>(std::min(across, page.size.width - left)), height, across, plane, bytes});
            }
        }
    }
    return {};
}

/// libtiff puts 16-bit samples in this machine's byte order. Other depths are a stream of bits, the highest first.
int tiffSampleAt(const std::uint8_t* row, std::int64_t index, int depth) {
    if (depth == 8) {
        return row[index];
    }
    if (depth == 16) {
        std::uint16_t word = 0;
        std::memcpy(&word, row + (2 * index), sizeof(word));
        return word;
    }
    const std::int64_t firstBit = index * depth;
    const auto endByte = divideUp<std::int64_t>(firstBit + depth, 8);
    int bits = 0;
    for (std::int64_t byte = firstBit / 8; byte < endByte; ++byte) {
        bits = (bits << 8) | row[byte];
    }
    return (bits >> ((8 * endByte) - firstBit - depth)) & largestValue(depth);
}

/// The pixels of a decoded picture, as they are filled in.
class SampleCanvas {
public:
    SampleCanvas(Size size, int channels, int depth)
        : m_picture{{layoutOfSamples(size, channels, depth)}}, m_channels(channels), m_sampleBytes(depth > 8 ? 2 : 1) {
        m_picture.bytes.resize(size.pixels() * channels * m_sampleBytes);
    }

    void set(std::int64_t pixel, int channel, int value) {
        std::uint8_t* sample = &m_picture.bytes[((pixel * m_channels) + channel) * m_sampleBytes];
        sample[0] = static_cast<std::uint8_t>(value);
        if (m_sampleBytes == 2) {
            sample[1] = static_cast<std::uint8_t>(value >> 8);
        }
    }
    DecodedPicture finish() && { return std::move(m_picture); }

private:
    DecodedPicture m_picture;
    int m_channels;
    int m_sampleBytes;
};

/// Calls `use(pixel, channel, value)` for the first four channels of every pixel.
template <class Use>
Status forEachTiffSample(TIFF* tiff, const TiffPage& page, const Use& use) {
    const int kept = std::min(page.samples, 4);
    const int inBlock = page.hasPlanes ? 1 : page.samples;
    const auto rowBytes = [&](std::int64_t width) { return divideUp<std::int64_t>(width * inBlock * page.depth, 8); };
    const auto bytesFor = [&](std::int64_t width, int height) { return rowBytes(width) * height; };
    return forEachTiffBlock(tiff, page, page.hasPlanes ? kept : 1, bytesFor, [&](const TiffBlock& block) {
        for (int y = 0; y < block.height; ++y) {
            const std::uint8_t* row = &block.bytes[y * rowBytes(block.storedWidth)];
            const std::int64_t firstPixel = (std::int64_t{block.top + y} * page.size.width) + block.left;
            for (std::int64_t x = 0; x < block.width; ++x) {
                for (int channel = 0; channel < std::min(inBlock, kept); ++channel) {
                    use(firstPixel + x, block.plane + channel, tiffSampleAt(row, (x * inBlock) + channel, page.depth));
                }
            }
        }
    });
}

Colorimetry colorimetryOfTiff(TIFF* tiff) {
    Colorimetry colour{Matrix::Bt601, Range::Full};
    const float* weights = nullptr;
    if (TIFFGetField(tiff, TIFFTAG_YCBCRCOEFFICIENTS, &weights) != 0) {
        const auto distance = [&](const Choice<Matrix>& choice) {
            const LumaWeights luma = lumaWeightsOf(choice.value);
            return std::abs(luma.red - weights[0]) + std::abs(luma.blue - weights[2]);
        };
        colour.matrix = std::ranges::min(matrixChoices, {}, distance).value;
    }
    const float* blackAndWhite = nullptr;
    if (TIFFGetField(tiff, TIFFTAG_REFERENCEBLACKWHITE, &blackAndWhite) != 0 && blackAndWhite[0] > 0) {
        colour.range = Range::Limited;
    }
    return colour;
}

Result<DecodedPicture> decodeTiffChannels(TIFF* tiff, const TiffPage& page) {
    // No format of ours holds grey with alpha, so the grey stands for red, green and blue.
    const bool isGreyWithAlpha = page.samples == 2;
    SampleCanvas canvas(page.size, isGreyWithAlpha ? 4 : std::min(page.samples, 4), page.depth);
    FS_CHECK(forEachTiffSample(tiff, page, [&](std::int64_t pixel, int channel, int value) {
        if (!isGreyWithAlpha) {
            canvas.set(pixel, channel, value);
        } else if (channel == 1) {
            canvas.set(pixel, 3, value);
        } else {
            for (int colour = 0; colour < 3; ++colour) {
                canvas.set(pixel, colour, value);
            }
        }
    }));
    DecodedPicture picture = std::move(canvas).finish();
    if (page.isYCbCr) {
        picture.reading = {tightLayout(formatNamed("YUV24"), page.size), colorimetryOfTiff(tiff)};
    }
    return picture;
}

Result<DecodedPicture> decodeTiffPalette(TIFF* tiff, const TiffPage& page) {
    std::array<const std::uint16_t*, 3> palette{};
    if (TIFFGetField(tiff, TIFFTAG_COLORMAP, palette.data(), &palette[1], &palette[2]) == 0) {
        return fail(ErrorCode::Corrupt, "it has no palette");
    }
    // Entries have 16 bits, but most hold 8-bit colours: repeated, in the high byte, or from old programs in the low
    // one.
    const auto allEntries = [&](auto holds) {
        return std::ranges::all_of(palette, [&](const std::uint16_t* entries) {
            return std::all_of(entries, entries + (1 << page.depth), holds);
        });
    };
    const bool isLowByte = allEntries([](int entry) { return entry <= 0xff; });
    const bool isHighByte = allEntries([](int entry) { return entry % 0x101 == 0; }) ||
                            allEntries([](int entry) { return entry % 0x100 == 0; });
    const int depth = isLowByte || isHighByte ? 8 : 16;
    const int shift = isHighByte && !isLowByte ? 8 : 0;
    SampleCanvas canvas(page.size, page.samples == 2 ? 4 : 3, depth);
    FS_CHECK(forEachTiffSample(tiff, page, [&](std::int64_t pixel, int channel, int value) {
        if (channel == 1) {
            canvas.set(pixel, 3,
                       static_cast<int>(std::int64_t{value} * largestValue(depth) / largestValue(page.depth)));
            return;
        }
        for (int colour = 0; colour < 3; ++colour) {
            canvas.set(pixel, colour, palette[colour][value] >> shift);
        }
    }));
    return std::move(canvas).finish();
}

/// The coarsest of ours that holds every chroma sample.
const Format& planarFormatFor(int across, int down) {
    if (across == 4) {
        return formatNamed(down == 4 ? "YUV410" : "YUV411P");
    }
    if (across == 2) {
        return formatNamed(down == 1 ? "YUV422P" : "YUV420");
    }
    return formatNamed("YUV444M");
}

/// TIFF stores a unit of luma samples, row by row, and then the Cb and the Cr that they share.
Result<DecodedPicture> decodeTiffYCbCr(TIFF* tiff, const TiffPage& page) {
    std::uint16_t across = 1;
    std::uint16_t down = 1;
    TIFFGetFieldDefaulted(tiff, TIFFTAG_YCBCRSUBSAMPLING, &across, &down);
    const Format& format = planarFormatFor(across, down);
    DecodedPicture picture{{tightLayout(format, page.size), colorimetryOfTiff(tiff)}};
    FS_TRY(geometry, measure(picture.reading.layout));
    picture.bytes.resize(geometry.frameBytes);
    const int lumaInUnit = across * down;
    const int chromaStep = format.shapeOf(Component::Cb).pixelsServed;
    const auto bytesFor = [&](std::int64_t width, int height) {
        return divideUp<std::int64_t>(width, across) * divideUp<int>(height, down) * (lumaInUnit + 2);
    };
    FS_CHECK(forEachTiffBlock(tiff, page, 1, bytesFor, [&](const TiffBlock& block) {
        for (int y = 0; y < block.height; ++y) {
            for (int x = 0; x < block.width; ++x) {
                const std::int64_t unitNumber =
                    (y / down * divideUp<std::int64_t>(block.storedWidth, across)) + (x / across);
                const std::uint8_t* unit = &block.bytes[unitNumber * (lumaInUnit + 2)];
                const int column = block.left + x;
                picture.bytes[geometry.rowOffset(0, block.top + y) + column] = unit[(y % down * across) + (x % across)];
                picture.bytes[geometry.rowOffset(1, block.top + y) + (column / chromaStep)] = unit[lumaInUnit];
                picture.bytes[geometry.rowOffset(2, block.top + y) + (column / chromaStep)] = unit[lumaInUnit + 1];
            }
        }
    }));
    return picture;
}

Result<DecodedPicture> decodeTiffAsRgba(TIFF* tiff, const TiffPage& page) {
    DecodedPicture picture{{layoutOfSamples(page.size, 4, 8)}, Bytes(page.size.pixels() * 4)};
    // Asked for the page's own orientation, libtiff leaves the rows as they are stored.
    const int asStored = tiffField<std::uint16_t>(tiff, TIFFTAG_ORIENTATION);
    if (TIFFReadRGBAImageOriented(tiff, page.size.width, page.size.height,
                                  reinterpret_cast<std::uint32_t*>(picture.bytes.data()), asStored, 1) != 1) {
        return libtiffFailed();
    }
    return picture;
}

} // namespace

Result<DecodedPicture> decodeTiffPage(TIFF* tiff, const TiffPage& page) {
    switch (page.kind) {
    case TiffPage::Kind::Channels: return decodeTiffChannels(tiff, page);
    case TiffPage::Kind::Palette: return decodeTiffPalette(tiff, page);
    case TiffPage::Kind::SubsampledYCbCr: return decodeTiffYCbCr(tiff, page);
    case TiffPage::Kind::Other: break;
    }
    return decodeTiffAsRgba(tiff, page);
}

} // namespace framescope
