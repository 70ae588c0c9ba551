#include "core/input/pictures/tiff_page.hpp"

#include <algorithm>

namespace framescope {
namespace {

constexpr int mostKeptChannels = 4;

std::span<const std::uint16_t> extraSamplesOf(TIFF* tiff) {
    std::uint16_t count = 0;
    const std::uint16_t* kinds = nullptr;
    TIFFGetFieldDefaulted(tiff, TIFFTAG_EXTRASAMPLES, &count, &kinds);
    return {kinds, count};
}

void describeChannels(TIFF* tiff, int colourChannels, TiffPage& page) {
    const std::span<const std::uint16_t> extras = extraSamplesOf(tiff);
    const bool hasOnlyAlpha =
        page.samples == colourChannels + 1 && !extras.empty() && extras.front() != EXTRASAMPLE_UNSPECIFIED;
    if (page.samples > colourChannels && !hasOnlyAlpha) {
        page.notes.push_back(
            fmt::format("It does not say what its {} channels are, so they are shown as {}.", page.samples,
                        page.samples == 2 ? "grey and alpha" : "red, green, blue and alpha, as far as they go"));
    }
    if (hasOnlyAlpha && extras.front() == EXTRASAMPLE_ASSOCALPHA) {
        page.notes.emplace_back("Its colours are premultiplied by alpha, and are shown as stored.");
    }
    if (page.samples > mostKeptChannels) {
        page.omissions.push_back(fmt::format("The picture has {} channels, and only the first {} are read.",
                                             page.samples, mostKeptChannels));
    }
}

void describeOrientation(TIFF* tiff, TiffPage& page) {
    static constexpr auto changes = std::to_array<std::string_view>(
        {"mirror it from left to right", "turn it by 180 degrees", "mirror it from top to bottom",
         "exchange its rows and columns", "turn it 90 degrees clockwise",
         "turn it 90 degrees clockwise and mirror it from top to bottom", "turn it 90 degrees anticlockwise"});
    const int orientation = tiffField<std::uint16_t>(tiff, TIFFTAG_ORIENTATION);
    if (orientation >= ORIENTATION_TOPRIGHT && orientation <= ORIENTATION_LEFTBOT) {
        page.notes.push_back(fmt::format("It is shown as stored. Its orientation tag asks viewers to {}.",
                                         changes[orientation - ORIENTATION_TOPRIGHT]));
    }
}

TiffPage::Kind kindOfYCbCr(TIFF* tiff, TiffPage& page) {
    const auto compression = tiffField<std::uint16_t>(tiff, TIFFTAG_COMPRESSION);
    if (page.samples != 3 || page.depth != 8 || compression == COMPRESSION_OJPEG) {
        return TiffPage::Kind::Other;
    }
    if (compression == COMPRESSION_JPEG && !page.hasPlanes) {
        // As for any JPEG, what is decoded is RGB.
        TIFFSetField(tiff, TIFFTAG_JPEGCOLORMODE, JPEGCOLORMODE_RGB);
        return TiffPage::Kind::Channels;
    }
    std::uint16_t across = 1;
    std::uint16_t down = 1;
    TIFFGetFieldDefaulted(tiff, TIFFTAG_YCBCRSUBSAMPLING, &across, &down);
    page.isYCbCr = true;
    if (across == 1 && down == 1) {
        return TiffPage::Kind::Channels;
    }
    const auto isFactor = [](int factor) { return factor == 1 || factor == 2 || factor == 4; };
    return isFactor(across) && isFactor(down) && !page.hasPlanes ? TiffPage::Kind::SubsampledYCbCr
                                                                 : TiffPage::Kind::Other;
}

} // namespace

Result<TiffPage> describeTiffPage(TIFF* tiff) {
    FS_TRY(size, checkedSize(tiffField<std::uint32_t>(tiff, TIFFTAG_IMAGEWIDTH),
                             tiffField<std::uint32_t>(tiff, TIFFTAG_IMAGELENGTH)));
    TiffPage page{.size = size,
                  .samples = tiffField<std::uint16_t>(tiff, TIFFTAG_SAMPLESPERPIXEL),
                  .depth = tiffField<std::uint16_t>(tiff, TIFFTAG_BITSPERSAMPLE),
                  .hasPlanes = tiffField<std::uint16_t>(tiff, TIFFTAG_PLANARCONFIG) == PLANARCONFIG_SEPARATE};
    const auto sampleFormat = tiffField<std::uint16_t>(tiff, TIFFTAG_SAMPLEFORMAT);
    if (sampleFormat != SAMPLEFORMAT_UINT && sampleFormat != SAMPLEFORMAT_VOID) {
        return fail(ErrorCode::Unsupported, "its samples are {}, and not unsigned integers",
                    sampleFormat == SAMPLEFORMAT_INT ? "signed" : "floating-point or complex");
    }
    if (page.depth < 1 || page.depth > maxDepth || page.samples < 1) {
        return fail(ErrorCode::Unsupported, "its samples have {} bits, and the most is {}", page.depth, maxDepth);
    }
    if (const auto slices = tiffField<std::uint32_t>(tiff, TIFFTAG_IMAGEDEPTH); slices > 1) {
        return fail(ErrorCode::Unsupported, "it is a volume of {} slices in one page", slices);
    }
    describeOrientation(tiff, page);
    std::uint16_t photometric = page.samples >= 3 ? PHOTOMETRIC_RGB : PHOTOMETRIC_MINISBLACK;
    TIFFGetField(tiff, TIFFTAG_PHOTOMETRIC, &photometric);
    switch (photometric) {
    case PHOTOMETRIC_MINISWHITE:
        page.notes.emplace_back(
            "In this picture 0 stands for white. Its values are shown as stored, so it looks like a negative.");
        [[fallthrough]];
    case PHOTOMETRIC_MINISBLACK: describeChannels(tiff, 1, page); break;
    case PHOTOMETRIC_RGB: describeChannels(tiff, 3, page); break;
    case PHOTOMETRIC_PALETTE: page.kind = page.samples <= 2 ? TiffPage::Kind::Palette : TiffPage::Kind::Other; break;
    case PHOTOMETRIC_YCBCR: page.kind = kindOfYCbCr(tiff, page); break;
    default: page.kind = TiffPage::Kind::Other;
    }
    if (page.kind == TiffPage::Kind::Palette) {
        page.notes.emplace_back("It stores indices into a palette, and the values shown are the palette's colours.");
    } else if (page.kind == TiffPage::Kind::Other) {
        page.omissions.emplace_back("The picture's colours are of a kind, such as CMYK or Lab, that is converted to "
                                    "8-bit RGB. The values shown are not the stored ones.");
    }
    return page;
}

} // namespace framescope
